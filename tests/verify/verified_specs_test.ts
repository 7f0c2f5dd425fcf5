import assert from "node:assert/strict";
import { findBrowser } from "../../lib/verify/stage/programs_on_path.ts";
import { assertSucceeded } from "../runners/assertions.ts";
import { CHECKED_BY_RUNNING } from "../runners/install.ts";
import { ScratchWorkspace } from "../runners/scratch_workspace.ts";

/** What each spec must hold, with `expect.` standing for `jasmine.` too. Spaces do not count. */
const EXPECTED = {
  recorded: [
    "expect(result).toEqual(new Date('2001-02-03T00:00:00.000Z'))",
    "expect(result).toEqual(new Map([['a', 1]]))",
    "expect(result).toEqual(new Set(['a', 'b']))",
    "expect(String(result)).toBe('https://shop.test/a?b=1')",
    "expect(result.get('name')).toBe('Ada')",
    "expect(result).toBeCloseTo(0.333333, 5)",
    "expect(result).toBeInstanceOf(Money)",
    "expect.objectContaining({ amount: 5, currency: 'EUR' })",
    "expect(result.length).toBe(500); expect(result[0]).toBe(7)",
    "*/\\n')",
    "expect(result).toEqual({ ok: true })",
    "expect(recorded.label).toBe('renamed')",
    "expect(mailer.send).toHaveBeenCalledWith('ada',",
    "[1].query)).toBe('page=2')",
    "should throw Refused",
    "expect(result).toBe('allowed')",
    "expect(reply.deny).toHaveBeenCalledWith('/admin",
  ],
  corrected: ["it('should return 5", "expect(result).toBe(5)"],
  varying: [
    "(new Date('2021-06-16T12:00:00.000Z'))",
    "expect(result).toBe(2021)",
    "expect(result).toBe(25)",
    "{ hour: expect.any(Number), unit: 'h' }",
    "{ day: expect.any(Number), unit: 'd' }",
    "{ text: expect.any(String), unit: 'EUR' }",
    "{ serial: expect.any(Number), unit: 'first' }",
    "expect(result).toContain('Bearer ')",
  ],
  faulty: ["expect(result).toBe(7)"],
};

const TODOS = [
  /^crashes should be tested[^:]*: it throws TypeError: Cannot read properties of null/,
  /^strays should be tested[^:]*: it leaves an unhandled error: .*stray/,
  /^connects should be tested[^:]*: it opens a connection/,
  /^size should be tested[^:]*: the runner cannot import it: .*no licence/,
];

const squeezed = (code) =>
  code.replace(/\s+|<unknown>/g, "").replaceAll("jasmine.", "expect.").replaceAll('"', "'")
    .replace(/,(?=[)}\]])/g, "");

for (const name of ["angular-vitest", "nest-jest", "angular-karma"] as const) {
  const ignore = name === "angular-karma" && !findBrowser();

  Deno.test(`--verify in ${name}`, { ignore }, async (t) => {
    using workspace = await ScratchWorkspace.create(name);
    let connections = 0;
    await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, () => {
      connections++;
      return new Response();
    });
    const folder = workspace.addCases("verify");
    const faulty = `${folder}/faulty.ts`;
    workspace.write({ [faulty]: workspace.read(faulty).replace("PORT", `${server.addr.port}`) });
    const logic = name === "angular-vitest" ? [workspace.addCases("logic")] : [];
    const report = await workspace.generate(folder, ...logic, "--verify");
    const specOf = (source) => workspace.read(`${folder}/${source}.spec.ts`);

    await t.step("it records and corrects", () => {
      assert.deepEqual(report.errors, []);
      for (const [source, lines] of Object.entries(EXPECTED)) {
        const lacking = lines.filter((line) => !squeezed(specOf(source)).includes(squeezed(line)));
        assert.deepEqual(lacking, []);
      }
      assert.equal(report.verified.corrected, 1);
    });

    await t.step("it keeps secrets, paths and private state out", () => {
      const all = workspace.specs().map((spec) => workspace.read(spec)).join();
      for (const text of ["sk-0123456789", workspace.root, "scuri-verify", "audit", "robe"]) {
        assert.ok(!all.includes(text), text);
      }
    });

    await t.step("what cannot pass is a todo with the real error", () => {
      const todos = report.todos.map(({ test, reason }) => `${test}: ${reason}`);
      assert.equal(todos.length, TODOS.length, todos.join("\n"));
      todos.forEach((todo, index) => assert.match(todo, TODOS[index]));
      assert.doesNotMatch(specOf("unloadable"), /^import .*unloadable/m);
      assert.equal(connections, 0);
    });

    if (logic.length > 0) {
      await t.step("no test of everyday logic only completes", () => {
        // The methods of api.ts stand in for a server, and do nothing.
        const weak = workspace.specs(logic[0]).filter((spec) =>
          !spec.endsWith("/api.spec.ts") && workspace.read(spec).includes("should complete")
        );
        assert.deepEqual(weak, []);
      });
    }

    await t.step("the suite type-checks and is green", async () => {
      if (!CHECKED_BY_RUNNING.includes(name)) assertSucceeded(await workspace.typeCheck());
      const { tests, errors, escapes } = await workspace.test();
      assert.deepEqual([...errors, ...escapes, ...tests.filter((t) => t.status === "failed")], []);
      assert.equal(tests.filter(({ status }) => status === "passed").length, report.verified.tests);
    });

    await t.step("--check finds nothing stale", async () => {
      assertSucceeded(await workspace.scuri("spec", folder, ...logic, "--check"));
    });
  });
}
