import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { listFiles, readText } from "../../bench/field/files.ts";
import { addPersonsTest } from "../../bench/replay/added_by_hand.ts";
import { assertGreen } from "./assertions.ts";
import { ScratchWorkspace } from "./scratch_workspace.ts";

const CASES = fileURLToPath(new URL("../cases/edits/", import.meta.url));
const FILES = listFiles(CASES);
const STYLES = ["builder", "before-each"];
const OWN = "src/app/own-backend/subject.spec.ts";

/** The cases whose behaviour changes, with what an update says of it. */
const CHANGES: Record<string, RegExp> = {
  "changed-argument": /open: bell\.ring is now given 'dong', not 'ding'/,
  "changed-result": /load: \S*left is now \d+, not \d+/,
  "changed-url": /remove: the request is now .*wrong.*, not .*books/,
  "changed-view": /Tally: /,
};

Deno.test("generated specs follow the edits of their sources, in both styles", async (t) => {
  using workspace = await ScratchWorkspace.create("angular-vitest");
  const put = (version: string, other: string) => {
    for (const style of STYLES) {
      for (
        const file of FILES.filter((each) => !/\/subject\./.test(each) && !each.endsWith(other))
      ) {
        const path = `src/app/${style}/${file.replace(version, "subject.ts")}`;
        workspace.write({ [path]: readText(CASES, file) });
      }
    }
  };
  const scuri = (...flags: string[]) => workspace.generate("src/app", "--existing-only", ...flags);
  put("before.ts", "after.ts");
  for (const style of STYLES) {
    workspace.write({ [`src/app/${style}/.scurirc.json`]: JSON.stringify({ style }) });
  }
  await workspace.generate("src/app/**/subject.ts");
  // A spec keeps its style, whatever is asked of new ones.
  for (const style of STYLES) workspace.remove(`src/app/${style}/.scurirc.json`);
  const specs = workspace.specs();
  const written = new Map(specs.map((spec) => [spec, addPersonsTest(workspace.root, spec)]));
  put("after.ts", "before.ts");
  workspace.write({
    [OWN]: readText(CASES, "own-backend/subject.spec.ts.txt"),
    [OWN.replace(".spec", "")]: readText(CASES, "own-backend/subject.ts"),
  });

  await t.step("a change of behaviour is told, and its expectation stays", async () => {
    const { code, output } = await workspace.scuri(
      "spec",
      "src/app",
      "--update",
      "--existing-only",
    );
    assert.equal(code, 0, output);
    for (const style of STYLES) {
      for (const [name, change] of Object.entries(CHANGES)) {
        const told = output.split("\n").filter((line) => line.includes(`/${style}/${name}/`));
        assert.match(told.filter((line) => line.includes("--accept")).join("\n"), change);
      }
      assert.match(workspace.read(`src/app/${style}/changed-argument/subject.spec.ts`), /'ding'/);
    }
  });

  await t.step("with consent each is green, and keeps a person's test", async () => {
    assert.deepEqual((await scuri("--update", "--accept")).errors, []);
    assert.equal(specs.length, 2 * FILES.filter((file) => file.endsWith("before.ts")).length);
    for (const [spec, test] of written) {
      assert.ok(workspace.read(spec).includes(test), spec);
      assert.equal(
        workspace.read(spec).includes("function setup"),
        spec.includes("/builder/"),
        spec,
      );
    }
    assertGreen(await workspace.test(), [...specs, OWN]);
    assert.match(workspace.read(OWN), /^ {6}httpMock\.expectOne\(\{ method: 'DELETE'.*\)$/m);
  });

  await t.step("then they pass a check, as do sound specs with no record", async () => {
    for (const folder of ["tested-through-template", "format-1-view"]) {
      workspace.write({
        [`src/app/${folder}/subject.ts`]: readText(CASES, `${folder}/subject.ts`),
        [`src/app/${folder}/subject.spec.ts`]: readText(CASES, `${folder}/subject.spec.ts.txt`),
      });
    }
    assert.deepEqual((await scuri("--check")).errors, []);
  });
});
