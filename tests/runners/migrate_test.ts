import assert from "node:assert/strict";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { listFiles, readText } from "../../bench/field/files.ts";
import { setUpScuri1 } from "../migrate/scuri_1.ts";
import { assertGreen, assertSucceeded } from "./assertions.ts";
import { ScratchWorkspace } from "./scratch_workspace.ts";

const RENAME = fileURLToPath(new URL("../fixtures/migrate/rename/", import.meta.url));

Deno.test("the users of a renamed component build and pass after its tables", async () => {
  using workspace = await ScratchWorkspace.create("angular-vitest");
  for (const file of listFiles(RENAME, "app")) {
    workspace.write({ [`src/${file}`]: readText(RENAME, file) });
  }
  // The component's author renames it, and leaves the legend beside it alone.
  const [component, legend] = workspace.read("src/app/rating.ts").split(/(?=^@.*-legend)/m);
  const renamed = component.replace("app-stars", "app-rating").replace("Stars", "Rating")
    .replaceAll("label", "caption").replaceAll("stars", "score").replaceAll("rated", "scored");
  workspace.write({ "src/app/rating.ts": renamed + legend });

  const migrate = () => workspace.scuri("migrate", "--changes", join(RENAME, "changes"), "src");
  const first = await migrate();
  assertSucceeded(first);
  assert.deepEqual(first.output.match(/src\S+/g)?.sort(), [
    "src/app/app.html",
    "src/app/app.spec.ts",
    "src/app/app.ts",
  ]);
  assert.equal((await migrate()).output, "Nothing to be done.\n");
  assertSucceeded(await workspace.ng("build"));
  assertGreen(await workspace.test(), ["src/app/app.spec.ts"]);
});

Deno.test("the specs of scuri 1.4.0 pass after the migration, and can be updated", async () => {
  using workspace = await ScratchWorkspace.create("angular-jest");
  const { source, spec } = await setUpScuri1(workspace);

  const migrated = await workspace.scuri("migrate");
  assertSucceeded(migrated);
  assert.deepEqual(migrated.stdout.replace(/ \(\d+ bytes\)/g, "").trim().split("\n").sort(), [
    "RENAME templates/function.txt => templates/__specFileName__.template",
    "UPDATE angular.json",
    "UPDATE package.json",
    `UPDATE ${spec}`,
    "UPDATE src/auto-spy.ts",
  ]);
  assert.equal((await workspace.scuri("migrate", "--from=1.4.0")).output, "Nothing to be done.\n");

  // A copy is updated, so that one start of Jest runs the spec both ways.
  const copyOf = (path: string) => path.replace("/old/", "/updated/");
  for (const file of workspace.files("src/app/old")) {
    workspace.write({ [copyOf(file)]: workspace.read(file) });
  }
  const method = "\n  leave(): void {\n    this.session.touch();\n  }\n}\n";
  workspace.write({ [copyOf(source)]: workspace.read(source).replace(/}\n$/, method) });
  assertSucceeded(await workspace.scuri("spec", copyOf(source), "--update"));
  assert.match(workspace.read(copyOf(spec)), /\.leave\(\)/);

  assertGreen(await workspace.test(), [spec, copyOf(spec)]);
});
