import ts from "typescript";
import type { CodeStyle } from "../../../workspace/project.ts";
import { type Piece, within } from "../../record/pieces.ts";
import { nodesOf } from "../read/syntax.ts";
import { applyEdits, type Edit } from "../write/edits.ts";
import type { Merge } from "./merge.ts";

/** The edits of a stored spec that carry out a merge. New pieces go where a new spec has them. */
export function spliceEdits(
  root: Piece,
  fresh: Piece,
  counterparts: ReadonlyMap<Piece, Piece>,
  merge: Merge,
  style: CodeStyle,
): Edit[] {
  const { text } = root.node.getSourceFile();
  const { lineEnd } = style;
  const edits: Edit[] = [];
  const heirs = new Map(
    [...merge.taken].flatMap(([made, old]) => old ? [[old, made] as const] : []),
  );
  // A second new test for one old one goes in as an addition.
  const isHeir = (made: Piece): boolean => heirs.get(merge.taken.get(made)!) === made;
  const comes = (made: Piece): boolean =>
    !counterparts.has(made) && !isHeir(made) &&
    (merge.taken.has(made) || made.children.some(comes));
  const isGone = (old: Piece): boolean => merge.removed.has(old) && !heirs.has(old);
  const copy = (made: Piece, margin: string): string => {
    const source = made.node.getSourceFile().text;
    const left = merge.taken.has(made) && (isHeir(made) || made.children.length === 0)
      ? []
      : leftOut(made, comes);
    const own = [
      ...[made, ...within(made)].flatMap((each) => merge.touches.get(each) ?? []),
      ...left,
    ];
    const moved = own.map((edit) => ({ ...edit, at: edit.at - made.start })).sort((a, b) =>
      a.at - b.at
    );
    const code = applyEdits(source.slice(made.start, made.end), moved);
    const comma = ts.isObjectLiteralElement(made.node) && !code.endsWith(",") ? "," : "";
    const hasLongText = nodesOf(made.node).some((each) =>
      ts.isTemplateLiteralToken(each) && each.text.includes("\n")
    );
    const from = marginAt(source, made.start);
    return code.split(/\r?\n/).map((line, index) =>
      index > 0 && line !== "" && !hasLongText && line.startsWith(from)
        ? margin + line.slice(from.length)
        : line
    ).join(lineEnd) + comma;
  };

  const visit = (old: Piece): void => {
    edits.push(...merge.touches.get(old) ?? []);
    edits.push(...removals(old, isGone));
    for (const child of old.children.filter((each) => !isGone(each))) {
      const heir = heirs.get(child);
      if (!heir) visit(child);
      else {edits.push({
          at: child.start,
          removes: child.end - child.start,
          text: copy(heir, marginAt(text, child.start)),
        });}
    }
  };
  visit(root);

  const byHash = new Map(
    within(root).filter(({ kind }) => kind === "test").map((test) => [test.hash, test]),
  );
  for (const made of [fresh, ...within(fresh)]) {
    const holder = counterparts.get(made);
    if (!holder?.body || heirs.has(holder)) continue;
    const staying = holder.children.filter((each) => !isGone(each));
    const placeOf = (each: Piece): Piece | undefined => {
      const old = counterparts.get(each) ?? merge.taken.get(each) ?? byHash.get(each.hash);
      return old && staying.includes(old) ? old : undefined;
    };
    const source = made.node.getSourceFile().text;
    let isFirst = true;
    for (const [index, child] of made.children.entries()) {
      if (!comes(child)) continue;
      const earlier = made.children.slice(0, index).map(placeOf).filter((each) =>
        each !== undefined
      );
      const isTest = (each: Piece): boolean => each.kind === "test" || each.kind === "suite";
      const lastOfItsKind = isTest(child) && earlier.every((each) => !isTest(each)) && index > 0
        ? staying.findLast((each) => each.kind === child.kind) ??
          staying.findLast((each) => !isTest(each) && holder !== root)
        : undefined;
      const anchor = lastOfItsKind ?? staying.findLast((each) => earlier.includes(each));
      const neighbour = anchor ?? staying[0] ?? holder.children[0];
      const margin = neighbour
        ? marginAt(text, neighbour.start)
        : holder === root
        ? ""
        : marginAt(text, holder.start) + style.indent;
      const gap = (after: number): string => {
        const [a, b] = [made.children[after], made.children[after + 1]];
        const isApart = a && b ? /\n\s*\n/.test(source.slice(a.end, b.start)) : isTest(child);
        return (isApart ? lineEnd : "") + lineEnd + margin;
      };
      const code = copy(child, margin);
      if (anchor) {
        const lacksComma = ts.isObjectLiteralElement(anchor.node) && !heirs.has(anchor) &&
          !/^\s*,/.test(text.slice(anchor.node.end));
        if (lacksComma && !edits.some((each) => each.at === anchor.node.end && each.text === ",")) {
          edits.push({ at: anchor.node.end, removes: 0, text: "," });
        }
        edits.push({ at: anchor.end, removes: 0, text: gap(index - 1) + code });
      } else if (staying.length > 0) {
        edits.push({ at: staying[0].start, removes: 0, text: code + gap(index) });
      } else {
        const last = holder === root
          ? root.node.getSourceFile().statements.findLast(ts.isImportDeclaration)
          : undefined;
        const at = holder.children[0]
          ? gapStart(text, holder.children[0].start)
          : last?.end ?? holder.body.getStart() + 1;
        edits.push({
          at,
          removes: 0,
          text: (isFirst && holder !== root ? lineEnd + margin : gap(index - 1)) + code,
        });
      }
      isFirst = false;
    }
  }
  // At one offset, what is inserted comes before what is replaced.
  return edits.sort((a, b) => a.at - b.at || Math.sign(a.removes) - Math.sign(b.removes));
}

/** Takes out of a new suite or holder the pieces that do not come with it. */
function leftOut(made: Piece, comes: (piece: Piece) => boolean): Edit[] {
  return [
    ...removals(made, (child) => !comes(child)),
    ...made.children.filter(comes).flatMap((child) => leftOut(child, comes)),
  ];
}

/** Removes each run of pieces with the space on one side. An empty line beside it stays one. */
export function removals(
  { children, node, parent }: Piece,
  goes: (piece: Piece) => boolean,
): Edit[] {
  const { text } = node.getSourceFile();
  return children.flatMap((piece, index): Edit[] => {
    if (!goes(piece)) return [];
    const start = gapStart(text, piece.start);
    const next = children[index + 1];
    const isLeading = parent !== undefined && children.slice(0, index).every(goes) &&
      children.slice(index).some((each) => !goes(each));
    if (isLeading && next && text.slice(piece.end, next.start).trim() === "") {
      return [{ at: piece.start, removes: next.start - piece.start, text: "" }];
    }
    const isApart = (from: number, to: number): boolean => /\n\s*\n/.test(text.slice(from, to));
    const first = children.findLastIndex((each, at) => at < index && !goes(each)) + 1;
    const opening = gapStart(text, children[first].start);
    const keepsGap = next && !goes(next) && isApart(opening, children[first].start) &&
      !isApart(piece.end, next.start);
    return [{
      at: start,
      removes: piece.end - start,
      text: keepsGap ? /\r?\n/.exec(text)![0] : "",
    }];
  });
}

function gapStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && /\s/.test(text[start - 1])) start--;
  return start;
}

function marginAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf("\n", offset - 1) + 1, offset))![0];
}
