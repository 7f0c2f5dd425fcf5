import { applyEdits, modify } from "jsonc-parser";
import { UsageError } from "../../errors.ts";
import { basename } from "../../tree/path.ts";
import { readConfigFile, SCURI_CONFIG } from "../../workspace/config_file.ts";
import { isObject } from "../../workspace/json.ts";
import { styleOfSource } from "../../workspace/source_style.ts";
import type { SpecRun } from "../spec/spec_run.ts";
import { assertWritable, stageFile } from "../stage_file.ts";

type Keys = Readonly<Record<string, string>>;

const SCRIPT = /\.[cm]?[jt]s$/;
const YAML = /\.ya?ml$/;

/** Creates a config, or sets keys in one that exists, which keeps its other keys and comments. */
export async function writeConfig(
  { tree, workspace, warn }: SpecRun,
  root: string,
  path: string,
  keys: Keys,
): Promise<void> {
  const text = tree.readText(path);
  if (text === undefined) {
    if (SCRIPT.test(path)) {
      throw new UsageError("A new config must be JSON or YAML. Name a .json or .yaml file.", {
        path,
      });
    }
    const created = YAML.test(path)
      ? await withYamlKeys("", keys)
      : withJsonKeys("{}\n", path, keys);
    return stageFile(tree, root, path, created);
  }

  const current = await readConfigFile(workspace.files, path, SCURI_CONFIG.key);
  const changed = Object.fromEntries(
    Object.entries(keys).filter(([key, value]) => !isObject(current) || current[key] !== value),
  );
  if (Object.keys(changed).length === 0) return;
  if (SCRIPT.test(path)) {
    return warn(`This config is code, so it is left as it is. Add ${JSON.stringify(changed)}.`, {
      path,
    });
  }
  const isJson = !YAML.test(path) && (/\.jsonc?$/.test(path) || /^\s*[{/]/.test(text));
  const edited = isJson ? withJsonKeys(text, path, changed) : await withYamlKeys(text, changed);
  assertWritable(tree, root, path);
  tree.commitUpdate(tree.beginUpdate(path).remove(0, text.length).insertLeft(0, edited));
}

function withJsonKeys(text: string, path: string, keys: Keys): string {
  const { indent, lineEnd } = styleOfSource(text);
  const formattingOptions = { insertSpaces: indent !== "\t", tabSize: indent.length, eol: lineEnd };
  const parent = basename(path) === "package.json" ? [SCURI_CONFIG.key] : [];
  return Object.entries(keys).reduce(
    (json, [key, value]) =>
      applyEdits(json, modify(json, [...parent, key], value, { formattingOptions })),
    text,
  );
}

async function withYamlKeys(text: string, keys: Keys): Promise<string> {
  const document = (await import("yaml")).parseDocument(text);
  for (const [key, value] of Object.entries(keys)) document.set(key, value);
  return document.toString({ lineWidth: 0 }).replaceAll("\n", styleOfSource(text).lineEnd);
}
