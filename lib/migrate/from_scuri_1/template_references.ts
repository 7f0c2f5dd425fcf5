import type { Node } from "jsonc-parser";
import { FileError, UsageError } from "../../errors.ts";
import { basename } from "../../tree/path.ts";
import { readConfigFile, SCURI_CONFIG } from "../../workspace/config_file.ts";
import { stringAt } from "../../workspace/json.ts";
import type { ProjectFiles } from "../../workspace/project_files.ts";
import type { Span } from "../findings.ts";
import type { UserFile } from "../unparsable.ts";
import { schematicOptions, WORKSPACE_FILES } from "./collection_edits.ts";
import { propertiesOf, readJsonFile, spanOf } from "./json_file.ts";

/** A place that names a custom template. */
export interface TemplateReference {
  readonly file: UserFile;
  /** The template's path, as the setting gives it. */
  readonly value: string;
  /** The text that holds it, when that can be found. */
  readonly span?: Span;
}

const KEYS = ["classTemplate", "functionTemplate"];
const FLAG =
  /--(?:class|function)(?:-t|T)emplate[= ]+(?:\\"(.+?)\\"|'([^']+)'|((?:\\\\|[^\s"\\&|;])+))/g;

/** The templates that a config, a `package.json` or a workspace file points to. */
export async function templateReferences(
  files: ProjectFiles,
  path: string,
): Promise<TemplateReference[]> {
  const file = { path, text: files.tree.readText(path) ?? "" };
  const name = basename(path);
  if (!/(?:class|function)-?template/i.test(file.text)) return [];
  if (name !== "package.json" && !WORKSPACE_FILES.includes(name)) {
    return await inConfig(files, file);
  }

  const json = readJsonFile(files.tree, path);
  const settings = name === "package.json" ? [json.at(SCURI_CONFIG.key)] : schematicOptions(json);
  const inSettings = settings.flatMap(propertiesOf)
    .filter(({ key, value }) => KEYS.includes(key.value) && value.type === "string")
    .map(({ value }) => ({ file, value: value.value, span: spanOf(value) }));
  const scripts = propertiesOf(json.at("scripts"));
  return [...inSettings, ...scripts.flatMap(({ value }) => inScript(file, value))];
}

function inScript(file: UserFile, script: Node): TemplateReference[] {
  const { start, end } = spanOf(script);
  return [...file.text.slice(start, end).matchAll(FLAG)].map((match) => ({
    file,
    value: (match[1] ?? match[2] ?? match[3]).replace(/\\(.)/g, "$1"),
    span: { start: start + match.index, end: start + match.index + match[0].length },
  }));
}

async function inConfig(files: ProjectFiles, file: UserFile): Promise<TemplateReference[]> {
  const config = await readConfigFile(files, file.path, SCURI_CONFIG.key).catch((error) => {
    throw error instanceof UsageError ? new FileError(error.message, error.place) : error;
  });
  const spanAt = /\.[cm]?[jt]s$/.test(file.path) ? await scriptSpans(file) : await dataSpans(file);
  return KEYS.flatMap((key) => {
    const value = stringAt(config, key);
    return value === undefined ? [] : [{ file, value, span: spanAt(key) }];
  });
}

type Spans = (key: string) => Span | undefined;

async function dataSpans({ text }: UserFile): Promise<Spans> {
  const { findNodeAtLocation, parseTree } = await import("jsonc-parser");
  const { isNode, parseDocument } = await import("yaml");
  const errors: Parameters<typeof parseTree>[1] = [];
  const json = parseTree(text, errors, { allowTrailingComma: true });
  return (key) => {
    if (json !== undefined && errors.length === 0) {
      const node = findNodeAtLocation(json, [key]);
      return node && spanOf(node);
    }
    const node = parseDocument(text).get(key, true);
    return isNode(node) && node.range ? { start: node.range[0], end: node.range[1] } : undefined;
  };
}

async function scriptSpans(file: UserFile): Promise<Spans> {
  const { default: ts } = await import("typescript");
  const { findAll, parseLeniently } = await import("../changes/parse_source.ts");
  const ast = parseLeniently(file);
  const settings = [
    ...findAll(ast, ts.isPropertyAssignment),
    ...findAll(ast, ts.isVariableDeclaration),
  ];
  return (key) => {
    const found = settings.filter(({ name }) => name.getText().replace(/['"]/g, "") === key);
    const value = found.length === 1 ? found[0].initializer : undefined;
    return value && { start: value.getStart(), end: value.end };
  };
}
