import type { Edit, Span } from "./findings.ts";

/** An item of a comma-separated list, with the offset of the comma after it. */
export interface ListItem extends Span {
  readonly comma?: number;
}

/** Removes a span, and its lines too when nothing else is on them. */
export function removeWithLine(text: string, span: Span): Edit {
  const { start, end } = padded(text, span);
  const lineEnd = /^(\r\n|\r|\n)/.exec(text.slice(end, end + 2));
  return lineEnd !== null && startsLine(text, start)
    ? { start, end: end + lineEnd[0].length, text: "" }
    : { start: span.start, end: span.end, text: "" };
}

/** Removes some items of a list with their commas. The comments between items stay. */
export function removeItems<Item extends ListItem>(
  text: string,
  items: readonly Item[],
  isRemoved: (item: Item) => boolean,
): Edit[] {
  const kept = items.filter((item) => !isRemoved(item));
  const edits = items.filter(isRemoved).flatMap((item): Edit[] => {
    const comma = item.comma === undefined ? [] : [{ start: item.comma, end: item.comma + 1 }];
    const adjoins = item.comma !== undefined && text.slice(item.end, item.comma).trim() === "";
    const span = { start: item.start, end: adjoins ? comma[0].end : item.end };
    const wide = padded(text, span);
    const leads = kept.length === 0 || item.start < kept[0].start || startsLine(text, wide.start);
    const withLine = removeWithLine(text, span);
    const removal = withLine.end > span.end
      ? withLine
      : { start: leads ? span.start : wide.start, end: leads ? wide.end : span.end };
    return [removal, ...comma].map((each) => ({ ...each, text: "" }));
  });
  // A list that did not end in a comma must not start to.
  const dangling = items.at(-1)?.comma === undefined ? kept.at(-1)?.comma : undefined;
  if (dangling !== undefined) edits.push({ start: dangling, end: dangling + 1, text: "" });
  return edits;
}

function padded(text: string, { start, end }: Span): Span {
  while (text[start - 1] === " " || text[start - 1] === "\t") start--;
  while (text[end] === " " || text[end] === "\t") end++;
  return { start, end };
}

function startsLine(text: string, offset: number): boolean {
  return offset === 0 || text[offset - 1] === "\n" || text[offset - 1] === "\r";
}
