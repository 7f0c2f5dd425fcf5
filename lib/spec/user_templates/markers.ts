import { TemplateSyntaxError } from "../../templating/template_errors.ts";
import { countLineBreaks } from "../../templating/template_parts.ts";

/** A `scuri:template:<label>:<template>` comment. */
export interface UpdateTemplate {
  /** As written, without the suffix that turns de-duplication off. */
  readonly label: string;
  readonly deduplicates: boolean;
  readonly body: string;
  /** The file that holds it, and the line on which its body starts. */
  readonly path: string;
  readonly line: number;
}

const OPENING = String.raw`(?:\/\/[ \t]*|\/\*[\s*]*)scuri:template:`;
const TAG = String.raw`<%%|<%[^]*?%>`;
const SKIP_SUFFIX = /-skip-?dedupe$/i;

/** The label of a `// scuri:<label>` comment, in the form in which labels are compared. */
export function markerLabel(comment: string): string | undefined {
  const label = /^\/\/[ \t]*scuri:([^\s:]+)(?:\s|$)/i.exec(comment)?.[1];
  return label?.replace(SKIP_SUFFIX, "").toLowerCase();
}

/** Reads one whole comment, which starts on `line`. Most comments are no update template. */
export function updateTemplateOf(
  comment: string,
  path: string,
  line: number,
): UpdateTemplate | undefined {
  const opening = new RegExp(`^${OPENING}`, "i").exec(comment)?.[0];
  if (opening === undefined) return undefined;
  const inside = comment.slice(opening.length, comment.startsWith("/*") ? -2 : undefined);
  const label = /^([^\s:]+):/.exec(inside)?.[1];
  if (label === undefined) {
    const form = "scuri:template:<label>:<template>";
    throw new TemplateSyntaxError(`An update template needs a label, as in ${form}.`, {
      path,
      line,
    });
  }
  return {
    label: label.replace(SKIP_SUFFIX, ""),
    deduplicates: !SKIP_SUFFIX.test(label),
    body: inside.slice(label.length + 1).replaceAll("\r\n", "\n"),
    path,
    line: line + countLineBreaks(opening),
  };
}

/**
 * Takes the update templates out of a template file. Each leaves an empty tag of as many lines, so
 * that errors in `rest` still name the right line. What is inside a tag is never a comment's edge.
 */
export function cutUpdateTemplates(
  template: string,
  path: string,
): { readonly rest: string; readonly updates: UpdateTemplate[] } {
  const text = template.replace(/\r\n?/g, "\n");
  const updates: UpdateTemplate[] = [];
  const next = new RegExp(`${TAG}|(${OPENING})`, "gi");
  let rest = "";
  let position = 0;
  for (let found = next.exec(text); found !== null; found = next.exec(text)) {
    if (found[1] === undefined) continue;
    const line = countLineBreaks(text.slice(0, found.index)) + 1;
    const end = commentEnd(text, next.lastIndex, found[1].startsWith("/*"));
    if (end === undefined) {
      throw new TemplateSyntaxError('This update template has no "*/".', { path, line });
    }
    updates.push(updateTemplateOf(text.slice(found.index, end), path, line)!);
    const [from, to] = withOwnLines(text, found.index, end);
    rest += text.slice(position, from) + blankTag(countLineBreaks(text.slice(from, to)));
    position = next.lastIndex = to;
  }
  return { rest: rest + text.slice(position), updates };
}

/** A tag that prints nothing and spans `lineBreaks`. */
export function blankTag(lineBreaks: number): string {
  return `<%#${"\n".repeat(lineBreaks)}%>`;
}

function commentEnd(text: string, from: number, isBlock: boolean): number | undefined {
  if (!isBlock) return from + text.slice(from).search(/\n|$/);
  const next = new RegExp(`${TAG}|(\\*/)`, "g");
  next.lastIndex = from;
  for (let found = next.exec(text); found !== null; found = next.exec(text)) {
    if (found[1] !== undefined) return next.lastIndex;
  }
  return undefined;
}

/** Widens a range to its whole lines, if nothing else is on them. */
function withOwnLines(text: string, start: number, end: number): [number, number] {
  const lineStart = text.slice(0, start).lastIndexOf("\n") + 1;
  const after = /^[ \t]*(?:\n|$)/.exec(text.slice(end))?.[0];
  const isAlone = after !== undefined && text.slice(lineStart, start).trim() === "";
  return isAlone ? [lineStart, end + after.length] : [start, end];
}
