import type ts from "typescript";
import { countLineBreaks } from "../../templating/template_parts.ts";
import { parse } from "../update/read/origins.ts";
import { duplicateLines, duplicatesIn, holdsEntries } from "./duplicates.ts";
import { markerLabel, type UpdateTemplate, updateTemplateOf } from "./markers.ts";
import { commentsOf, type Range, syntaxErrors, tokensOf } from "./script.ts";

/** Text to add at an offset. In a list, each offset counts the insertions before it. */
export interface Insertion {
  readonly index: number;
  readonly text: string;
}

export function inserted(text: string, insertions: readonly Insertion[]): string {
  return insertions.reduce(
    (whole, { index, text }) => whole.slice(0, index) + text + whole.slice(index),
    text,
  );
}

/** The update templates that a spec holds in its comments. */
export function updateTemplatesIn(file: ts.SourceFile): UpdateTemplate[] {
  if (!/scuri:template:/i.test(file.text)) return [];
  return commentsOf(file).flatMap(({ pos, end }) => {
    const line = countLineBreaks(file.text.slice(0, pos)) + 1;
    return updateTemplateOf(file.text.slice(pos, end), file.fileName, line) ?? [];
  });
}

/** The offset of the first marker with this label. */
export function findMarker(file: ts.SourceFile, label: string): number | undefined {
  return commentsOf(file)
    .find(({ pos, end }) => markerLabel(file.text.slice(pos, end)) === label.toLowerCase())?.pos;
}

/** What puts an update template's output just before the marker at `index`. */
export function insertionsAt(
  file: ts.SourceFile,
  index: number,
  output: string,
  deduplicates: boolean,
): Insertion[] {
  const code = dedented(output.replaceAll("\r\n", "\n"));
  if (code === "") return [];
  const attempt = (
    repair: Insertion[],
  ): { file: ts.SourceFile; added: Range; repair: Insertion[] } => {
    const pos = index + repair.length;
    const text = inserted(file.text, [...repair, { index: pos, text: `${code}\n` }]);
    return {
      file: parse(file.fileName, text),
      added: { pos, end: pos + code.length },
      repair,
    };
  };
  const parses = (tried: ts.SourceFile): boolean =>
    syntaxErrors(tried).length <= syntaxErrors(file).length;

  // A formatter may have taken the comma from what was the last entry of a list.
  const previous = tokensOf(file).findLast(({ end }) => end <= index);
  const fitting = [attempt([])].flatMap((plain) =>
    parses(plain.file) || !previous ? [plain] : [attempt([{ index: previous.end, text: "," }])]
  ).find((tried) => parses(tried.file));

  let duplicates: readonly Range[] = [];
  if (deduplicates && fitting && holdsEntries(fitting.file, fitting.added)) {
    const offset = fitting.added.pos;
    duplicates = duplicatesIn(fitting.file, fitting.added)
      .map(({ pos, end }) => ({ pos: pos - offset, end: end - offset }));
  } else if (deduplicates) duplicates = duplicateLines(code, file.text);
  const lines = without(code, duplicates);
  if (lines.length === 0) return [];

  const repair = fitting?.repair ?? [];
  const margin = /^[ \t]*/.exec(file.text.slice(file.text.lastIndexOf("\n", index) + 1))?.[0] ?? "";
  const lineEnd = /\r?\n/.exec(file.text.slice(index))?.[0] ?? /\r?\n/.exec(file.text)?.[0] ?? "\n";
  const gap = /\n[ \t]*\r?\n[ \t]*$/.test(output) ? [""] : [];
  const body = [...lines, ...gap].map((line, row) =>
    row === 0 || line === "" ? line : margin + line
  );
  return [...repair, { index: index + repair.length, text: body.join(lineEnd) + lineEnd + margin }];
}

/** Output without blank ends, and without the margin that it had in its comment. */
function dedented(output: string): string {
  const [first, ...others] = output.split("\n");
  const margins = others.filter((line) => line.trim() !== "").map((line) => line.search(/\S/));
  const margin = Math.min(...margins);
  return [first, ...others.map((line) => line.slice(margin))].join("\n").trim();
}

/** The lines of `code` less the ranges. A line that this empties goes, with the blanks after it. */
function without(code: string, ranges: readonly Range[]): string[] {
  const rest = ranges.reduceRight((text, { pos, end }) => {
    const [before, after] = [text.slice(0, pos), text.slice(end).replace(/^[ \t]+/, "")];
    const isAlone = /(?:^|\n)[ \t]*$/.test(before) && /^(?:\n|$)/.test(after);
    return isAlone ? before.replace(/[ \t]+$/, "") + after.replace(/^\s*\n/, "") : before + after;
  }, code).trim();
  return rest === "" ? [] : rest.split("\n").map((line) => line.trimEnd());
}
