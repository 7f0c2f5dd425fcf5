/**
 * SCuri writes unit-test specs for Angular and TypeScript, and keeps them in step. Run this module
 * for the command line; import it for the same commands, and the tree and templates beneath them.
 *
 * @example Every expected failure is a `ScuriError`, which says where it happened.
 * ```ts
 * import { ok, rejects, strictEqual } from "node:assert";
 * import { analyse, FileError, memoryTree, runCommand, ScuriError, UsageError } from "@scuri/cli";
 *
 * const tree = memoryTree({ "/cart.ts": "export class Cart {\n" });
 * await rejects(runCommand("spec", { tree, framework: "mocha" }), UsageError);
 *
 * const error = await analyse("cart.ts", { tree }).catch((thrown) => thrown);
 * ok(error instanceof ScuriError && error instanceof FileError);
 * strictEqual(error.place.line, 2);
 * ```
 *
 * @module
 */

import "./deno/answer_early.ts";

export { analyse, type Analysis } from "./lib/api/analyse.ts";
export {
  type CommandOptions,
  type Note,
  runCommand,
  type RunResult,
} from "./lib/api/run_command.ts";
export { generateSpecs, type SpecOptions, updateSpecs } from "./lib/api/spec_commands.ts";
export type { Where } from "./lib/api/where.ts";
export type {
  DependencyOutline,
  InputOutline,
  MemberOutline,
  Outline,
} from "./lib/analysis/outline.ts";
export type { Reference } from "./lib/analysis/reference.ts";
export type {
  ClassTemplateData,
  FunctionTemplateData,
} from "./lib/spec/user_templates/template_variables.ts";
export { applyChanges } from "./lib/api/change_tables.ts";
export type { ChangesOptions, ChangesReport } from "./lib/migrate/apply_changes.ts";

export { commit, type CommitOptions } from "./lib/tree/commit.ts";
export { diskTree } from "./lib/tree/disk_host.ts";
export { memoryTree } from "./lib/tree/memory_host.ts";
export { MergeStrategy } from "./lib/tree/merge_strategy.ts";
export type { Action, FileEntry, Listing, Tree, UpdateRecorder } from "./lib/tree/tree.ts";

export { callRule, type Rule } from "./lib/tree/rule.ts";
export {
  branchAndMerge,
  chain,
  type FileOperator,
  type FilePredicate,
  filter,
  forEach,
  merge,
  mergeWith,
  move,
  noop,
} from "./lib/tree/rule_combinators.ts";
export { apply, empty, type Source, source, url } from "./lib/tree/sources.ts";

export type { PathTemplateOptions } from "./lib/templating/path_template.ts";
export {
  applyContentTemplate,
  applyPathTemplate,
  applyTemplates,
  contentTemplate,
  pathTemplate,
  renameTemplateFiles,
  template,
} from "./lib/templating/template_rules.ts";

export { FileError, type Place, ScuriError, UsageError } from "./lib/errors.ts";
export {
  InvalidPipeError,
  OptionIsNotDefinedError,
  TemplateError,
  TemplateSyntaxError,
  UnknownPipeError,
} from "./lib/templating/template_errors.ts";
export {
  DiskError,
  FileAlreadyExistsError,
  FileChangedError,
  FileDoesNotExistError,
  InterruptedError,
  MergeConflictError,
  OutsideProjectError,
  PathIsFileError,
  PathIsFolderError,
} from "./lib/tree/tree_errors.ts";

// Not awaited: a module with a top-level await cannot be loaded by `require`.
if (import.meta.main) import("./cli.ts");
