import { UsageError } from "../../errors.ts";
import { compileTemplate } from "../../templating/content_template.ts";
import { nearestName } from "../../templating/nearest_name.ts";
import { findPlaceholders, renderPath } from "../../templating/path_template.ts";
import { TemplateError } from "../../templating/template_errors.ts";
import { templateParts } from "../../templating/template_parts.ts";
import { decodeText, isBinary } from "../../tree/encoding.ts";
import { basename, dirname, relative } from "../../tree/path.ts";
import type { Tree } from "../../tree/tree.ts";
import { blankTag, cutUpdateTemplates, type UpdateTemplate } from "./markers.ts";

/** One file of a user's template. */
export interface TemplateFile {
  readonly path: string;
  /** The template of its output's path, from the spec's folder. */
  readonly name: string;
  /** Whether its name has no placeholder, so that the sources of a folder share its output. */
  readonly shared: boolean;
  /** The template of a new file, or the bytes of a binary one. */
  readonly content: string | Uint8Array;
  readonly updates: readonly UpdateTemplate[];
}

/** Reads a template file, or each file of a folder. Syntax errors come out here. */
export function readTemplateFiles(tree: Tree, path: string): TemplateFile[] {
  const single = tree.read(path);
  const files: TemplateFile[] = single ? [templateFile(path, basename(path), single)] : [];
  if (single === undefined) {
    if (!tree.isFolder(path)) throw missingTemplate(tree, path);
    tree.visit((file, entry) => {
      const name = relative(path, file);
      // Editors and file managers leave hidden files behind.
      if (/(?:^|\/)\./.test(name) && !name.endsWith(".template")) return;
      files.push(templateFile(file, name, entry.content));
    }, path);
  }
  if (files.length === 0) {
    throw new UsageError("This folder holds no template. Add __specFileName__.template.", { path });
  }
  if (files.every(({ shared }) => shared)) {
    throw new TemplateError(
      "A template's name is the name of its spec, so it needs a placeholder. " +
        "Rename it to __specFileName__.template.",
      { path: files[0].path },
    );
  }
  return files;
}

/** The path of a template file's output, from the spec's folder. */
export function outputName(
  { name, path }: TemplateFile,
  data: Readonly<Record<string, unknown>>,
): string {
  for (const { variable, pipes } of findPlaceholders(name)) {
    const value = Object.hasOwn(data, variable) ? data[variable] : undefined;
    const refusal = [variable, ...pipes].includes("levenshtein")
      ? '"levenshtein" cannot be in a file name, because it needs two arguments.'
      : typeof value === "object"
      ? `"${variable}" cannot be in a file name, because it is a list.`
      : typeof value === "function"
      ? `"${variable}" is a function. Use it as a pipe, as in __name@${variable}__.`
      : undefined;
    if (refusal !== undefined) throw new TemplateError(refusal, { path });
  }
  const rendered = renderPath(name, data, { templatePath: path });
  if (renderPath(basename(name), data, { templatePath: path }) !== "") return rendered;
  throw new TemplateError("The file name comes out empty.", { path });
}

/** The text of an update template, placed so that its errors name the line in its file. */
export function updateText({ body, line }: UpdateTemplate): string {
  return blankTag(line - 1) + body;
}

/** The code in a template's tags. */
export function codeOf(template: string, path: string): string {
  return templateParts(template, path).filter(({ kind }) => kind !== "text" && kind !== "comment")
    .map(({ body }) => body).join("\n");
}

function templateFile(path: string, written: string, bytes: Uint8Array): TemplateFile {
  const name = written.replace(/\.template$/, "");
  const head = { path, name, shared: findPlaceholders(name).length === 0 };
  if (isBinary(bytes)) {
    if (name === written) return { ...head, content: bytes, updates: [] };
    throw new TemplateError("This template is not text. Save it as UTF-8.", { path });
  }
  const { rest, updates } = cutUpdateTemplates(decodeText(bytes), path);
  for (const text of [rest, ...updates.map(updateText)]) compileTemplate(text, path);
  return { ...head, content: rest, updates };
}

function missingTemplate(tree: Tree, path: string): UsageError {
  const { files, folders } = tree.list(dirname(path));
  const nearest = nearestName(basename(path), [...files, ...folders]);
  const hint = nearest === undefined ? "Check the path." : `Did you mean ${nearest}?`;
  return new UsageError(`There is no such template file or folder. ${hint}`, { path });
}
