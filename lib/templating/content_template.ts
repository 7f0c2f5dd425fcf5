// @ts-types="@types/ejs"
import ejs from "ejs";
import { ScuriError } from "../errors.ts";
import { expressionOf, locateSyntaxError } from "./syntax_error.ts";
import { OptionIsNotDefinedError, templateFailure } from "./template_errors.ts";
import { countLineBreaks, type TemplatePart, templateParts } from "./template_parts.ts";

/** A compiled content template. */
export type Template = (data: Readonly<Record<string, unknown>>) => string;

interface Compiled {
  readonly parts: readonly TemplatePart[];
  readonly run: ejs.TemplateFunction;
}

const ENTITIES: Readonly<Record<string, string>> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
  "`": "&#96;",
};

const compiled = new Map<string, Compiled>();

/**
 * Compiles a content template, once for each text. As in schematics, `<%= %>` prints a value as it
 * is, `<%- %>` escapes it for HTML, `<% %>` is code and `<%# %>` is a comment. As in ejs, `-%>`
 * drops the line break after it, `<%_` and `_%>` drop the spaces too, and `<%%` prints `<%`.
 * The template's lines end in `\n`, however it was saved.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { compileTemplate } from "./content_template.ts";
 *
 * const render = compileTemplate("let a: <%= type %>;", "/a.ts.template");
 * strictEqual(render({ type: "Map<string, 'b'>" }), "let a: Map<string, 'b'>;");
 * ```
 */
export function compileTemplate(text: string, templatePath: string): Template {
  const { parts, run } = compiled.get(text) ?? compile(text, templatePath);
  return (data) => {
    const state = { parts, reached: 0 };
    try {
      return run({ ...data, __scuri: state });
    } catch (error) {
      throw explain(error, parts, state.reached, Object.keys(data), templatePath);
    }
  };
}

function compile(text: string, path: string): Compiled {
  const parts = templateParts(text.replace(/^\uFEFF/, "").replaceAll("\r\n", "\n"), path);
  try {
    const run = ejs.compile(toEjs(parts), { compileDebug: false, escape: escapeHtml });
    compiled.set(text, { parts, run });
    return { parts, run };
  } catch (error) {
    throw error instanceof SyntaxError ? locateSyntaxError(parts, path, error) : error;
  }
}

/**
 * The template in the dialect of ejs, which has the two output tags the other way round and cannot
 * take a tag's delimiters in text or in code. Each tag also records that it was reached.
 */
function toEjs(parts: readonly TemplatePart[]): string {
  const live = [...parts.entries()].filter(([, { kind }]) => kind !== "comment");
  const isCode = (position: number): boolean => live[position]?.[1].kind === "code";
  return live.map(([index, { kind, body }], position) => {
    if (kind === "text") return `<%- __scuri.parts[${index}].body %>`;
    const code = body.replaceAll("<%", "<\\x25");
    const mark = `__scuri.reached = ${index}`;
    if (kind !== "code") {
      return `<%${kind === "raw" ? "-" : "="} (${mark}, ${expressionOf(code)}\n) %>`;
    }
    // Neighbours share a tag, since nothing may come between `}` and `else`, or `{` and `case`.
    return `${isCode(position - 1) ? "" : `<% ${mark};`}${code}\n${
      isCode(position + 1) ? "" : "%>"
    }`;
  }).join("");
}

function escapeHtml(value: unknown): string {
  return String(value ?? "").replace(/[&<>"'`]/g, (character) => ENTITIES[character]);
}

function explain(
  error: unknown,
  parts: readonly TemplatePart[],
  reached: number,
  known: readonly string[],
  path: string,
): ScuriError {
  if (error instanceof ScuriError) return error;
  const name = error instanceof ReferenceError
    ? /^(\S+) is not defined$/.exec(error.message)?.[1]
    : undefined;
  const line = parts[reached].line;
  if (name === undefined) return templateFailure(error, { path, line });
  const used = lineOfName(name, [...parts.slice(reached), ...parts]);
  return new OptionIsNotDefinedError(name, known, { path, line: used ?? line });
}

// The last tag reached is not always the one that failed: an `else if` is tested from its `if`.
function lineOfName(name: string, parts: readonly TemplatePart[]): number | undefined {
  const word = new RegExp(`(?<![\\w$])${name.replace(/[^\w]/g, "\\$&")}(?![\\w$])`);
  for (const { kind, body, line } of parts) {
    const index = kind === "text" || kind === "comment" ? -1 : body.search(word);
    if (index >= 0) return line + countLineBreaks(body.slice(0, index));
  }
  return undefined;
}
