import assert from "node:assert/strict";
import { fingerprint } from "../../lib/fingerprint.ts";
import { findBrowser } from "../../lib/verify/stage/programs_on_path.ts";
import type { SpecOutcome } from "../../lib/verify/trial.ts";
import type { WorkspaceName } from "../runners/install.ts";
import { ScratchWorkspace } from "../runners/scratch_workspace.ts";
import { listeners, trialOf } from "./trial_kit.ts";

interface Runner {
  readonly name: WorkspaceName;
  readonly head: string;
  readonly skip: string;
  /** Code that would end the run, and what is said of it. */
  readonly leave: readonly [string, RegExp];
  readonly dom: boolean;
}

const VITEST = "import { describe, expect, it } from 'vitest';";
const EXIT = ["host.process.exit(1)", /process\.exit/] as const;
const RUNNERS: Runner[] = [
  { name: "plain-vitest", head: VITEST, skip: "it.todo('is to do')", leave: EXIT, dom: false },
  { name: "nest-jest", head: "export {};", skip: "it.todo('is to do')", leave: EXIT, dom: false },
  { name: "angular-vitest", head: VITEST, skip: "it.todo('is to do')", leave: EXIT, dom: true },
  {
    name: "angular-karma",
    head: "export {};",
    skip: "xit('is to do', () => {})",
    leave: ["host.location.reload()", /reloads/],
    dom: true,
  },
];

function statuses({ tests }: SpecOutcome) {
  return Object.fromEntries(
    tests.map(({ titles, status }) => [titles.slice(1).join(" > "), status]),
  );
}

function test({ tests }: SpecOutcome, title: string) {
  return tests.find(({ titles }) => titles.at(-1) === title)!;
}

for (const { name, head, skip, leave, dom } of RUNNERS) {
  const ignore = name === "angular-karma" && !findBrowser();

  Deno.test(`a trial in ${name}`, { ignore }, async (t) => {
    using workspace = await ScratchWorkspace.create(name);
    await using server = await listeners();
    const url = `http://127.0.0.1:${server.port}`;
    workspace.write({
      "src/users.spec.ts": "the user's own, which does not compile",
      "src/throws.ts": "export const value: number = JSON.parse('{');",
      "src/eager.ts":
        `export const value = (globalThis as any).fetch('${url}/eager').catch(() => 1);`,
    });
    const before = fingerprint(workspace.root);
    await using bench = await trialOf(workspace, { limits: { test: 4000 } });
    const spec = (body: string, imports = "") =>
      `${head} ${imports} const host = globalThis as any; describe('S', () => {\n${body}\n});\n`;
    const files = {
      "src/plain.spec.ts": spec(
        `describe('inner', () => { it('passes', () => { expect(1).toBe(1); }); });
        it('differs', () => { expect(1 + 1).toBe(3); });
        it('throws', () => { host.nothing.there(); });
        ${skip};`,
      ),
      "src/unruly.spec.ts": spec(`
        it('leaves', () => { try { ${leave[0]}; } catch {} });
        it('waits', () => new Promise<void>(() => {}), 50);
        it('rejects', () => { void Promise.reject(new Error('dropped')); });
        it('throws late', () => { setTimeout(() => { throw new Error('late'); }, 60); });
        it('is innocent', () => new Promise<void>((done) => setTimeout(done, 150)));
        it('fetches', () => host.fetch('${url}/a?key=secret').catch(() => {}));
        it('opens a socket', () => { try { new host.WebSocket('ws://127.0.0.1:${server.port}'); } catch {} });
        it('requests', () => {
          try { const r = new host.XMLHttpRequest(); r.open('GET', '${url}/b'); r.send(); } catch {}
        });`),
      "src/loops.spec.ts": spec(`it('is before', () => {});
        it('loops', () => { for (;;) host.turns = 1; });
        it('is after', () => {});`),
      "src/throws.spec.ts": spec(
        "it('a', () => { expect(value).toBe(1); });",
        "import { value } from './throws';",
      ),
      "src/eager.spec.ts": spec("it('a', () => value);", "import { value } from './eager';"),
      "src/gone.spec.ts": spec("it('a', () => value);", "import { value } from './gone';"),
    };
    bench.write({
      ...files,
      "src/sees.spec.ts": spec(`it('sees', () => {
        const now = new Date();
        host.__scuriRecord(JSON.stringify({
          year: now.getFullYear(), month: now.getMonth(), day: now.getDate(), now: Math.round(Date.now() / 1e10),
          zone: new Date(0).getTimezoneOffset(), locale: (1234.5).toLocaleString(), coin: Math.random() < 0.5,
          folder: host.process?.cwd() ?? Math.random(), home: host.process?.env.HOME ?? Math.random(),
        }));
      });
      ${
        [..."abcdefgh"].map((letter) =>
          `it('${letter}', () => { host.__scuriRecord('${letter}'); });`
        ).join("")
      }`),
    });

    const [plain, unruly, loops, throws, eager, gone, sees] = await bench.run([
      ...Object.keys(files),
      "src/sees.spec.ts",
    ]);

    await t.step("tells passed, failed and skipped tests apart, with the spec's line", () => {
      assert.deepEqual(statuses(plain), {
        "inner > passes": "passed",
        "differs": "failed",
        "throws": "failed",
        "is to do": "skipped",
      });
      const errors = ["differs", "throws"].map((title) => test(plain, title).error);
      assert.deepEqual(errors.map((error) => [error?.name, error?.line]), [["AssertionError", 3], [
        "TypeError",
        4,
      ]]);
      assert.match(
        errors[1]?.message ?? "",
        /^Cannot read properties of undefined \(reading 'there'\)$/,
      );
    });

    await t.step("pins a loop, an endless wait and an exit on their tests", () => {
      assert.deepEqual(statuses(loops), {
        "is before": "passed",
        "loops": "hung",
        "is after": "passed",
      });
      assert.equal(test(unruly, "waits").status, "hung");
      assert.equal(test(unruly, "leaves").status, "crashed");
      assert.match(test(unruly, "leaves").error?.message ?? "", leave[1]);
    });

    await t.step("pins unhandled errors on the tests that began them", () => {
      assert.deepEqual(test(unruly, "rejects").unhandled, ["Error: dropped"]);
      assert.deepEqual(test(unruly, "throws late").unhandled, ["Error: late"]);
      assert.deepEqual(test(unruly, "is innocent"), {
        titles: ["S", "is innocent"],
        status: "passed",
        branches: [],
        escapes: [],
        unhandled: [],
      });
    });

    await t.step("stops and names connections whose errors are swallowed", () => {
      assert.deepEqual(test(unruly, "fetches").escapes, [`opens a connection to ${url}/a`]);
      assert.deepEqual(test(unruly, "opens a socket").escapes, [
        `opens a connection to ws://127.0.0.1:${server.port}`,
      ]);
      assert.deepEqual(
        test(unruly, "requests").escapes,
        dom ? [`opens a connection to ${url}/b`] : [],
      );
      assert.deepEqual(eager.escapes, [`opens a connection to ${url}/eager`]);
      assert.equal(server.heard(), 0);
    });

    await t.step("a spec that does not load costs no other", () => {
      assert.equal(throws.failure?.kind, "import");
      assert.match(throws.failure.message, /JSON/);
      assert.match(gone.failure?.message ?? "", /\.\/gone/);
      assert.doesNotMatch(JSON.stringify([plain, throws, gone]), /scuri-verify|\/tmp\//);
    });

    await t.step("a varied run takes one start, and nothing that varies agrees", async () => {
      const starts = bench.trial.starts;
      const [varied] = await bench.run(["src/sees.spec.ts"], "varied");
      assert.equal(bench.trial.starts, starts + 1);
      const [first, second] = [sees, varied].map(({ records }) =>
        JSON.parse(records.find((text) => text.length > 1)!)
      );
      assert.deepEqual(Object.keys(first).filter((key) => first[key] === second[key]), []);
      const order = ({ records }: SpecOutcome) => records.filter((text) => text.length === 1);
      assert.deepEqual(order(sees), [..."abcdefgh"]);
      assert.deepEqual(order(varied).sort(), order(sees));
      assert.notDeepEqual(order(varied), order(sees));
    });

    await t.step(
      "the project is as it was",
      () => assert.deepEqual(fingerprint(workspace.root), before),
    );
  });
}
