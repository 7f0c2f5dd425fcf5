import { dirname } from "../tree/path.ts";
import { firstLineOf } from "./config_file.ts";
import { editorconfigReader, type EditorSettings } from "./editorconfig.ts";
import { ignoreTest } from "./ignore_files.ts";
import type { JsonObject } from "./json.ts";
import { majorOf, packageVersion } from "./packages.ts";
import { prettierConfigReader } from "./prettier_config.ts";
import type { CodeStyle } from "./project.ts";
import type { ProjectFiles } from "./project_files.ts";
import { styleOfSource } from "./source_style.ts";

/** How one file is to be written. */
export interface Formatting {
  readonly style: CodeStyle;
  /** Applies the project's Prettier options. Without a Prettier config it changes nothing. */
  format(text: string): Promise<string>;
}

/** Gives the formatting of the file at `path`. `model` is the text to imitate as a last resort. */
export type Formatter = (path: string, model: string) => Promise<Formatting>;

/** The options that Prettier's own TypeScript printer reads. The project's plugins are not run. */
const PRINTER_OPTIONS = [
  "arrowParens",
  "bracketSpacing",
  "experimentalOperatorPosition",
  "experimentalTernaries",
  "objectWrap",
  "quoteProps",
  "trailingComma",
];

/** Follows the Prettier config, else `.editorconfig`, else the model. */
export function createFormatter(files: ProjectFiles): Formatter {
  const editorconfig = editorconfigReader(files);
  const prettierConfig = prettierConfigReader(files);
  const isIgnored = ignoreTest(files, ".prettierignore");
  return async (path, model) => {
    const habits = styleOfSource(model);
    const config = isIgnored(path, "file") ? undefined : await prettierConfig(path);
    if (config === undefined) {
      return { style: withEditorconfig(habits, editorconfig(path)), format: unchanged };
    }
    const style = withPrettier(config, editorconfig(path), habits);
    const major = majorOf(packageVersion(files, dirname(path), "prettier")) ?? 3;
    const options = { trailingComma: major < 3 ? "es5" : "all", ...config };
    return {
      style,
      format: (text) =>
        runPrettier(text, style, options).catch((error: unknown) => {
          files.warn(`Left unformatted, because Prettier failed: ${firstLineOf(error)}`, { path });
          return text;
        }),
    };
  };
}

function unchanged(text: string): Promise<string> {
  return Promise.resolve(text);
}

function withEditorconfig(base: CodeStyle, settings: EditorSettings): CodeStyle {
  const size = positive(settings.indent_size) ?? positive(settings.tab_width);
  const tabs = settings.indent_style === "tab" ||
    (settings.indent_style !== "space" && base.indent === "\t");
  const spaces = size ?? (base.indent === "\t" ? 2 : base.indent.length);
  const quotes: Record<string, CodeStyle["quote"]> = { single: "'", double: '"' };
  return {
    quote: quotes[settings.quote_type ?? ""] ?? base.quote,
    indent: tabs ? "\t" : " ".repeat(spaces),
    semicolons: base.semicolons,
    lineEnd: lineEndNamed(settings.end_of_line) ?? base.lineEnd,
    lineWidth: positive(settings.max_line_length) ?? base.lineWidth,
  };
}

/** Prettier's own order: its config, then `.editorconfig`, then its defaults. */
function withPrettier(config: JsonObject, settings: EditorSettings, habits: CodeStyle): CodeStyle {
  const base = withEditorconfig(
    { quote: '"', indent: "  ", semicolons: true, lineEnd: "\n", lineWidth: 80 },
    settings,
  );
  const width = positive(config.tabWidth) ?? (base.indent === "\t" ? 2 : base.indent.length);
  return {
    quote: (config.singleQuote ?? base.quote === "'") ? "'" : '"',
    indent: (config.useTabs ?? base.indent === "\t") ? "\t" : " ".repeat(width),
    semicolons: config.semi !== false,
    lineEnd: config.endOfLine === "auto"
      ? habits.lineEnd
      : lineEndNamed(config.endOfLine) ?? base.lineEnd,
    lineWidth: positive(config.printWidth) ?? base.lineWidth,
  };
}

async function runPrettier(text: string, style: CodeStyle, config: JsonObject): Promise<string> {
  // Babel's parser feeds the same printer as Prettier's TypeScript one, and is a third of its size.
  const [prettier, babel, estree] = await Promise.all([
    import("prettier/standalone"),
    import("prettier/plugins/babel"),
    import("prettier/plugins/estree"),
  ]);
  return await prettier.format(text, {
    ...Object.fromEntries(Object.entries(config).filter(([key]) => PRINTER_OPTIONS.includes(key))),
    parser: "babel-ts",
    plugins: [babel, estree],
    singleQuote: style.quote === "'",
    useTabs: style.indent === "\t",
    tabWidth: style.indent === "\t" ? positive(config.tabWidth) ?? 2 : style.indent.length,
    semi: style.semicolons,
    endOfLine: style.lineEnd === "\n" ? "lf" : "crlf",
    printWidth: style.lineWidth,
  });
}

function lineEndNamed(name: unknown): CodeStyle["lineEnd"] | undefined {
  if (name === "lf") return "\n";
  return name === "crlf" ? "\r\n" : undefined;
}

function positive(value: unknown): number | undefined {
  const number = Number(value);
  return Number.isInteger(number) && number > 0 ? number : undefined;
}
