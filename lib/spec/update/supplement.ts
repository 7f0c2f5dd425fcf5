import { FileError } from "../../errors.ts";
import type { SpecPlan, Test } from "../../plan/spec_plan.ts";
import { helperExport, type SpecTarget } from "../print/printer.ts";
import { type Leftover, leftoversOf } from "./read/leftovers.ts";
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
import { offsetAfter } from "./write/edits.ts";
import { Revision } from "./write/revision.ts";
import { lineAt, type Rounds } from "./write/rounds.ts";

/** What has been added to a person's code. */
export interface Supplement {
  readonly reasons: readonly string[];
  readonly tests: readonly Test[];
  readonly usesHelper: boolean;
  /** What the spec has that the source no longer calls for, by offsets in the final text. */
  readonly notes: readonly Leftover[];
}

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The set-up is mended first, so that new tests can count on it. */
const MENDING = [
  moveArguments,
  fixArguments,
  addProviders,
  addContext,
  mendFixtures,
  addInputs,
  addUses,
];

/**
 * Adds to `rounds` what a person's spec lacks. Each round makes one kind of change and reads the
 * result again, until no step finds anything. So a second update has nothing left to do. With
 * `ranges`, only the places within them that make the subject are mended, and no test is added.
 * `chosen` are the tests to add, where a run has shown which.
 *
 * @throws {FileError} if the spec does not parse, or if a person has to make a change.
 */
export function supplement(
  original: SpecFile,
  plan: SpecPlan,
  target: SpecTarget,
  rounds: Rounds,
  { ranges, chosen }: { ranges?: readonly Range[]; readonly chosen?: readonly Test[] },
): Supplement {
  const { path, origins } = original;
  const fault = original.syntaxError();
  if (fault) throw fault;
  const names = plan.subjects.map(({ outline }) => outline.name);
  const autoSpy = helperExport(target, "autoSpy");
  const steps = ranges ? MENDING : [...MENDING, addTests];
  const isConcerned = (at: number): boolean =>
    ranges?.some(({ start, end }) => start <= at && at < end) ?? true;

  const reasons: string[] = [];
  const tests: Test[] = [];
  let notes: Leftover[] = [];
  let usesHelper = false;
  let limit: number | undefined;
  for (let spec = original;;) {
    const subjects = plan.subjects.map((each) =>
      new SubjectInSpec(spec, each, autoSpy, names, {
        concerns: isConcerned,
        chosen: chosen?.filter((test) => !tests.includes(test)),
      })
    );
    const revision = new Revision(spec, plan, target);
    try {
      subjects.some((subject) =>
        steps.some((step) => (step(subject, revision), revision.reasons.length > 0))
      );
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const line = lineAt(rounds.original, rounds.before(error.at));
      throw new FileError(error.message, { path, line });
    }
    if (revision.reasons.length === 0 && !original.hasWord("TestBed")) startTestBed(revision);
    if (revision.reasons.length === 0) {
      const left = leftoversOf(subjects, plan.sourcePath).filter(({ at }) => isConcerned(at));
      return { reasons, tests, usesHelper, notes: [...notes, ...left] };
    }

    const round = revision.finish();
    const [reason] = revision.reasons;
    spec = new SpecFile(path, rounds.apply(round.edits), origins);
    // A reason may come up once for each site. More often, and its edit does not remove it.
    limit ??= subjects.flatMap((subject) => subject.sites).length + subjects.length + 3;
    if (
      spec.syntaxError() ||
      (revision.tests.length === 0 || !chosen) &&
        reasons.filter((each) => each === reason).length > limit
    ) {
      throw new FileError(
        `No safe edit was found, so the spec is left as it is. By hand, mend this: ${reason}.`,
        { path },
      );
    }
    const moved = (at: number): number => offsetAfter(at, round.edits);
    reasons.push(...new Set(revision.reasons));
    tests.push(...revision.tests);
    notes = [...notes, ...revision.notes].map((note) => ({ ...note, at: moved(note.at) }));
    ranges = ranges?.map(({ start, end }) => ({ start: moved(start - 1) + 1, end: moved(end) }));
    usesHelper ||= round.usesHelper;
  }
}
