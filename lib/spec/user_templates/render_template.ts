import { compileTemplate, type Template } from "../../templating/content_template.ts";
import { memoize } from "../../workspace/memoize.ts";
import type { CodeStyle } from "../../workspace/project.ts";
import { codeOf } from "./template_files.ts";
import type { ClassTemplateData, FunctionTemplateData } from "./template_variables.ts";

/** What a template's code shows of how it expects to be treated. */
export interface Habits {
  /** It lays out whole tests of ours, so its own text must match their style. */
  readonly laysOutTests: boolean;
  /** It lays out the `setup()` that those tests call. */
  readonly laysOutBuilder: boolean;
  /** It can reach every export of the source, and not only the main one. */
  readonly seesAllExports: boolean;
  /** It prints code of ours, which needs imports that it cannot know. */
  readonly printsCode: boolean;
  /** It expects `publicMethods` to be `[""]` for a class with none, as in SCuri 1.x. */
  readonly expectsBlankMethod: boolean;
}

const TAG = String.raw`<%%|<%[^]*?%>`;

/** `new <%= className %>(<%= constructorParams %>)`, where SCuri 1.x printed only the names. */
const CONSTRUCTION =
  /(\bnew\s+(?:<%[=-](?:(?!%>).)*%>|[\w$.])+(?:<[^()%]*>)?\s*\(\s*<%[=-]\s*)constructorParams(?=\s*;?\s*[-_]?%>)/g;

export const habitsOf: (template: string) => Habits = memoize((template: string) => {
  const code = codeOf(template, "");
  const reads = (...names: string[]): boolean =>
    names.some((name) =>
      new RegExp(`(?<![\\w$.'"])${name}(?![\\w$])`).test(code) &&
      !new RegExp(`\\b(?:const|let|var)\\s+${name}\\b`).test(code)
    );
  const laysOutTests = reads("subjects", "tests", "functions", "doubles");
  return {
    laysOutTests,
    laysOutBuilder: reads("subjects") && code.includes("buildMethods"),
    seesAllExports: reads("subjects", "functions"),
    printsCode: laysOutTests || reads("declaration", "setupMethods", "providers", "hooks") ||
      code.includes("sampleArguments"),
    expectsBlankMethod: reads("publicMethods") && /[!=]==?\s*(?:''|"")/.test(code),
  };
});

const variantsOf = memoize((_template: string) => new Map<string, Template>());

/** Fills a template. With a `style`, its own indentation and semicolons follow that. */
export function renderTemplate(
  template: string,
  path: string,
  data: ClassTemplateData | FunctionTemplateData,
  style?: CodeStyle,
): string {
  const key = JSON.stringify([path, style?.indent, style?.semicolons]);
  let render = variantsOf(template).get(key);
  if (render === undefined) {
    const text = template.replace(CONSTRUCTION, "$1constructorArgs");
    render = compileTemplate(style ? restyled(text, style) : text, path);
    variantsOf(template).set(key, render);
  }
  return render({ ...data });
}

function restyled(template: string, { indent, semicolons }: CodeStyle): string {
  const margins = template.replace(new RegExp(TAG, "g"), "_").match(/^(?:\t| {2,})(?=\S)/gm) ?? [];
  const unit = margins.sort((a, b) => a.length - b.length)[0] ?? indent;
  // A semicolon stays where the next line would otherwise continue the statement.
  const edits = new RegExp(`${TAG}|^((?:${unit})+)|(;)$(?!\\s*[([\`])`, "gm");
  return template.replace(edits, (text, margin?: string, semicolon?: string) => {
    if (margin !== undefined) return indent.repeat(margin.length / unit.length);
    return semicolon !== undefined && !semicolons ? "" : text;
  });
}
