/** What happens when a set-up changes its shape, and stops making something that tests have used. */
import { looseComments, type Piece, within } from "../../record/pieces.ts";
import { SpecFile } from "../read/spec_file.ts";
import { applyEdits, type Edit } from "../write/edits.ts";
import { counterpartsOf, declaredBy, usedBy, variableOf } from "./counterparts.ts";
import { doublesIn } from "./renames.ts";
import { removals } from "./splice.ts";
import { type Fault, StoredSpec } from "./stored_spec.ts";

const MAKERS = ["build", "create", "mount"];

/** The functions of the stored set-up by which a person's code comes by the subject. */
export function makersInUse(stored: StoredSpec): string[] {
  const declared = stored.pieces.filter((piece) => piece.kind !== "test").flatMap(declaredBy);
  const used = stored.theirs.flatMap(usedBy);
  return MAKERS.filter((name) =>
    [name, `.${name}`].some((each) => declared.includes(each) && used.includes(each))
  );
}

/**
 * Marks as broken our tests that use a variable which a new `beforeEach` does not fill, such as the
 * subject once each test has to make it. If a person's code uses one, their tests keep a `describe`
 * with the old set-up, and ours move to a new one before it.
 */
export function parted(stored: StoredSpec, fresh: Piece): { edits: Edit[]; stored: StoredSpec } {
  const { spec, record, marks } = stored;
  const doubles = doublesIn(stored.root);
  const broken = new Set(
    stored.pieces.filter((each) => !each.body && stored.isBroken(each)).map(({ hash }) => hash),
  );
  const edits: Edit[] = [];
  let isLosing = false;
  for (const [made, suite] of counterpartsOf(stored, fresh)) {
    if (made.parent !== fresh || made.kind !== "suite") continue;
    const declared = made.children.flatMap(declaredBy);
    const lost = suite.children.flatMap(({ children, kind }) => kind === "holder" ? children : [])
      .filter((line) => stored.isOurs(line) && line.key === `${variableOf(line)} =`)
      .filter(({ node }) =>
        /\bTestBed\b|\bfixture\b|\.get\(/.test(node.getText()) ||
        node.getText().includes(`new ${made.title}`)
      )
      .map((line) => variableOf(line)!).filter((name) =>
        !declared.includes(name) && !doubles.has(name)
      );
    const needsOld = (piece: Piece): boolean => usedBy(piece).some((name) => lost.includes(name));
    const inner = within(suite);
    const ours = inner.filter((each) => stored.ours.tests.has(each));
    for (const { hash } of ours.filter(needsOld)) broken.add(hash);
    isLosing ||= lost.length > 0;
    const theirs = inner.filter((each) => each.kind !== "suite" && !stored.isOurs(each));
    if (!theirs.some(needsOld)) continue;
    const staying = theirs.filter((each) => each.kind === "test" || needsOld(each));
    edits.push(...twoSuites(suite, staying, ours));
  }
  if (!isLosing) return { edits, stored };
  const after = new SpecFile(spec.path, applyEdits(spec.text, edits), spec.origins);
  const plain = new StoredSpec(after, record, marks, []);
  const start = edits[0]?.at ?? Infinity;
  const faults: Fault[] = [
    ...stored.faults.filter(({ at }) => at < start),
    ...plain.pieces.filter(({ hash, body }) => !body && broken.has(hash))
      .map(({ node }) => ({ at: node.getStart(), message: "" })),
  ];
  return { edits, stored: new StoredSpec(after, record, marks, faults) };
}

/** Puts a copy of a suite without `theirs` before it, and takes `ours` out of the suite itself. */
function twoSuites(suite: Piece, theirs: readonly Piece[], ours: readonly Piece[]): Edit[] {
  const { text } = suite.node.getSourceFile();
  const start = suite.node.getStart();
  const copy = applyEdits(
    text.slice(start, suite.node.end),
    without(suite, theirs, true).map((edit) => ({ ...edit, at: edit.at - start })),
  );
  const gap = /\r?\n/.exec(text)![0].repeat(2);
  return [{ at: suite.start, removes: 0, text: copy + gap }, ...without(suite, ours, false)];
}

/** Removes pieces, and what they leave empty. Only a copy may lose a comment that way. */
function without(suite: Piece, pieces: readonly Piece[], isCopy: boolean): Edit[] {
  const goes = (piece: Piece): boolean =>
    pieces.includes(piece) ||
    (piece.children.length > 0 && piece.children.every(goes) &&
      (isCopy || looseComments(piece).length === 0));
  const visit = (piece: Piece): Edit[] => [
    ...removals(piece, goes),
    ...piece.children.filter((each) => !goes(each)).flatMap(visit),
  ];
  return visit(suite).sort((a, b) => a.at - b.at);
}
