import { basename, dirname, isInside, join, resolve } from "../../tree/path.ts";
import type { ProjectFiles } from "../../workspace/project_files.ts";
import { type Edit, stageEdits } from "../findings.ts";
import type { TemplateReference } from "./template_references.ts";

const NAME = "__specFileName__.template";

/**
 * Up to 1.1 a template could have any name. Since 1.2 its name is the template of the spec's name,
 * so each one without a placeholder is renamed, and all that points to it follows.
 */
export function renameTemplates(
  { tree, warn }: ProjectFiles,
  root: string,
  references: readonly TemplateReference[],
): void {
  const byTemplate = new Map<string, TemplateReference[]>();
  for (const reference of references) {
    const { file, value } = reference;
    if (/__.+__/.test(basename(value))) continue;
    const candidates = [dirname(file.path), root].map((folder) => resolve(folder, value));
    const path = candidates.find((candidate) => tree.exists(candidate));
    if (path !== undefined) byTemplate.set(path, [...byTemplate.get(path) ?? [], reference]);
    else if (!candidates.some((candidate) => tree.isFolder(candidate))) {
      warn(`The template ${value} does not exist. Fix the path.`, { path: file.path });
    }
  }

  const editsByFile = new Map<string, Edit[]>();
  for (const [path, pointers] of byTemplate) {
    const old = basename(path);
    // Two templates of one folder cannot both take the name.
    const name = [NAME, `${old.split(".")[0] || "class"}-template/${NAME}`].find((candidate) =>
      !tree.exists(join(dirname(path), candidate)) &&
      !tree.exists(dirname(join(dirname(path), candidate)))
    );
    const starts = pointers.map((pointer) => offsetOf(old, pointer));
    const real = tree.realPath(path);
    const isOurs = isInside(tree.realPath(root), real) && !real.includes("/node_modules/");
    if (name === undefined || !isOurs || starts.includes(-1)) {
      warn(`Rename this template to ${NAME} by hand, and fix what points to it.`, { path });
      continue;
    }
    tree.rename(path, join(dirname(path), name));
    pointers.forEach(({ file }, index) => {
      const edit = { start: starts[index], end: starts[index] + old.length, text: name };
      editsByFile.set(file.path, [...editsByFile.get(file.path) ?? [], edit]);
    });
  }
  for (const [path, edits] of editsByFile) stageEdits(tree, path, edits);
}

function offsetOf(name: string, { file, span }: TemplateReference): number {
  const found = span === undefined ? -1 : file.text.slice(span.start, span.end).lastIndexOf(name);
  return span === undefined || found === -1 ? -1 : span.start + found;
}
