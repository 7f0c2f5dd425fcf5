import ts from "typescript";
import type { CodeStyle } from "../../../workspace/project.ts";
import { isSetUp, topicKey } from "../../record/ownership.ts";
import { looseComments, type Piece, titlesAround, within } from "../../record/pieces.ts";
import { WHOLE } from "../../record/source_marks.ts";
import { casesOf } from "../../record/test_cases.ts";
import { declaredBy, isHook, usedBy, variableOf } from "./counterparts.ts";
import type { Merge } from "./merge.ts";
import { ScopedNames } from "./scoped_names.ts";
import { dedented, isSample, type KeptValue, missingFields } from "./stored_data.ts";
import type { StoredSpec } from "./stored_spec.ts";

/** The two set-ups that are merged. */
export interface SetUps {
  readonly stored: StoredSpec;
  readonly fresh: Piece;
  readonly counterparts: ReadonlyMap<Piece, Piece>;
  readonly kept: readonly KeptValue[];
  readonly style: CodeStyle;
  /** Whether the source still has a word. */
  mentions(word: string): boolean;
}

/** Our lines that a new spec has otherwise, each with its new form. */
export function replacedLines({ stored, counterparts, kept }: SetUps): [Piece, Piece][] {
  return [...counterparts].filter(([made, old]) =>
    isSetUp(made) && stored.isOurs(old) && !kept.some((each) => each.old === old) &&
    (made.hash !== old.hash || made.kind !== old.kind) &&
    (made.kind === "holder" || within(old).every((line) => stored.isOurs(line)))
  ).map(([made, old]) => [old, made]);
}

/** Brings our set-up in step, once the tests are settled. Whatever a piece that stays names, stays. */
export function mergeSetUp(setUps: SetUps, merge: Merge): void {
  const { stored, fresh, counterparts, kept, style } = setUps;
  const before = merge.removed.size + merge.taken.size + merge.touches.size;
  for (const [old, made] of replacedLines(setUps)) {
    if (old.body && made.body) {
      const head = made.node.getSourceFile().text.slice(made.start, made.body.getStart());
      merge.touch(old, [{ at: old.start, removes: old.body.getStart() - old.start, text: head }]);
    } else merge.replace(old, made);
  }
  for (const value of kept.filter(({ old }) => stored.isOurs(old))) {
    merge.touch(value.old, missingFields(value, style));
  }
  for (const [made, old] of counterparts) {
    const isReassigned = made.kind === "line" && /^let\b/.test(made.node.getText()) &&
      /^const\b/.test(old.node.getText());
    if (isReassigned && stored.isOurs(old) && !merge.removed.has(old)) {
      merge.touch(old, [{ at: old.node.getStart(), removes: "const".length, text: "let" }]);
    }
  }
  for (const test of merge.taken.keys()) {
    if (test.kind === "test") ownSamples(test, kept, merge, style);
  }

  const matched = new Set(counterparts.values());
  const spare = stored.pieces.filter((piece) =>
    isSetUp(piece) && stored.isOurs(piece) && !matched.has(piece) &&
    !isTaken(piece.parent, merge.removed)
  );
  const offered = within(fresh).filter((piece) =>
    isSetUp(piece) && !counterparts.has(piece) && !isTaken(piece.parent, merge.taken)
  );
  const wanted = wantedOf(setUps, merge, spare, offered);
  for (const piece of spare) if (!wanted.has(piece)) merge.removed.add(piece);
  for (const piece of offered) if (wanted.has(piece)) merge.add(piece);
  const theirs = new Set(stored.theirs.flatMap(usedBy));
  merge.outlived.push(
    ...spare.filter((piece) =>
      declaredBy(piece).some((name) => /^\.?mount$/.test(name) && theirs.has(name))
    )
      .flatMap((piece) => [piece, ...within(piece)]),
  );
  for (const suite of stored.pieces.toReversed()) {
    if (isEmptied(setUps, suite, merge)) merge.removed.add(suite);
  }
  if (merge.removed.size + merge.taken.size + merge.touches.size === before) return;
  const first =
    [...merge.removed, ...merge.touches.keys()].find((each) =>
      isSetUp(each) && stored.isOurs(each)
    ) ??
      stored.pieces.find(({ kind }) => kind === "holder");
  if ([...merge.removed, ...merge.touches.keys(), ...merge.taken.keys()].some(isSetUp)) {
    merge.reasons.push({
      at: first?.node.getStart() ?? 0,
      message: "the set-up has to follow the source",
    });
  }
}

function isTaken(piece: Piece | undefined, chosen: { has(piece: Piece): boolean }): boolean {
  return piece !== undefined && (chosen.has(piece) || isTaken(piece.parent, chosen));
}

/** Of our lines that a new spec lacks, and of its lines that we lack, those that the result needs. */
function wantedOf(
  setUps: SetUps,
  merge: Merge,
  spare: readonly Piece[],
  offered: readonly Piece[],
): Set<Piece> {
  const { stored, fresh, counterparts, mentions } = setUps;
  const open = new Set([...spare, ...offered]);
  const staying = stored.pieces.filter((piece) =>
    !open.has(piece) && !isTaken(piece, merge.removed)
  );
  const settled = [
    ...staying,
    ...[...merge.taken.keys()].flatMap((each) => [each, ...within(each)]),
  ];
  const planned = new Set(within(fresh).map(({ hash }) => hash));
  const hasOthers = staying.some((piece) => piece.kind === "test" && !planned.has(piece.hash));
  const present = new Set(stored.pieces.map(({ hash }) => hash));
  const used = new ScopedNames(counterparts).note(settled, usedBy);
  const declared = new ScopedNames(counterparts).note(settled, declaredBy);
  const optional = new ScopedNames(counterparts).note(open, declaredBy);
  const wanted = new Set<Piece>();

  const isNeeded = (piece: Piece): boolean => {
    const { parent, key, hash } = piece;
    const isOffered = offered.includes(piece);
    const names = declaredBy(piece);
    const isAvailable = (name: string): boolean =>
      name.startsWith(".") || declared.has(name, piece) || !optional.has(name, piece);
    // A holder stays for a person's line in it.
    if (
      !isOffered &&
      piece.children.some((line) => !open.has(line) || (wanted.has(line) && !open.has(piece)))
    ) return true;
    if (open.has(parent!) && !wanted.has(parent!)) return false;
    if (names.some((name) => used.has(name, piece))) return true;
    if (isOffered) {
      // A line that we wrote and that is not there, a person has deleted.
      if (stored.record.lines.includes(hash) && !present.has(hash) && !open.has(parent!)) {
        return false;
      }
      if (names.length > 0) {
        return ts.isShorthandPropertyAssignment(piece.node) || ts.isGetAccessor(piece.node) ||
          key === ".default";
      }
      return parent!.kind === "holder" || counterparts.has(parent!) ||
        within(parent!).some((each) => merge.taken.has(each));
    }
    if (open.has(parent!) && (key === "return" || key === ".default" || isHook(parent!))) {
      return usedBy(piece).every(isAvailable) || key === "return";
    }
    if (names.length > 0 || stored.isBroken(piece)) return false;
    const isOwnLine = (line: Piece): boolean =>
      usedBy(line).every(isAvailable) && !usedBy(line).includes(".inject");
    if (isHook(piece)) return hasOthers && [piece, ...within(piece)].every(isOwnLine);
    const variable = variableOf(piece);
    if (variable === undefined || !isAvailable(variable)) return false;
    if (key === `${variable} =`) return optional.has(variable, piece);
    return hasOthers && mentions(key.split(".").at(-1)!) && !/^fixture\b/.test(key);
  };
  for (let size = -1; size < wanted.size;) {
    size = wanted.size;
    for (const piece of open) {
      if (wanted.has(piece) || !isNeeded(piece)) continue;
      wanted.add(piece);
      used.note([piece], usedBy);
      declared.note([piece], declaredBy);
    }
  }
  return wanted;
}

/** Declares in a new test the shared samples that its suite has with other values. */
function ownSamples(test: Piece, kept: readonly KeptValue[], merge: Merge, style: CodeStyle): void {
  const { body } = casesOf(test)[0];
  const [first] = body && ts.isBlock(body) ? body.statements : [];
  const shared = kept.map(({ made }) => made).filter((made) =>
    isSample(made) && titlesAround(made)[0] === titlesAround(test)[0]
  );
  const names = new Set(usedBy(test));
  const own = shared.toReversed().filter((sample) => {
    if (!declaredBy(sample).some((name) => names.has(name))) return false;
    for (const name of usedBy(sample)) names.add(name);
    return true;
  }).reverse();
  if (!first || own.length === 0) return;
  const { text } = first.getSourceFile();
  const at = first.getStart();
  const gap = style.lineEnd + text.slice(text.lastIndexOf("\n", at) + 1, at);
  merge.touch(test, [{
    at,
    removes: 0,
    text: own.flatMap(({ node }) => dedented(node)).join(gap) + gap,
  }]);
}

/** Whether a `describe` that we wrote has lost all that was in it. */
function isEmptied({ stored, counterparts }: SetUps, suite: Piece, merge: Merge): boolean {
  if (suite.kind !== "suite" || suite.children.length === 0 || looseComments(suite).length > 0) {
    return false;
  }
  if (!/^describe\(\s*['"`]/.test(suite.node.getText())) return false;
  const [subject, member = WHOLE] = [...titlesAround(suite), suite.title!];
  const isNamedByUs = stored.record.topics.some(({ key }) => key === topicKey(subject, member));
  const gains = [...merge.taken].some(([made, old]) =>
    old
      ? within(suite).includes(old)
      : [...ancestors(made)].some((each) => counterparts.get(each) === suite)
  );
  return isNamedByUs && !gains && suite.children.every((child) => merge.removed.has(child));
}

function* ancestors({ parent }: Piece): Generator<Piece> {
  for (let each = parent; each; each = each.parent) yield each;
}
