import { FileError } from "../../../errors.ts";
import type { SpecPlan, Test } from "../../../plan/spec_plan.ts";
import type { CodeStyle } from "../../../workspace/project.ts";
import { helperExport, type SpecTarget } from "../../print/printer.ts";
import { type Piece, piecesOf, titlesAround, within } from "../../record/pieces.ts";
import { recordRanges, type SpecRecord } from "../../record/record_comment.ts";
import { MAKING, marksOf, WHOLE } from "../../record/source_marks.ts";
import { casesOf } from "../../record/test_cases.ts";
import type { Origins } from "../read/origins.ts";
import { SpecFile } from "../read/spec_file.ts";
import { classChain } from "../read/subject_source.ts";
import { type Edit, offsetAfter } from "../write/edits.ts";
import type { Rounds } from "../write/rounds.ts";
import { counterpartsOf, declaredBy } from "./counterparts.ts";
import { lackingImports, movedModules, staleImports } from "./mend_imports.ts";
import { Merge, type Remark } from "./merge.ts";
import { mergeSetUp, replacedLines, type SetUps } from "./merge_set_up.ts";
import { mergeTests, type Terms } from "./merge_tests.ts";
import {
  doublesIn,
  findRenames,
  renamed,
  withStoredFunctions,
  withStoredNames,
} from "./renames.ts";
import { makersInUse, parted } from "./parting.ts";
import { recordAfter, recordEdits } from "./restamp.ts";
import { spliceEdits } from "./splice.ts";
import { isKept, keptValues, withOwnDefaults } from "./stored_data.ts";
import { type Fault, type Render, StoredSpec } from "./stored_spec.ts";

export interface Upkeep extends Terms {
  readonly target: SpecTarget;
  readonly origins: Origins;
  readonly style: CodeStyle;
  readonly render: Render;
  /** The type errors of the stored text. */
  readonly faults: readonly Fault[];
}

/** What maintaining a spec comes to. Offsets are those of the stored text. */
export interface Maintained {
  readonly reasons: readonly Remark[];
  readonly changes: readonly Remark[];
  readonly warnings: readonly Remark[];
  /** The planned tests that it has gained. */
  readonly tests: readonly Test[];
  readonly usesHelper: boolean;
  /** The ranges of the new text that a person wrote. Empty if they cannot have fallen behind. */
  readonly theirs: readonly { readonly start: number; readonly end: number }[];
}

/**
 * Brings our pieces of a spec of format 2 in step, by a merge with the spec that would be written
 * today. It works on the pieces of the two texts, and so knows nothing of styles.
 *
 * @throws {FileError} if the spec does not parse.
 */
export async function maintain(
  found: SpecFile,
  record: SpecRecord,
  plan: SpecPlan,
  rounds: Rounds,
  upkeep: Upkeep,
): Promise<Maintained> {
  const { path, text } = found;
  const { origins } = upkeep;
  const remarks: Remark[] = [];
  const apply = (edits: readonly Edit[]): SpecFile =>
    new SpecFile(path, rounds.apply(edits), origins);
  const ranges = recordRanges(text);
  const isMerged = ranges.length > 1 || /[<>]{7}/.test(text.slice(ranges[0].at, ranges[0].end));
  if (isMerged) remarks.push({ at: ranges[0].at, message: "a merge has left two records" });
  const original = isMerged ? apply(recordEdits(text, record)) : found;
  const fault = original.syntaxError();
  if (fault) throw fault;
  const faults = upkeep.faults.map((each) => ({ ...each, at: rounds.after(each.at) }));
  let stored = new StoredSpec(original, record, marksOf(plan, origins), faults);
  const fails = [...stored.ours.tests.keys()].flatMap(casesOf)
    .some(({ piece, title }) => upkeep.passes([...titlesAround(piece), title]) === false);
  if (stored.isInStep && !fails && !upkeep.restore && !isMerged) {
    return { reasons: [], changes: [], warnings: [], tests: [], usesHelper: false, theirs: [] };
  }

  const makers = makersInUse(stored);
  const render: Render = (each) => upkeep.render(each, makers);
  const first = piecesOf((await render(plan)).file);
  for (const isSubject of [true, false]) {
    const renames = findRenames(stored, first, isSubject);
    if (renames.length === 0) continue;
    for (const { suite, from, to } of renames) {
      remarks.push({ at: rounds.before(suite.node.getStart()), message: `${from} is now ${to}` });
    }
    const next = renamed(stored, renames);
    rounds.apply(next.edits);
    stored = next.stored;
  }
  const named = withStoredNames(plan, stored, first);
  const apart = parted(stored, first);
  rounds.apply(apart.edits);
  stored = apart.stored;
  const { merge, made, edits } = await merged(stored, named, { ...upkeep, render });
  const placed = (list: readonly Remark[]): Remark[] =>
    list.map((each) => ({ ...each, at: rounds.before(each.at) }));
  const [reasons, changes, warnings] = [merge.reasons, merge.changes, merge.warnings].map(placed);
  const since = rounds.all.length;
  let spec = apply(edits);
  spec = apply(movedModules(spec, made));
  spec = apply(staleImports(spec, original, made, faults));
  spec = apply(lackingImports(spec, made, upkeep.style));
  if (spec.syntaxError()) {
    throw new FileError(
      "No safe edit was found, so the spec is left as it is. Please report this.",
      { path },
    );
  }
  if (rounds.all.length > since && reasons.length === 0) {
    reasons.push({
      at: upkeep.faults[0]?.at ?? 0,
      message: "an import has to follow a file that has moved",
    });
  }
  // Tests that outlast a change are recorded as in step, or each later version would judge them anew.
  const hasHeld = !upkeep.essential &&
    stored.topics.some(({ changed, key }) => changed && !merge.pending.has(key));
  if (rounds.all.length > 0 || hasHeld) {
    rounds.apply(recordEdits(spec.text, recordAfter(spec, stored, merge, upkeep.verified)));
  }
  const moved = (offset: number): number => rounds.all.slice(since).reduce(offsetAfter, offset);
  return {
    usesHelper: spec.imports.some(({ declaration: { name }, exported }) =>
      spec.names(name, helperExport(upkeep.target, exported))
    ),
    reasons: [...remarks, ...reasons],
    changes,
    warnings,
    tests: plannedAs([...merge.taken.keys()], plan),
    theirs: [...stored.theirs, ...merge.outlived].filter(({ body }) => !body).map((
      { node, end },
    ) => ({
      start: moved(node.getStart() + 1),
      end: moved(end - 1),
    })),
  };
}

async function merged(
  stored: StoredSpec,
  plan: SpecPlan,
  upkeep: Upkeep,
): Promise<{ merge: Merge; made: SpecFile; edits: Edit[] }> {
  const { style, accept, origins } = upkeep;
  const render: Render = async (each) => withStoredFunctions(await upkeep.render(each), stored);
  const planned = await render(plan);
  const plain = piecesOf(planned.file);
  const asPlanned = new Set(within(plain).map(({ hash }) => hash));
  const isFree = accept && stored.pieces.filter(({ kind }) => kind === "test").every((test) => {
    const key = stored.ours.tests.get(test);
    return key !== undefined && (asPlanned.has(test.hash) || stored.topic(key)?.changed !== false);
  });
  const differing = keptValues(stored, counterpartsOf(stored, plain), plan, isFree);
  const made = differing.length === 0 ? planned : await render(withOwnDefaults(plan, differing));
  const fresh = made === planned ? plain : piecesOf(made.file);
  const counterparts = counterpartsOf(stored, fresh);
  const kept = keptValues(stored, counterparts, plan, isFree);
  const words = new Set(
    [
      origins.file(plan.sourcePath),
      ...plan.subjects.flatMap(({ outline }) =>
        classChain(origins, stored.spec.origin(outline.reference))
      ),
    ]
      .flatMap((node) => node?.getText().split(/[^\w$]+/) ?? []),
  );
  const mentions = (word: string): boolean => words.has(word);
  const setUps: SetUps = { stored, fresh, counterparts, kept, style, mentions };
  const replaced = replacedLines(setUps);
  const declared = new Set(within(fresh).flatMap(declaredBy));
  const conflicts = differing.filter((each) => each.conflicts);
  const merge = new Merge();
  mergeTests(stored, fresh, upkeep, {
    reaches: replaced.length > 0 ||
      stored.topics.some(({ name, changed }) => changed && name === MAKING),
    goneDoubles: new Set([...doublesIn(stored.root).keys()].filter((name) => !declared.has(name))),
    mentions,
    isOptional: (test) =>
      plannedAs([test], plan).filter(({ optional }) => optional).length === casesOf(test).length,
    isAsPlanned: ({ hash }, { subject, name, changed }) =>
      asPlanned.has(hash) && (!changed ||
        !plan.subjects.find(({ outline }) => outline.name === subject)!.tests
          .filter(({ member }) => name === WHOLE || member === name).flatMap(({ relies }) => relies)
          .some((relied) => conflicts.some((value) => isKept(value, relied)))),
  }, merge);
  mergeSetUp(setUps, merge);
  return { merge, made, edits: spliceEdits(stored.root, fresh, counterparts, merge, style) };
}

function plannedAs(pieces: readonly Piece[], { subjects }: SpecPlan): Test[] {
  return pieces.filter(({ kind }) => kind === "test").flatMap(casesOf).flatMap(
    ({ piece, title }) => {
      const [subject, ...around] = titlesAround(piece);
      const whole = [...around, title].join(" ");
      return subjects.find(({ outline }) => outline.name === subject)?.tests
        .find((test) => whole === test.title || whole === `${test.title} (${test.todo})`) ?? [];
    },
  );
}
