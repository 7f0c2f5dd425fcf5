import assert from "node:assert/strict";
import * as prettier from "prettier";
import { UsageError } from "../../../lib/errors.ts";
import { run } from "./run_update.ts";

const SERVICES = `export class Bell { ring(tone: string): void {} }
export class Lock { isShut(): boolean { return false; } }
`;
const DOOR = `import { Bell, Lock } from '../services';
export class Door {
  opened = 0;
  constructor(private bell: Bell) {}
  open(): void { this.bell.ring('ding'); }
  count(step: number): number { return step * 2; }
}
`;
const RECORD = /^\/\/ SCuri record.*/m;
const COUNT_TEST = /^ {4}it\('should return \d+'[^]*?^ {4}\}\);\n/m;
const CONSENT = "Mend the source, or run --update --accept if that is meant.";

const changed = (from: string | RegExp, to: string) => (text: string) => {
  assert.notEqual(text.replace(from, to), text, `no ${from} in\n${text}`);
  return text.replace(from, to);
};
const dong = changed("'ding'", "'dong'");
const noCount = changed(/ {2}count.*\n/, "");
const branching = changed(
  "return step * 2",
  "if (step < 0) throw new Error('no'); return step * 2",
);

interface Row {
  /** What a person does to the spec, and then to the source. */
  spec?(text: string): string | Promise<string>;
  source?(text: string): string;
  /** What `--check` says first. Without it, the check must pass. */
  check?: RegExp;
  /** Of the spec after `--update`. Without either, it must stay as it is. */
  has?: (string | RegExp)[];
  lacks?: (string | RegExp)[];
  /** Of the spec after `--update --accept`, if that goes further. */
  accepted?: string;
  /** What `--check` still says then. */
  left?: RegExp;
}

const ROWS: Record<string, Row> = {
  "an unchanged source needs nothing": {},
  "nor does one with other comments, layout and private names": {
    source: (text) => `// Hello\n${text}`.replaceAll(/\bbell\b/g, "chime").replaceAll("{ ", "{\n"),
  },
  "other code that does the same changes only the record": {
    source: changed("step * 2", "step + step"),
    has: ["toBe(6)"],
  },
  "a renamed member keeps its tests": {
    source: changed("count(", "double("),
    check: /^\d+: This does not compile: Property 'count' does not exist/,
    has: ["describe('double'", "door.double("],
    lacks: ["count"],
  },
  "a renamed class keeps its tests": {
    source: changed("Door", "Gate"),
    check: /no exported member 'Door'/,
    has: ["describe('Gate'", "import { Gate } from './door'", "new Gate(bell)"],
    lacks: ["Door"],
  },
  "a removed member takes its tests along": {
    source: noCount,
    check: /does not compile/,
    lacks: ["count"],
  },
  "a removed dependency takes its double and its import along": {
    source: (text) =>
      changed("private bell: Bell", "")(changed("this.bell.ring('ding')", "this.opened++")(text)),
    check: /does not compile/,
    has: ["new Door()", "expect(door.opened).toBe(1)"],
    lacks: [/bell/i, "autoSpy"],
  },
  "a new dependency gets a double": {
    source: changed("bell: Bell", "bell: Bell, private lock: Lock"),
    check: /Expected 2 arguments/,
    has: ["new Door(bell, lock)", "import { Bell, Lock }"],
  },
  "a new branch gets a test": {
    source: branching,
    check:
      /^\d+: This file is out of date: a path of count has no test\. Run again with --update\.$/,
    has: ["should throw when", COUNT_TEST],
  },
  "a changed argument waits for consent": {
    source: dong,
    check: new RegExp(`^\\d+: open: bell.ring is now given 'dong', not 'ding'. ${CONSENT}$`),
    accepted: "toHaveBeenCalledWith('dong')",
  },
  "so does a call that is no longer made": {
    source: changed("this.bell.ring('ding');", "this.opened++;"),
    check: /open: bell.ring is no longer called/,
    accepted: "expect(door.opened).toBe(1)",
  },
  "and a changed result under a new name": {
    source: changed(
      "count(step: number): number { return step * 2",
      "double(step: number): number { return step * 3",
    ),
    check: /double: the result of (door.)?double\(\) is now \d+, not \d+/,
    has: ["door.double(", "toBe(6)"],
    accepted: "toBe(9)",
  },
  "a test with a person's comment is theirs, even with consent": {
    spec: changed("door.open();", "door.open(); // why"),
    source: dong,
    has: ["door.open(); // why", "toHaveBeenCalledWith('ding')"],
  },
  "a person's broken test is reported, and stays": {
    spec: changed("should return", "really returns"),
    source: noCount,
    check: /does not compile|no count any more/,
    has: ["door.count("],
    left: /^\d+: (This does not compile: .* Mend it by hand|Door has no count any more\. .*)\.$/,
  },
  "a double that a person's test needs outlives its dependency": {
    spec: changed("door.open();", "door.open(); // why"),
    source: (text) =>
      changed("private bell: Bell", "")(changed("this.bell.ring('ding')", "this.opened++")(text)),
    check: /does not compile/,
    has: ["new Door()", "bell = autoSpy(Bell)", "import { Bell }"],
  },
  "a person's own construction gains its argument": {
    spec: changed(
      /^describe.*\n/m,
      "$&  it('mine', () => expect(new Door(new Bell()).opened).toBe(0));\n",
    ),
    source: changed("bell: Bell", "bell: Bell, private lock: Lock"),
    check: /Expected 2 arguments/,
    has: ["new Door(new Bell(), autoSpy(Lock)).opened", "new Door(bell, lock)"],
  },
  "a deleted test stays deleted when its member changes": {
    spec: changed(COUNT_TEST, ""),
    source: branching,
    check: /count has no test/,
    has: ["should throw when"],
    lacks: [COUNT_TEST],
  },
  "a formatter and other line ends change no owner": {
    spec: (text) =>
      prettier.format(text, {
        parser: "typescript",
        printWidth: 30,
        semi: false,
        useTabs: true,
        endOfLine: "crlf",
        trailingComma: "none",
      }),
    source: (text) => branching(changed(/ {2}open\(.*\n/, "")(text)),
    check: /does not compile/,
    has: ['it("should throw when'],
    lacks: ["open(", /[^\r]\n/, /^ /m, /;\r$/m],
  },
  "nor do lint fixes": {
    spec: (text) => text.replace(/\bit\(/g, "test(").replace("door.count", "door['count']"),
    source: noCount,
    check: /out of date/,
    lacks: ["count"],
  },
  "a spec whose record is garbled is all theirs": {
    spec: changed(/.\n$/, "\n"),
    source: noCount,
    check: /no count any more/,
    left: /no count any more/,
  },
  "so is one without a record": { spec: changed(RECORD, ""), source: dong },
  "a merge conflict in the record is resolved": {
    spec: changed(RECORD, "<<<<<<< HEAD\n$&\n=======\n$&\n>>>>>>> other"),
    source: noCount,
    check: /does not compile/,
    has: [/\n\n\/\/ SCuri record.*\n$/],
    lacks: ["count", "======="],
  },
};

for (const style of ["builder", "before-each"]) {
  Deno.test(`a spec in the ${style} style is kept in step`, async (t) => {
    const rows = Object.entries(ROWS);
    const sources = rows.map((_, index) => [`src/${index}/door.ts`, DOOR]);
    const fresh = await run({ "src/services.ts": SERVICES, ...Object.fromEntries(sources) }, {
      style,
    });
    const files: Record<string, string> = {};
    for (const [index, [, { spec = String, source = String }]] of rows.entries()) {
      files[`src/${index}/door.ts`] = source(DOOR);
      files[`src/${index}/door.spec.ts`] = await spec(fresh.text(`src/${index}/door.spec.ts`));
    }
    const checked = await run({ ...fresh.after, ...files }, { check: true });
    const updated = await run({ ...fresh.after, ...files });
    const again = await run(updated.after);
    const accepted = await run(updated.after, { update: true, accept: true });
    const last = await run(accepted.after, { check: true });
    for (const [index, [title, row]] of rows.entries()) {
      await t.step(title, () => {
        const path = `src/${index}/door.spec.ts`;
        const text = updated.text(path);
        const holds = (part: string | RegExp) =>
          typeof part === "string" ? text.includes(part) : part.test(text);
        assert.match(checked.errors(path)[0] ?? "", row.check ?? /^$/);
        assert.deepEqual(updated.errors(path), []);
        if (!row.has && !row.lacks) assert.equal(text, files[path]);
        assert.deepEqual(row.has?.filter((part) => !holds(part)) ?? [], [], text);
        assert.deepEqual(row.lacks?.filter(holds) ?? [], [], text);
        assert.equal(text.includes("function setup"), style === "builder", text);
        assert.equal(again.text(path), text, "a second update changed it");
        if (row.accepted) {
          assert.ok(updated.warnings(path).some((each) => each.endsWith(CONSENT)));
          assert.ok(
            !holds(row.accepted) && accepted.text(path).includes(row.accepted),
            accepted.text(path),
          );
        } else assert.equal(accepted.text(path), text);
        assert.match(last.errors(path).join("\n"), row.left ?? /^$/);
      });
    }
  });
}

const FILES = { "src/services.ts": SERVICES, "src/a/door.ts": DOOR };
const SPEC = "src/a/door.spec.ts";

Deno.test("a test that arranges a method which is no longer called needs consent", async () => {
  const source = (method: string) =>
    `export interface Api { add(): Promise<void>; put(): Promise<void> }
export class Door {
  failed = false;
  constructor(private api: Api) {}
  async save() { try { await this.api.${method}(); } catch { this.failed = true; } }
}`;
  const fresh = await run({ "src/a/door.ts": source("add") }, {});
  const files = { ...fresh.after, "src/a/door.ts": source("put") };
  assert.match((await run(files)).text(SPEC), /api\.add\.mockRejected/);
  assert.doesNotMatch((await run(files, { update: true, accept: true })).text(SPEC), /api\.add/);
});

Deno.test("a change at the end of a long value is what the check shows of it", async () => {
  const words = Array.from({ length: 20 }, (_, at) => `'word${at}'`);
  const source = (last: string) => `export class Door { sign() { return [${words}, '${last}']; } }`;
  const fresh = await run({ "src/a/door.ts": source("open") }, {});
  const { errors } = await run({ ...fresh.after, "src/a/door.ts": source("shut") }, {
    check: true,
  });
  assert.match(errors(SPEC)[0], /is now ….*'shut',? ?\], not ….*'open',? ?\]/);
});

Deno.test("restore brings a deleted test back", async () => {
  const fresh = await run(FILES, {});
  const files = { ...fresh.after, [SPEC]: changed(COUNT_TEST, "")(fresh.text(SPEC)) };
  assert.deepEqual((await run(files)).changed, []);
  assert.equal((await run(files, { update: true, restore: true })).text(SPEC), fresh.text(SPEC));
});

Deno.test("imports follow a spec that has moved, and a dependency that has", async () => {
  const { text } = await run(FILES, {});
  const files = {
    "src/auto-spy.ts": text("src/auto-spy.ts"),
    "src/shared/parts.ts": SERVICES,
    "src/b/c/door.ts": DOOR.replace("../services", "../../shared/parts"),
    "src/b/c/door.spec.ts": text(SPEC),
  };
  const moved = text(SPEC).replace("../services", "../../shared/parts").replace(
    "../auto-spy",
    "../../auto-spy",
  );
  assert.equal((await run(files)).text("src/b/c/door.spec.ts"), moved);
});

Deno.test("what two branches have added is ours after their merge", async () => {
  const base = await run(FILES, {});
  const withMember = (text: string, name: string) =>
    text.replace(/\}\n$/, `  ${name}() { return '${name}'; }\n}\n`);
  const [left, right] = await Promise.all(
    ["up", "down"].map(async (name) =>
      (await run({ ...base.after, "src/a/door.ts": withMember(DOOR, name) })).text(SPEC)
    ),
  );
  const [down] = /^ {2}describe\('down'[^]*?^ {2}\}\);\n/m.exec(right)!;
  const merged = left.replace("  describe('up'", `${down}\n$&`)
    .replace(RECORD, `<<<<<<< HEAD\n$&\n=======\n${RECORD.exec(right)![0]}\n>>>>>>> down`);
  const both = await run({
    ...base.after,
    [SPEC]: merged,
    "src/a/door.ts": withMember(withMember(DOOR, "up"), "down"),
  });
  assert.equal(both.text(SPEC).replace(RECORD, ""), merged.replace(/^<{7}[^]*down\n/m, "\n"));
  assert.equal((await run({ ...both.after, "src/a/door.ts": DOOR })).text(SPEC), base.text(SPEC));
});

Deno.test("accept and restore need an update, and no config can give them", async () => {
  await assert.rejects(run(FILES, { accept: true }), /--accept needs --update/);
  await assert.rejects(run(FILES, { restore: true, check: true }), UsageError);
  const fresh = await run(FILES, {});
  const { changed, report } = await run({
    ...fresh.after,
    "src/a/door.ts": dong(DOOR),
    ".scurirc.json": { accept: true },
  });
  assert.deepEqual(changed, []);
  assert.ok(report.warnings.some(({ path }) => path === "/app/.scurirc.json"));
});

Deno.test("a spec from a copy of the built-in template follows that copy", async () => {
  const template = `// Owner: the platform team
<%= imports %>
<% for (const subject of subjects) { -%>
describe(<%= subject.title %>, () => {
  beforeEach(() => expect.hasAssertions());
<% for (const hook of subject.hooks) { -%>
  <%= hook %>
<% } -%>
<% for (const test of subject.tests) { -%>
  it(<%= test.title %>, () => {
    expect.assertions(1);
<% for (const { code } of test.sections) { -%>
    <%= code %>
<% } -%>
  });
<% } -%>
});
<% } -%>
`;
  const files = {
    ...FILES,
    "team/__fileName__.test.ts.template": template,
    ".scurirc.json": { classTemplate: "team/__fileName__.test.ts.template", style: "before-each" },
  };
  const path = "src/a/door.test.ts";
  const options = { paths: ["src/a/door.ts"], update: true };
  const fresh = await run(files, options);
  const source = changed("bell: Bell", "bell: Bell, private lock: Lock")(branching(DOOR));
  const updated = await run({ ...fresh.after, "src/a/door.ts": source }, options);
  const anew = await run({ ...files, "src/a/door.ts": source }, options);
  const lines = (text: string) => text.replace(RECORD, "").split("\n").filter(Boolean).sort();
  assert.deepEqual(lines(updated.text(path)), lines(anew.text(path)));
  const shrunk = await run({ ...updated.after, "src/a/door.ts": noCount(source) }, options);
  assert.doesNotMatch(shrunk.text(path), /count/);
});

Deno.test("an update adds an optional test, and a check does not miss it", async () => {
  const fresh = await run(FILES, {});
  const source = changed("opened = 0;", "opened = 0;\n  isLocked = true;")(DOOR);
  const files = { ...fresh.after, "src/a/door.ts": source };
  assert.deepEqual((await run(files, { check: true, existingOnly: true })).report.errors, []);
  assert.match((await run(files)).text(SPEC), /expect\(door\.isLocked\)\.toBe\(true\)/);
});
