import assert from "node:assert/strict";
import { findBrowser } from "../../lib/verify/stage/programs_on_path.ts";
import { fixture, keepsAll } from "../spec/update/scenarios.ts";
import { assertGreen, assertSucceeded } from "./assertions.ts";
import { CASE_FOLDERS } from "./case_folders.ts";
import { CHECKED_BY_RUNNING } from "./install.ts";
import { ScratchWorkspace } from "./scratch_workspace.ts";

const ANGULAR = ["ours", "scuri1", "test_bed", "by_new", "ng_generate"].map((kind) =>
  `angular/${kind}`
);
const PLAIN = ["plain/ours", "plain/scuri1", "plain/by_new"];

const WORKSPACES = [
  { name: "angular-vitest", runner: "vitest", kinds: ANGULAR },
  { name: "angular-jest", runner: "jest", kinds: ANGULAR },
  { name: "angular-karma", runner: "jasmine", kinds: [...ANGULAR, "angular/spy_obj"] },
  { name: "plain-vitest", runner: "vitest", kinds: PLAIN },
  { name: "nest-jest", runner: "jest", kinds: [...PLAIN, "nest/ours", "nest/module"] },
] as const;

/** The methods that `after/` adds to each source. */
const NEW_METHODS: Record<string, string[]> = {
  orders: ["save", "isValid"],
  basket: ["remind"],
  badge: ["ngOnInit", "share"],
  is_short: ["shout"],
  ledger: ["remove"],
  wishlist: [],
};

for (const { name, runner, kinds } of WORKSPACES) {
  const ignore = name === "angular-karma" && !findBrowser();

  Deno.test(`updated specs in ${name}`, { ignore }, async (t) => {
    using workspace = await ScratchWorkspace.create(name);
    const place = (kind: string, folder: string) =>
      fixture(folder, `src/app/${kind}`, runner, name !== "plain-vitest");
    const sources = (kind: string, when: string) => place(kind, kind.replace(/\w+$/, when));
    const ours = kinds.filter((kind) => kind.endsWith("/ours"));
    for (const kind of kinds) workspace.write(sources(kind, "before"));
    await workspace.generate(...ours.map((kind) => `src/app/${kind}`), "--exclude", "services.ts");
    for (const kind of kinds) {
      workspace.write({
        ...ours.includes(kind) ? {} : place(kind, kind),
        ...sources(kind, "after"),
      });
    }
    const before = new Map(workspace.specs().map((spec) => [spec, workspace.read(spec)]));
    const report = await workspace.generate("src/app", "--update", "--existing-only");

    // SCuri keeps its own tests in step, and so may rewrite them.
    const isOurs = (spec: string) => spec.includes("/ours/");

    await t.step("each is updated, and a person's keeps its text", () => {
      assert.deepEqual([report.errors, report.todos], [[], []]);
      for (const [spec, text] of before) {
        assert.notEqual(workspace.read(spec), text, spec);
        assert.ok(
          isOurs(spec) || keepsAll(text, workspace.read(spec), ["Orders", "Ledger", "Wishlist"]),
          spec,
        );
      }
    });

    if (!CHECKED_BY_RUNNING.includes(name)) {
      await t.step("they type-check", async () => assertSucceeded(await workspace.typeCheck()));
    }

    await t.step("the old tests and the new ones pass", async () => {
      const run = await workspace.test();
      assertGreen(run, [...before.keys()]);
      for (const [spec, text] of before) {
        const old = [...(isOurs(spec) ? "" : text).matchAll(/\b(?:it|test)\(['"](.+?)['"],/g)].map((
          [, title],
        ) => title);
        // A person's fixture runs the hooks, so they count as tested.
        const isReached = (name: string) =>
          name.startsWith("ng") && !isOurs(spec) && /detectChanges|whenStable/.test(text);
        const added = NEW_METHODS[/(\w+)\.spec/.exec(spec)![1]].filter((name) => !isReached(name))
          .map((name) => `${name} > `);
        const titles = run.tests.filter(({ file }) => file === spec).map(({ suite, place }) =>
          `${suite} > ${place}`
        );
        const absent = [...old, ...added].filter((title) => !titles.some((t) => t.includes(title)));
        assert.deepEqual(absent, [], spec);
      }
    });
  });
}

Deno.test("every fresh spec of the cases is in step", async () => {
  using workspace = await ScratchWorkspace.create("angular-vitest");
  const folders = CASE_FOLDERS.filter(({ workspaces }) => workspaces.includes("angular-vitest"))
    .map(({ folder, files }) => workspace.addCases(folder, files));
  await workspace.generate(...folders);
  assert.ok(workspace.specs().length > 0);
  const { code, output } = await workspace.scuri("spec", ...folders, "--check");
  assert.equal(code, 0, output);
  assert.doesNotMatch(output, /WARNING \S+\.spec\.ts/);
});
