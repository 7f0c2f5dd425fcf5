import { TemplateSyntaxError } from "./template_errors.ts";

/** A stretch of a content template: text to print, or the inside of a tag. */
export interface TemplatePart {
  readonly kind: "text" | "code" | "raw" | "escaped" | "comment";
  readonly body: string;
  /** The line on which it starts. */
  readonly line: number;
}

const TAG = /<%%|<%([=\-#_]?)([\s\S]*?)([-_]?)%>|<%/g;
const KINDS: Readonly<Record<string, TemplatePart["kind"]>> = {
  "=": "raw",
  "-": "escaped",
  "#": "comment",
};

/** Splits a template at its tags, less the white space that `-%>`, `<%_` and `_%>` trim. */
export function templateParts(text: string, path: string): TemplatePart[] {
  const parts: TemplatePart[] = [];
  let position = 0;
  let line = 1;
  let trim = "";
  const addText = (end: number, opener = ""): void => {
    const source = text.slice(position, end);
    let body = source.replaceAll("%%>", "%>");
    if (trim === "_") body = body.replace(/^[ \t]+/, "");
    if (opener === "_") body = body.replace(/(?<![ \t])[ \t]+$/, "");
    if (trim !== "") body = body.replace(/^\n/, "");
    if (body !== "") parts.push({ kind: "text", body, line });
    line += countLineBreaks(source);
  };

  for (const { 0: tag, 1: opener, 2: body, 3: closer, index } of text.matchAll(TAG)) {
    addText(index, opener);
    if (tag === "<%") {
      throw new TemplateSyntaxError('This "<%" has no "%>". To print "<%", write "<%%".', {
        path,
        line,
      });
    }
    if (tag === "<%%") parts.push({ kind: "text", body: "<%", line });
    else parts.push({ kind: KINDS[opener] ?? "code", body, line });
    line += countLineBreaks(tag);
    position = index + tag.length;
    trim = closer ?? "";
  }
  addText(text.length);
  return parts;
}

/** How many lines the text ends. */
export function countLineBreaks(text: string): number {
  return text.split("\n").length - 1;
}
