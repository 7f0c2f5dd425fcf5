import assert from "node:assert/strict";
import { generateSpecs, memoryTree, UsageError } from "../../mod.ts";
import { assertGreen, assertSucceeded } from "../runners/assertions.ts";
import { ScratchWorkspace } from "../runners/scratch_workspace.ts";
import { fingerprint } from "../verify/trial_kit.ts";

const OPAQUE = "import { opaque } from './app/verify/opaque';\n";
const days = (members: string) => `${OPAQUE}export class Days {\n${members}\n}\n`;
const WEEK = "week(): number { return opaque(7); }";

async function project(files: Record<string, string>) {
  const workspace = await ScratchWorkspace.create("plain-vitest");
  workspace.addCases("verify", ["opaque.ts"]);
  workspace.write(files);
  return workspace;
}

const reasons = (report) => Object.fromEntries(report.todos.map((t) => [t.test, t.reason]));

Deno.test("without the flag nothing runs, whatever a config says, and the flag is named once", async () => {
  using workspace = await project({
    ".scurirc.json": '{ "verify": true }',
    "src/days.ts": days(`${WEEK}\nyear(): number { return opaque(365); }`),
  });
  const { output } = await workspace.scuri("spec", "src/days.ts");
  assert.match(output, /The unknown key verify is ignored/);
  assert.equal(output.match(/--verify/g).length, 1);
  assert.doesNotMatch(workspace.read("src/days.spec.ts"), /365/);
});

Deno.test("a dry run verifies, shows its stages, and writes nothing in the project", async () => {
  using workspace = await project({ "src/days.ts": days(WEEK) });
  const before = fingerprint(workspace.root);
  const finished = await workspace.scuri("spec", "src/days.ts", "--verify", "--dry-run", "--diff");
  assertSucceeded(finished);
  assert.match(finished.output, /Running the new tests…\n.*again.*…\n.*final specs…\n/);
  assert.match(finished.output, /^1 test verified: 1 value recorded, 0 corrected, 0 todos$/m);
  assert.match(finished.stdout, /^\+ +expect\(result\)\.toBe\(7\);$/m);
  assert.deepEqual(fingerprint(workspace.root), before);
});

Deno.test("a subject that hangs, crashes or is flaky costs only its own test", async () => {
  using workspace = await project({
    "src/days.ts": days(`${WEEK}
      waits(): Promise<void> { return opaque(new Promise(() => {})); }
      exits(): void { Reflect.get(opaque(globalThis), 'process').exit(3); }
      once(): number { if (opaque(Days).used) throw new RangeError('used'); opaque(Days).used = true; return opaque(1); }
      local(): number { return opaque([{ size: 1 }])[new Date(0).getTimezoneOffset() > 0 ? 1 : 0].size; }
      static used = false;`),
  });
  const report = await workspace.generate("src/days.ts", "--verify");
  const todos = reasons(report);
  assert.match(todos["exits should be tested"], /exit/);
  assert.match(todos["once should be tested"], /RangeError: used|some runs only/);
  assert.match(todos["local should be tested"], /some runs only/);
  assert.match(workspace.read("src/days.spec.ts"), /toBe\(7\)/);
  const { tests, errors } = await workspace.test();
  assert.deepEqual([...errors, ...tests.filter(({ status }) => status === "failed")], []);
});

Deno.test("an expectation that does not compile is left out, and a test that does not is a todo", async () => {
  using workspace = await project({
    "src/days.ts": days(`${WEEK}
      loose(): unknown { return opaque({ name: 'a', share: 1 / 3 }); }
      pair<K extends 'a' | 'b'>(key: K, value: { a: 1; b: 'x' }[K] & { [P in K]: never }): unknown { return opaque([key, value]); }`),
  });
  const report = await workspace.generate("src/days.ts", "--verify");
  assert.match(workspace.read("src/days.spec.ts"), /toEqual\(\{ name: 'a', share: expect.any/);
  assert.match(reasons(report)["pair should be tested"], /^it does not compile: /);
  assertSucceeded(await workspace.typeCheck());
});

Deno.test("an update verifies only its new tests, and keeps a person's failing one", async () => {
  const own = "import { describe, expect, it } from 'vitest';\nimport { Days } from './days';\n\n" +
    "describe('Days', () => {\n  it('has a long week', () => {\n" +
    "    expect(new Days().week()).toBe(8);\n  });\n});\n";
  using workspace = await project({
    "src/days.ts": days(`${WEEK}\nyear(): number { return opaque(365); }`),
    "src/days.spec.ts": own,
  });
  const report = await workspace.generate("src/days.ts", "--update", "--verify");
  assert.deepEqual(report.verified, {
    tests: 1,
    recorded: 1,
    corrected: 0,
    todos: 0,
    branches: { before: 1, after: 2, total: 2 },
  });
  assert.match(report.warnings[0].message, /days.spec.ts:6: "has a long week" does not pass/);
  const updated = workspace.read("src/days.spec.ts");
  assert.ok(updated.startsWith(own));
  assert.match(updated, /toBe\(365\)/);
  assert.deepEqual((await workspace.generate("src/days.ts", "--update", "--verify")).actions, []);
});

Deno.test("a template gains the recorded values, and its own failing test is an error", async () => {
  using workspace = await project({
    "src/days.ts": days(WEEK),
    "tools/__specFileName__.template": `describe('Days', () => {
<% for (const test of tests) { -%>
  it(<%= test.title %>, () => {
    <%= indent(test.body, 2) %>
  });
<% } -%>
  it('is the template’s own', () => expect(1).toBe(2));
});`,
  });
  const report = await workspace.generate("src/days.ts", "--verify", "--class-template", "tools");
  assert.match(workspace.read("src/days.spec.ts"), /toBe\(7\)/);
  assert.equal(report.errors.length, 1);
  assert.match(report.errors[0].message, /"is the template’s own" does not pass/);
});

Deno.test("a runner that cannot start is an error with its command, and nothing is written", async () => {
  using workspace = await project({
    "src/days.ts": days(WEEK),
    "vitest.config.ts": "throw new Error('no config today');",
  });
  const { code, output } = await workspace.scuri("spec", "src/days.ts", "--verify");
  assert.equal(code, 1);
  assert.match(output, /cannot run even an empty spec.*\$ .*vitest.*no config today/);
  assert.deepEqual(workspace.specs(), []);
});

Deno.test("the library verifies files on disk, and refuses staged ones and --check", async () => {
  using workspace = await project({ "src/days.ts": days(WEEK) });
  const finished = await workspace.scuri("spec", "src", "--verify", "--check");
  assert.equal(finished.code, 2);
  const tree = memoryTree({ "/one.ts": "export const one = () => 1;" });
  await assert.rejects(generateSpecs("one.ts", { tree, verify: true }), UsageError);

  const { verified } = await generateSpecs("src/days.ts", { cwd: workspace.root, verify: true });
  assert.deepEqual(verified, { tests: 1, recorded: 1, corrected: 0 });
  assertGreen(await workspace.test(), ["src/days.spec.ts"]);
});

Deno.test("a recorded value changes only with consent, and a person's suite gains only new branches", async () => {
  // Only a run can tell that the second branch is in reach.
  const sign =
    `${OPAQUE}function isMinus(n: number) { if (opaque(false)) return false; return n < 0; }
export function sign(n: number) { if (isMinus(n)) return 'minus'; return 'plus'; }\n`;
  const own = "import { expect, it } from 'vitest';\nimport { sign } from './sign';\n\n" +
    "it('is plus', () => expect(sign(1)).toBe('plus'));\n";
  using workspace = await project({ "src/days.ts": days(WEEK), "src/sign.ts": sign });
  await workspace.generate("src/days.ts", "--verify");
  workspace.write({ "src/days.ts": days(WEEK.replace("7", "8")), "src/sign.spec.ts": own });
  const update = async (...flags: string[]) =>
    (await workspace.scuri("spec", "src", "--update", "--existing-only", ...flags)).output;

  assert.match(await update(), /week has changed, and only a run can check this test/);
  const output = await update("--verify");
  assert.match(output, /week: the result of week\(\) is now 8, not 7\. .*--accept/);
  assert.match(workspace.read("src/days.spec.ts"), /toBe\(7\)/);
  assert.match(output, /Of 6 branches, the suite ran 4 \(66%\), and now runs 5 \(83%\)\./);
  assert.deepEqual(workspace.read("src/sign.spec.ts").match(/toBe\(.*?\)/g), [
    "toBe('plus')",
    "toBe('minus')",
  ]);

  await workspace.generate("src/days.ts", "--update", "--verify", "--accept");
  assert.deepEqual(workspace.read("src/days.spec.ts").match(/toBe\(.*?\)/g), ["toBe(8)"]);
});
