import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";
import { dirname, resolve } from "../tree/path.ts";
import { parseJson, valueAt } from "./json.ts";
import type { ProjectFiles } from "./project_files.ts";

const ENDINGS = ["", ".js", ".cjs", ".mjs", ".ts", ".json", "/index.js"];

/**
 * Runs a JavaScript or TypeScript config and gives its default export.
 *
 * The runtime's own loader would read the disk and not the tree, would not decode UTF-16, and
 * would make `module.exports` depend on the nearest `package.json`. So the config and its local
 * imports are compiled to CommonJS here, and only packages are left to the runtime.
 */
export async function runConfigModule(files: ProjectFiles, path: string): Promise<unknown> {
  const { default: ts } = await import("typescript");
  const modules = new Map<string, { exports: unknown }>();

  function load(file: string): unknown {
    const known = modules.get(file);
    if (known !== undefined) return known.exports;
    const text = files.tree.readText(file) ?? "";
    if (file.endsWith(".json")) return parseJson(text, file);
    const module = { exports: {} };
    modules.set(file, module);
    const { outputText, diagnostics = [] } = ts.transpileModule(text, {
      fileName: /\.[cm]?ts$/.test(file) ? "config.ts" : "config.js",
      reportDiagnostics: true,
      compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
    });
    if (diagnostics.length > 0) {
      const [{ messageText, start = 0 }] = diagnostics;
      const line = text.slice(0, start).split("\n").length;
      throw new SyntaxError(`line ${line}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`);
    }
    const folder = dirname(file);
    const requirePackage = createRequire(file);
    const require = Object.assign((specifier: string): unknown => {
      const local = specifier.startsWith(".")
        ? ENDINGS.map((end) => resolve(folder, specifier + end)).find((f) => files.tree.exists(f))
        : undefined;
      return local === undefined ? requirePackage(specifier) : load(local);
    }, { resolve: requirePackage.resolve });
    const meta = { url: pathToFileURL(file).href, filename: file, dirname: folder };
    const body = outputText.replace(/^#!.*/, "").replace(/\bimport\.meta\b/g, "__meta");
    // The inner block lets a module declare its own `__dirname` or `require`.
    new Function("module", "exports", "require", "__filename", "__dirname", "__meta", `{${body}\n}`)
      .call(module.exports, module, module.exports, require, file, folder, meta);
    return module.exports;
  }

  return await defaultExport(load(path));
}

/** Loads a package that a config names, from the config's own folder. */
export function requireConfigPackage(specifier: string, configPath: string): unknown {
  return defaultExport(createRequire(configPath)(specifier));
}

function defaultExport(exported: unknown): unknown {
  return valueAt(exported, "default") ?? exported;
}
