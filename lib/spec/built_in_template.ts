import { compileTemplate } from "../templating/content_template.ts";
import type { CodeStyle } from "../workspace/project.ts";
import { TEMPLATES } from "./embedded_templates.ts";

/** The built-in template of a spec, as `scuri init` copies it. An update uses its second half. */
export const BUILT_IN_SPEC: string = TEMPLATES["built_in/suites.template"] +
  TEMPLATES["built_in/setups.template"];

const TEXTS = { ...TEMPLATES, spec: BUILT_IN_SPEC };
const compiled = new Map<string, ReturnType<typeof compileTemplate>>();

/** Fills a built-in template, after giving its own text the project's style. */
export function renderBuiltIn(path: keyof typeof TEXTS, data: object, style: CodeStyle): string {
  const key = JSON.stringify([path, style.indent, style.quote, style.semicolons]);
  const template = compiled.get(key) ?? compileTemplate(restyled(TEXTS[path], style), path);
  compiled.set(key, template);
  return `${template({ ...data }).trim()}\n`.replaceAll("\n", style.lineEnd);
}

/**
 * The built-in templates use two spaces, single quotes and semicolons. They hold no apostrophe, so
 * their text can be restyled without parsing it. A semicolon stays where the next line would
 * otherwise continue its statement.
 */
function restyled(template: string, { indent, quote, semicolons }: CodeStyle): string {
  const text = template.replace(/^(?: {2})+/gm, (margin) => indent.repeat(margin.length / 2))
    .replaceAll("'", quote);
  return semicolons ? text : text.replace(/;$(?!\s*[([`])/gm, "");
}
