import assert from "node:assert/strict";
import { specOf } from "../../bench/field/files.ts";
import { findBrowser } from "../../lib/verify/stage/programs_on_path.ts";
import { suppressionsIn } from "../../bench/field/spec_syntax.ts";
import { assertGreen, assertSucceeded } from "./assertions.ts";
import { CASE_FOLDERS } from "./case_folders.ts";
import { CHECKED_BY_RUNNING } from "./install.ts";
import { ScratchWorkspace } from "./scratch_workspace.ts";
import { survivingCalls } from "./surviving_calls.ts";

for (const name of new Set(CASE_FOLDERS.flatMap(({ workspaces }) => workspaces))) {
  const ignore = name === "angular-karma" && !findBrowser();

  Deno.test(`generated specs in ${name}`, { ignore }, async (t) => {
    using workspace = await ScratchWorkspace.create(name);
    const cases = CASE_FOLDERS.filter(({ workspaces }) => workspaces.includes(name))
      .map((each) => ({
        ...each,
        path: workspace.addCases(each.folder, each.files, each.style && `-${each.style}`),
      }));
    for (const { path, style } of cases.filter(({ style }) => style)) {
      workspace.write({ [`${path}/.scurirc.json`]: JSON.stringify({ style }) });
    }
    for (const { path, schema } of cases) {
      if (schema) assertSucceeded(await workspace.generatePrismaClient(`${path}/${schema}`));
    }
    const expected = cases.flatMap(({ path, skipped = [] }) =>
      workspace.files(path).filter((file) => /(?<!\.d)\.ts$/.test(file))
        .filter((file) => !skipped.includes(file.slice(path.length + 1))).map(specOf)
    );
    const report = await workspace.generate(...cases.map(({ path }) => path));
    const specs = workspace.specs();

    await t.step("every file with something to test gets one", () => {
      assert.deepEqual(report.errors, []);
      assert.deepEqual(specs, expected.toSorted());
    });

    await t.step("they hold no other todo, no any and no suppression", () => {
      assert.deepEqual(
        report.todos.map(({ path, test }) => `${path}: ${test}`),
        cases.flatMap(({ path, unrendered = [] }) =>
          unrendered.map((file) => `${specOf(`${path}/${file}`)}: should render`)
        ),
      );
      const found = specs.flatMap((spec) =>
        suppressionsIn(workspace.read(spec)).map((place) => `${spec}:${place}`)
      );
      assert.deepEqual(found, []);
    });

    if (!CHECKED_BY_RUNNING.includes(name)) {
      await t.step("they type-check", async () => assertSucceeded(await workspace.typeCheck()));
    }

    const green = await t.step("they pass", async () => {
      const run = await workspace.test();
      const tests = run.tests.filter(({ status, title }) =>
        status !== "todo" || !/should render \(/.test(title)
      );
      assertGreen({ ...run, tests }, specs);
    });

    if (name.startsWith("angular")) {
      await t.step("ng build passes", async () => assertSucceeded(await workspace.ng("build")));
    }

    const biting = cases.filter(({ bites }) => bites);
    await t.step({
      name: "deleting a dependency call fails one",
      // A spec that fails anyway would seem to catch everything.
      ignore: !green || biting.length === 0,
      async fn() {
        const excused = biting.flatMap(({ path, survivors = [] }) =>
          survivors.map((call) => `${path}/${call}`)
        );
        const survivors = await survivingCalls(workspace, biting.map(({ path }) => path));
        assert.deepEqual(survivors, excused.toSorted());
      },
    });
  });
}
