import { FileError } from "../../errors.ts";
import type { SpecPlan, Test } from "../../plan/spec_plan.ts";
import type { Runner } from "../../workspace/project.ts";
import { styleOfSource } from "../../workspace/source_style.ts";
import { helperExport, type SpecTarget } from "../print/printer.ts";
import { type Leftover, leftoversOf } from "./read/leftovers.ts";
import type { Origins } from "./read/origins.ts";
import { SpecFile } from "./read/spec_file.ts";
import { Refusal, SubjectInSpec } from "./read/subject_in_spec.ts";
import { addContext } from "./steps/add_context.ts";
import { addInputs } from "./steps/add_inputs.ts";
import { addProviders } from "./steps/add_providers.ts";
import { addTests } from "./steps/add_tests.ts";
import { addUses } from "./steps/add_uses.ts";
import { fixArguments } from "./steps/fix_arguments.ts";
import { mendFixtures } from "./steps/mend_fixtures.ts";
import { moveArguments } from "./steps/move_arguments.ts";
import { startTestBed } from "./steps/start_test_bed.ts";
import { applyEdits, type Edit, offsetAfter, offsetBefore } from "./write/edits.ts";
import { Revision } from "./write/revision.ts";

/** How to bring a spec in step. It is in step already if there are no rounds. */
export interface Update {
  /** Each round's edits, by offsets in the text that the rounds before it give. */
  readonly rounds: readonly (readonly Edit[])[];
  /** What the spec lacks, in words. */
  readonly reasons: readonly string[];
  readonly tests: readonly Test[];
  readonly usesHelper: boolean;
  /** What the spec has that the source no longer calls for. */
  readonly warnings: readonly {
    readonly message: string;
    readonly lineBefore: number;
    readonly lineAfter: number;
  }[];
}

/** The set-up is mended first, so that new tests can count on it. */
const STEPS = [
  moveArguments,
  fixArguments,
  addProviders,
  addContext,
  mendFixtures,
  addInputs,
  addUses,
  addTests,
];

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
  const autoSpy = helperExport(target, "autoSpy");

  const rounds: Edit[][] = [];
  const reasons: string[] = [];
  const tests: Test[] = [];
  let notes: Leftover[] = [];
  let usesHelper = false;
  let limit: number | undefined;
  const lineBefore = (offset: number): number =>
    lineAt(text, rounds.reduceRight(offsetBefore, offset));
  for (let spec = original;;) {
    const subjects = plan.subjects.map((each) => new SubjectInSpec(spec, each, autoSpy, names));
    const revision = new Revision(spec, plan, target);
    try {
      revise(subjects, revision);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new FileError(error.message, { path: spec.path, line: lineBefore(error.at) });
    }
    if (revision.reasons.length === 0 && !original.hasWord("TestBed")) startTestBed(revision);
    if (revision.reasons.length === 0) {
      const warnings = [...notes, ...leftoversOf(subjects, plan.sourcePath)].map((
        { at, message },
      ) => (
        { message, lineBefore: lineBefore(at), lineAfter: lineAt(spec.text, at) }
      ));
      return { rounds, reasons: [...new Set(reasons)], tests, usesHelper, warnings };
    }

    const round = revision.finish();
    const [reason] = revision.reasons;
    spec = new SpecFile(spec.path, applyEdits(spec.text, round.edits), origins);
    // A reason may come up once for each site. More often, and its edit does not remove it.
    limit ??= subjects.flatMap((subject) => subject.sites).length + subjects.length + 3;
    if (
      spec.syntaxError() ||
      reasons.filter((each) => each === reason).length > limit
    ) {
      throw new FileError(
        `No safe edit was found, so the spec is left as it is. By hand, mend this: ${reason}.`,
        { path: spec.path },
      );
    }
    rounds.push(round.edits);
    reasons.push(...new Set(revision.reasons));
    tests.push(...revision.tests);
    notes = [...notes, ...revision.notes].map((note) => ({
      ...note,
      at: offsetAfter(note.at, round.edits),
    }));
    usesHelper ||= round.usesHelper;
  }
}

/** Runs the steps until one has something to change. */
function revise(subjects: readonly SubjectInSpec[], revision: Revision): void {
  for (const subject of subjects) {
    for (const step of STEPS) {
      step(subject, revision);
      if (revision.reasons.length > 0) return;
    }
  }
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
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
