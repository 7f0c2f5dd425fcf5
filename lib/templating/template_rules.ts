import { decodeText, isBinary, toBytes } from "../tree/encoding.ts";
import { normalize, relative } from "../tree/path.ts";
import type { Rule } from "../tree/rule.ts";
import { chain, type FileOperator, forEach } from "../tree/rule_combinators.ts";
import type { FileEntry } from "../tree/tree.ts";
import { OutsideProjectError } from "../tree/tree_errors.ts";
import { compileTemplate } from "./content_template.ts";
import { type PathTemplateOptions, renderPath } from "./path_template.ts";
import { TemplateError } from "./template_errors.ts";

const SUFFIX = ".template";

/**
 * An operator that renders a file's content, as UTF-8. A binary file, or one with no tag, passes
 * through untouched.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { applyContentTemplate, callRule, forEach, memoryTree } from "@scuri/cli";
 *
 * const rule = forEach(applyContentTemplate({ name: "Cart" }));
 * const tree = await callRule(rule, memoryTree({ "/a.ts": "class <%= name %> {}" }));
 * strictEqual(tree.readText("/a.ts"), "class Cart {}");
 * ```
 */
export function applyContentTemplate(data: object): FileOperator {
  return (entry) => decodeText(entry.content).includes("<%") ? renderContent(entry, data) : entry;
}

/**
 * An operator that renders a file's path, below the tree's root, which it may not leave.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { applyPathTemplate, callRule, forEach, memoryTree } from "@scuri/cli";
 *
 * const braces = { interpolationStart: "{{", interpolationEnd: "}}" };
 * const rule = forEach(applyPathTemplate({ name: "cart" }, braces));
 * const tree = await callRule(rule, memoryTree({ "/{{name}}.ts": "" }));
 * deepStrictEqual(tree.list("/").files, ["cart.ts"]);
 * ```
 */
export function applyPathTemplate(data: object, options: PathTemplateOptions = {}): FileOperator {
  return (entry) => {
    const { path: templatePath, root = "/" } = entry;
    const written = relative(root, templatePath);
    const rendered = renderPath(written, { ...data }, { templatePath, ...options });
    if (rendered === written) return entry;
    if (normalize(rendered).split("/")[0] === "..") {
      throw new OutsideProjectError(templatePath, rendered);
    }
    if (rendered === "" || rendered === ".") {
      throw new TemplateError("The file name comes out empty.", { path: templatePath });
    }
    return { ...entry, path: `${root.replace(/\/$/, "")}/${rendered}` };
  };
}

/**
 * A rule that renders the content of every file.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { callRule, contentTemplate, memoryTree } from "@scuri/cli";
 *
 * const tree = await callRule(contentTemplate({ n: 2 }), memoryTree({ "/a": "<%= n * 2 %>" }));
 * strictEqual(tree.readText("/a"), "4");
 * ```
 */
export function contentTemplate(data: object): Rule {
  return forEach(applyContentTemplate(data));
}

/**
 * A rule that renders the path of every file.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { callRule, memoryTree, pathTemplate } from "@scuri/cli";
 *
 * const tree = await callRule(pathTemplate({ name: "cart" }), memoryTree({ "/__name__.ts": "" }));
 * deepStrictEqual(tree.list("/").files, ["cart.ts"]);
 * ```
 */
export function pathTemplate(data: object): Rule {
  return forEach(applyPathTemplate(data));
}

/**
 * A rule that renders the content and the path of every file.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { callRule, memoryTree, template } from "@scuri/cli";
 *
 * const files = memoryTree({ "/__name__.txt": "<%= name %>" });
 * strictEqual((await callRule(template({ name: "a" }), files)).readText("/a.txt"), "a");
 * ```
 */
export function template(data: object): Rule {
  return chain([contentTemplate(data), pathTemplate(data)]);
}

/**
 * A rule that renders the content and the path of each `.template` file, and drops that suffix.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { apply, applyTemplates, callRule, memoryTree, mergeWith, move, url } from "@scuri/cli";
 *
 * const project = memoryTree({ "/tools/__name__.ts.template": "// <%= name %>" });
 * const files = apply(url("tools"), [applyTemplates({ name: "cart" }), move("src")]);
 * const tree = await callRule(mergeWith(files), project);
 * strictEqual(tree.readText("/src/cart.ts"), "// cart");
 * ```
 */
export function applyTemplates(data: object): Rule {
  return forEach((entry) => {
    if (!entry.path.endsWith(SUFFIX)) return entry;
    const named = applyPathTemplate(data)(renderContent(entry, data));
    return named && dropSuffix(named);
  });
}

/**
 * A rule that drops the `.template` suffix from file names, and renders nothing.
 *
 * @example
 * ```ts
 * import { deepStrictEqual } from "node:assert";
 * import { callRule, memoryTree, renameTemplateFiles } from "@scuri/cli";
 *
 * const tree = await callRule(renameTemplateFiles(), memoryTree({ "/a.ts.template": "" }));
 * deepStrictEqual(tree.list("/").files, ["a.ts"]);
 * ```
 */
export function renameTemplateFiles(): Rule {
  return forEach(dropSuffix);
}

function renderContent(entry: FileEntry, data: object): FileEntry {
  if (isBinary(entry.content)) return entry;
  const render = compileTemplate(decodeText(entry.content), entry.path);
  return { ...entry, content: toBytes(render({ ...data })) };
}

function dropSuffix(entry: FileEntry): FileEntry {
  const { path } = entry;
  return path.endsWith(SUFFIX) ? { ...entry, path: path.slice(0, -SUFFIX.length) } : entry;
}
