import ts from "typescript";
import type { SpecPlan, Test } from "../../plan/spec_plan.ts";
import type { Runner } from "../../workspace/project.ts";
import { styleOfSource } from "../../workspace/source_style.ts";
import type { SpecTarget } from "../print/printer.ts";
import { readRecord } from "../record/record_comment.ts";
import { maintain } from "./ours/maintain.ts";
import type { Remark } from "./ours/merge.ts";
import type { Terms } from "./ours/merge_tests.ts";
import type { Fault } from "./ours/stored_spec.ts";
import type { Origins } from "./read/origins.ts";
import { SpecFile } from "./read/spec_file.ts";
import { supplement } from "./supplement.ts";
import type { Edit } from "./write/edits.ts";
import { lineAt, Rounds } from "./write/rounds.ts";

/** How to bring a spec in step. It is in step already if there are no rounds and no changes. */
export interface Update {
  /** Each round's edits, by offsets in the text that the rounds before it give. */
  readonly rounds: readonly (readonly Edit[])[];
  /** What the spec lacks, in words. */
  readonly reasons: readonly string[];
  /** Where the first of them is, if that is known. */
  readonly line?: number;
  readonly tests: readonly Test[];
  readonly usesHelper: boolean;
  /** The changes of behaviour that wait for consent. */
  readonly changes: readonly LineNote[];
  readonly warnings: readonly LineNote[];
}

export interface LineNote {
  readonly message: string;
  readonly lineBefore: number;
  readonly lineAfter: number;
}

/** What an update goes by, besides the spec and the plan. */
export interface Circumstances extends Terms {
  readonly target: SpecTarget;
  readonly origins: Origins;
  /** The type errors of the spec. */
  readonly faults: readonly Fault[];
  /** The tests that a person's spec is to gain, where a run has shown which. */
  readonly chosen?: readonly Test[];
  /** The text of a new spec. */
  render(plan: SpecPlan, target: SpecTarget): Promise<string>;
}

/**
 * Works out the edits that a spec needs. What its record shows to be ours is maintained, and what a
 * person wrote is only added to.
 *
 * @throws {FileError} if the spec does not parse, or if a person has to make a change.
 */
export async function planUpdate(
  text: string,
  plan: SpecPlan,
  given: Circumstances,
): Promise<Update> {
  const { origins, target: { specPath: path } } = given;
  const original = new SpecFile(path, text, origins);
  const record = readRecord(text);
  const target: SpecTarget = {
    ...targetFor(original, given.target),
    setUpStyle: record?.style === "before-each" ? "before-each" : "builder",
  };
  const rounds = new Rounds(text);
  const render = async (each: SpecPlan, makers?: readonly string[]): Promise<SpecFile> =>
    new SpecFile(path, await given.render(each, { ...target, makers }), origins);
  const ours = record &&
    await maintain(original, record, plan, rounds, { ...given, style: target.style, render });
  const merged = rounds.all.length > 0 ? new SpecFile(path, rounds.text, origins) : original;
  const theirs = !ours || ours.theirs.length > 0
    ? supplement(merged, plan, target, rounds, {
      ranges: ours?.theirs,
      chosen: ours ? [] : given.chosen,
    })
    : undefined;

  const inStored = ({ at, message }: Remark): LineNote => (
    {
      message,
      lineBefore: lineAt(text, at),
      lineAfter: lineAt(rounds.text, rounds.after(at - 1) + 1),
    }
  );
  const inResult = ({ at, message }: Remark): LineNote => (
    { message, lineBefore: lineAt(text, rounds.before(at)), lineAfter: lineAt(rounds.text, at) }
  );
  const reasons = ours?.reasons ?? [];
  return {
    rounds: rounds.all,
    reasons: [...new Set([...reasons.map(({ message }) => message), ...theirs?.reasons ?? []])],
    line: reasons.length > 0 ? lineAt(text, reasons[0].at) : undefined,
    tests: [...ours?.tests ?? [], ...theirs?.tests ?? []],
    usesHelper: theirs?.usesHelper === true || ours?.usesHelper === true,
    changes: ours?.changes.map(inStored) ?? [],
    warnings: [...ours?.warnings.map(inStored) ?? [], ...theirs?.notes.map(inResult) ?? []],
  };
}

/** New text follows the spec's own habits and runner, whatever the project's are. */
function targetFor(spec: SpecFile, given: SpecTarget): SpecTarget {
  if (spec.file.statements.length === 0) return given;
  const modules = { vitest: "vitest", "@jest/globals": "jest" } as const;
  const imports = spec.imports.filter(({ specifier }) => Object.hasOwn(modules, specifier));
  const runner: Runner = imports.length === 0 ? given.runner : {
    ...given.runner,
    name: modules[imports[0].specifier as keyof typeof modules],
    globals: given.runner.globals &&
      !imports.some(({ exported }) => /^(it|test|expect)$/.test(exported)),
  };
  return {
    ...given,
    runner,
    style: {
      ...styleOfSource(spec.text),
      semicolons: endsInSemicolons(spec),
      lineWidth: given.style.lineWidth,
    },
  };
}

/** Whether at least half of the statements that may go without a semicolon have one. */
function endsInSemicolons({ nodes, text }: SpecFile): boolean {
  const statements = nodes.filter((node) =>
    ts.isExpressionStatement(node) || ts.isVariableStatement(node) || ts.isImportDeclaration(node)
  );
  return statements.filter(({ end }) => text[end - 1] === ";").length * 2 >= statements.length;
}
