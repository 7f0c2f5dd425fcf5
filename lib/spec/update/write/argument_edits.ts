import type ts from "typescript";
import type { Doc } from "../../print/doc.ts";
import type { Edits } from "./edits.ts";

/** `added` has a hole for each argument that is there already. */
export function insertArguments(
  edits: Edits,
  args: ts.NodeArray<ts.Expression>,
  added: readonly (Doc | undefined)[],
): void {
  const groups: Doc[][] = [[]];
  for (const doc of added) {
    if (doc === undefined) groups.push([]);
    else groups.at(-1)!.push(doc);
  }
  groups.forEach((docs, index) => docs.length > 0 && edits.addAmong(args, docs, index));
}

/**
 * Puts texts in the places of the arguments at `kept`, or of the first ones, and takes the other
 * arguments out. Comments between them stay.
 */
export function rewriteArguments(
  edits: Edits,
  args: ts.NodeArray<ts.Expression>,
  texts: readonly string[],
  kept: readonly number[] = [...texts.keys()],
): void {
  const { text } = edits.file;
  const last = Math.max(-1, ...kept);
  const isBroken = text.slice(args.pos, args[0].getStart()).includes("\n");
  args.forEach((arg, index) => {
    const start = arg.getStart();
    const next = args[index + 1];
    const comma = next ? next.pos - 1 : args.hasTrailingComma ? args.end - 1 : undefined;
    if (kept.includes(index)) {
      const wanted = texts[kept.indexOf(index)];
      if (wanted !== arg.getText()) edits.replace(start, arg.end, wanted);
      if (index === last && next && !args.hasTrailingComma) edits.replace(comma!, comma! + 1, "");
      return;
    }
    // The space before it goes too, unless a comment is in it or follows on its line.
    const hasComment = text.slice(arg.pos, start).trim() !== "" ||
      /^[ \t]*\/[/*]/.test(text.slice(comma === undefined ? arg.end : comma + 1));
    const isLeading = !isBroken && kept.every((other) => other > index);
    edits.replace(hasComment || isLeading ? start : arg.pos, arg.end, "");
    if (comma === undefined) return;
    edits.replace(comma, comma + (isLeading ? /^, */.exec(text.slice(comma))![0].length : 1), "");
  });
  if (texts.length > args.length) edits.addAmong(args, texts.slice(args.length), args.length);
}
