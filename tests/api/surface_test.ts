import assert from "node:assert/strict";
import { listFiles, readText } from "../../bench/field/files.ts";
import * as library from "../../mod.ts";
import { REPOSITORY } from "../distribution/npm_package.ts";

// Each of these is a promise. Add one on purpose, and remove none before a major version.
const EXPORTS = `
  analyse generateSpecs updateSpecs runCommand applyChanges
  diskTree memoryTree commit callRule MergeStrategy
  empty source url apply
  noop chain forEach move filter merge mergeWith branchAndMerge
  template contentTemplate pathTemplate applyTemplates renameTemplateFiles
  applyContentTemplate applyPathTemplate
  ScuriError UsageError FileError InterruptedError
  DiskError FileAlreadyExistsError FileChangedError FileDoesNotExistError MergeConflictError
  OutsideProjectError PathIsFileError PathIsFolderError
  TemplateError TemplateSyntaxError OptionIsNotDefinedError UnknownPipeError InvalidPipeError
`.trim().split(/\s+/);

Deno.test("the library exports what it has promised, and nothing else", () => {
  assert.deepEqual(Object.keys(library), EXPORTS.toSorted());
});

Deno.test("each export is in the manual, and in an example that the tests run", () => {
  const manual = readText(REPOSITORY, "docs/library.md");
  const examples = ["mod.ts", ...listFiles(REPOSITORY, "lib")]
    .flatMap((path) => readText(REPOSITORY, path).match(/^ \* ```ts\n[^]*?^ \* ```$/gm) ?? [])
    .join("\n");
  const missingFrom = (text: string) =>
    EXPORTS.filter((name) => !new RegExp(`\\b${name}\\b`).test(text));
  assert.deepEqual(missingFrom(examples), []);
  assert.deepEqual(missingFrom(manual), []);
});
