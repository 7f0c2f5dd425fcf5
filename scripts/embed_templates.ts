/** Copies templates/ into a plain module, which every distribution can load. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

const FOLDER = new URL("../templates/", import.meta.url);
const MODULE = new URL("../lib/spec/embedded_templates.ts", import.meta.url);

/** The text of each template, by its path within templates/. */
export function readTemplates(): Record<string, string> {
  const paths = readdirSync(FOLDER, { recursive: true, encoding: "utf8" })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".template"))
    .sort();
  return Object.fromEntries(paths.map((path) => [
    path,
    readFileSync(new URL(path, FOLDER), "utf8").replaceAll("\r\n", "\n"),
  ]));
}

/** A module that exports the texts of a folder's files under one name. */
export function embeddingModule(
  folder: string,
  name: string,
  texts: Record<string, string>,
): string {
  const entries = Object.entries(texts).flatMap(([path, text]) => [
    `  ${JSON.stringify(path)}: [`,
    ...text.split("\n").map((line) => `    ${JSON.stringify(line)},`),
    '  ].join("\\n"),',
  ]);
  return [
    "// deno-fmt-ignore-file",
    `// Generated from ${folder} by \`deno task embed\`. Do not edit.`,
    "",
    `export const ${name} = {`,
    ...entries,
    "};",
    "",
  ].join("\n");
}

if (import.meta.main) {
  writeFileSync(MODULE, embeddingModule("templates/", "TEMPLATES", readTemplates()));
}
