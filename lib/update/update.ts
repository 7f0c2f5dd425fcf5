import { FileError } from "../errors.ts";
import type { SpecPlan, Test } from "../plan/spec_plan.ts";
import type { SpecTarget } from "../render/printer.ts";
import type { Runner } from "../workspace/project.ts";
import { styleOfSource } from "../workspace/source_style.ts";
import { type Leftover, leftoversOf } from "./read/leftovers.ts";
import type { Origins } from "./read/origins.ts";
import { SpecFile } from "./read/spec_file.ts";
import { SubjectView } from "./read/subject_view.ts";
import { addContext } from "./steps/add_context.ts";
import { addInputs, emptyMetadata } from "./steps/add_inputs.ts";
import { addProviders } from "./steps/add_providers.ts";
import { addTests } from "./steps/add_tests.ts";
import { addUses } from "./steps/add_uses.ts";
import { fixArguments } from "./steps/fix_arguments.ts";
import { startTestBed } from "./steps/start_test_bed.ts";
import { applyEdits, type Edit } from "./write/edits.ts";
import { helperExport, Revision } from "./write/revision.ts";

/** How to bring a spec in step. It is in step already if there are no rounds. */
export interface Update {
  /** Each round's edits, by offsets in the text that the rounds before it give. */
  readonly rounds: readonly (readonly Edit[])[];
  /** What the spec lacks, in words. */
  readonly reasons: readonly string[];
  readonly tests: readonly Test[];
  readonly usesHelper: boolean;
  /** Their lines are those of the updated spec. */
  readonly leftovers: readonly Leftover[];
}

/** The set-up is mended first, so that new tests can count on it. */
const STEPS = [fixArguments, addProviders, addContext, emptyMetadata, addInputs, addUses, addTests];

/**
 * Works out the edits that a spec needs. Each round makes one kind of change and reads the result
 * again, until no step finds anything. So a second update has nothing left to do.
 *
 * @throws {FileError} if the spec does not parse, or if a person has to make a change.
 */
export function planUpdate(
  text: string,
  plan: SpecPlan,
  given: SpecTarget,
  origins: Origins,
): Update {
  const original = new SpecFile(given.specPath, text, origins);
  const fault = original.syntaxError();
  if (fault) throw fault;
  const target = targetFor(original, given);
  const names = plan.subjects.map(({ outline }) => outline.name);
  const viewsOf = (spec: SpecFile): SubjectView[] =>
    plan.subjects.map((each) =>
      new SubjectView(spec, each, helperExport(target, "autoSpy"), names)
    );

  const rounds: Edit[][] = [];
  const reasons: string[] = [];
  const tests: Test[] = [];
  let usesHelper = false;
  for (let spec = original;;) {
    const views = viewsOf(spec);
    const revision = new Revision(spec, plan, target);
    try {
      views.some((view) =>
        STEPS.some((step) => (step(view, revision), revision.reasons.length > 0))
      );
    } catch (error) {
      throw error instanceof FileError ? placedIn(text, spec.text, rounds, error) : error;
    }
    if (revision.reasons.length === 0 && !original.hasWord("TestBed")) startTestBed(revision);
    if (revision.reasons.length === 0) {
      return {
        rounds,
        reasons: [...new Set(reasons)],
        tests,
        usesHelper,
        leftovers: leftoversOf(views),
      };
    }
    const round = revision.finish();
    spec = new SpecFile(spec.path, applyEdits(spec.text, round.edits), origins);
    const [reason] = revision.reasons;
    const limit = views.reduce((sum, { sites }) => sum + sites.length + 2, 0);
    if (
      spec.syntaxError() ||
      reasons.filter((each) => each === reason).length > Math.min(limit, original.nodes.length)
    ) {
      throw new FileError(
        `The spec is out of date (${reason}), but no safe edit was found. It is left as it is. Make the change by hand.`,
        { path: spec.path },
      );
    }
    rounds.push(round.edits);
    reasons.push(...new Set(revision.reasons));
    tests.push(...revision.tests);
    usesHelper ||= round.usesHelper;
  }
}

/** A refusal with its line in the text that stays on disk, not in the draft that met it. */
function placedIn(
  text: string,
  draft: string,
  rounds: readonly Edit[][],
  error: FileError,
): FileError {
  const lines = draft.split("\n").slice(0, error.place.line ?? 1);
  let offset = lines.join("\n").length - lines.at(-1)!.trimStart().length;
  for (const edits of [...rounds].reverse()) {
    let shift = 0;
    for (const { at, text: added, removes } of edits) {
      if (at + shift < offset) shift += Math.min(added.length, offset - at - shift) - removes;
    }
    offset -= shift;
  }
  return new FileError(error.message, {
    ...error.place,
    line: text.slice(0, offset).split("\n").length,
  });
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
    style: { ...styleOfSource(spec.text), lineWidth: given.style.lineWidth },
  };
}
