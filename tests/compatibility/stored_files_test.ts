import assert from "node:assert/strict";
import { join } from "node:path";
import { findBrowser } from "../../lib/verify/stage/programs_on_path.ts";
import { assertGreen, assertSucceeded } from "../runners/assertions.ts";
import {
  filesIn,
  FORMAT_1,
  sourcesOf,
  STORED_PROJECTS,
  templateKindsOf,
  under,
  withSources,
} from "./stored_projects.ts";

// New specs are never compared with the stored ones, so that they are free to get better.
for (const project of STORED_PROJECTS) {
  Deno.test(`what the release stored in ${project.workspace} keeps working`, async (t) => {
    using workspace = await withSources(project);
    const stored = filesIn(join(FORMAT_1, "projects", project.workspace));
    workspace.write(stored);
    // The release's copied templates gave the same bytes as its built-in ones.
    workspace.write(under("src/copied", filesIn(join(workspace.root, "src/built-in"))));
    const oldSpecs = workspace.specs().filter((spec) => spec.includes("/stored/"));
    const scuri = async (...args: string[]) => {
      const finished = await workspace.scuri("spec", "src", ...args, "--json");
      assertSucceeded(finished);
      const { actions, errors, warnings } = JSON.parse(finished.stdout);
      // A starter tests one class of a file, and says so.
      const unexpected = (warnings as { path: string }[])
        .filter(({ path }) => !/^src\/starters\/fresh\/(mixed|order-page)/.test(path));
      assert.deepEqual([...errors, ...unexpected], []);
      return actions as { kind: string; path: string }[];
    };

    await t.step("no spec is stale, and the config gets no warning", async () => {
      assert.deepEqual(await scuri("--check", "--existing-only"), []);
    });

    await t.step("an update changes no stored file, and writes the missing specs", async () => {
      for (const kind of Object.keys(templateKindsOf(project))) {
        workspace.write(under(`src/${kind}/fresh`, sourcesOf(project)));
      }
      const actions = await scuri("--update");
      assert.deepEqual(actions.filter(({ kind }) => kind !== "create"), []);
      const created = actions.map(({ path }) => path);
      const expected = oldSpecs.map((spec) => spec.replace("/stored/", "/fresh/"));
      assert.deepEqual(expected.filter((spec) => !created.includes(spec)), []);
      for (const spec of expected.filter((path) => path.startsWith("src/starters/"))) {
        assert.match(workspace.read(spec), /\/\/ scuri:/, `${spec} is not the starter's`);
      }
    });

    await t.step("old and new specs compile beside the old helper", async () => {
      assertSucceeded(await workspace.typeCheck());
    });

    await t.step({
      name: "they pass",
      ignore: !project.runs || (project.workspace === "angular-karma" && !findBrowser()),
      fn: async () => assertGreen(await workspace.test(), workspace.specs()),
    });
  });
}
