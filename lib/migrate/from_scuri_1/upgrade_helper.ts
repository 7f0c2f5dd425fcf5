import ts from "typescript";
import { Programs } from "../../analysis/program/programs.ts";
import type { Place } from "../../errors.ts";
import { renderHelper } from "../../spec/render_helper.ts";
import type { Tree } from "../../tree/tree.ts";
import { createFormatter } from "../../workspace/formatter.ts";
import { placeAt } from "../../workspace/json.ts";
import type { Warn } from "../../workspace/project_files.ts";
import { Workspace } from "../../workspace/workspace.ts";
import { moduleExports } from "../changes/module_exports.ts";
import { parseLeniently } from "../changes/parse_source.ts";
import { stageEdits } from "../findings.ts";
import { enumeratedDouble } from "./enumerated_double.ts";
import { type Flavour, flavourOf } from "./helper_flavour.ts";
import { pinnedMembers } from "./pinned_members.ts";

/** Why a helper stays as it is, and where to look. */
export interface Refusal {
  readonly reason: string;
  readonly place: Place;
}

/**
 * Replaces an unedited 1.x helper with ours, for the same runner. `specs` are the files that may
 * call it. Our types are stricter, so it is replaced only when no spec gains a compile error.
 */
export async function upgradeHelper(
  tree: Tree,
  path: string,
  specs: readonly string[],
  warn: Warn,
): Promise<Refusal | undefined> {
  const text = tree.readText(path) ?? "";
  const flavour = flavourOf(text);
  if (flavour === undefined) {
    const { named } = moduleExports(parseLeniently({ path, text }));
    const isOurs = named.has("stub") && named.has("inTurn");
    return isOurs ? undefined : { reason: "the helper was edited", place: { path } };
  }

  const workspace = new Workspace(tree, warn, () => flavour.runner);
  const before = compile(tree, workspace, specs, flavour);
  for (const { spec, program, file } of before) {
    const double = enumeratedDouble(program.getTypeChecker(), file);
    if (double === undefined) continue;
    const reason = "a spec copies or lists the keys of a double, which the new helper hides";
    return { reason, place: placeAt(spec, file.text, double.getStart()) };
  }
  const pins = before.map(({ spec, program, file }) => ({
    spec,
    edits: pinnedMembers(tree, program.getTypeChecker(), file, path, flavour),
  }));
  const { style, format } = await createFormatter(workspace.files)(path, text);
  const runner = { name: flavour.runner, globals: true, dom: false };
  const upgraded = tree.branch();
  upgraded.overwrite(path, await format(renderHelper({ runner, legacy: flavour.legacy, style })));
  for (const { spec, edits } of pins) stageEdits(upgraded, spec, edits);

  for (const [index, after] of compile(upgraded, workspace, specs, flavour).entries()) {
    const lines = errorLines(after);
    const known = lines.length > 0 ? errorLines(before[index]) : [];
    const line = lines.find((each) => !known.includes(each));
    if (line !== undefined) {
      const reason = "a spec would not compile with the new helper's stricter types";
      return { reason, place: { path: after.spec, line } };
    }
  }
  tree.merge(upgraded);
  return undefined;
}

interface Compiled {
  readonly spec: string;
  readonly program: ts.Program;
  readonly file: ts.SourceFile;
}

function compile(
  tree: Tree,
  { project }: Workspace,
  specs: readonly string[],
  { runner }: Flavour,
): Compiled[] {
  // These programs leave out the runner's types unless a file asks for them.
  const withTypes = tree.branch();
  const programs = new Programs(withTypes);
  for (const spec of specs) {
    const types = `${project(spec).root}/scuri-runner-types.d.ts`;
    if (!withTypes.exists(types)) withTypes.create(types, `/// <reference types="${runner}" />`);
    for (const path of [types, spec]) programs.add(path, project(spec));
  }
  return specs.flatMap((spec) => {
    const program = programs.of(spec, project(spec));
    const file = program.getSourceFile(spec);
    return file === undefined ? [] : [{ spec, program, file }];
  });
}

/** Pins add no lines, so the same error is on the same line before and after. */
function errorLines({ program, file }: Compiled): number[] {
  return program.getSemanticDiagnostics(file)
    .map(({ start = 0 }) => ts.getLineAndCharacterOfPosition(file, start).line + 1);
}
