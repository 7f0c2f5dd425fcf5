import { createRequire, isBuiltin } from "node:module";
import { pathToFileURL } from "node:url";
import { types } from "node:util";
import ts from "typescript";
import { dirname, normalize, resolve } from "../tree/path.ts";
import { compileScript } from "./config_script.ts";
import { parseJson, valueAt } from "./json.ts";
import type { ProjectFiles } from "./project_files.ts";

const ENDINGS = ["", ".js", ".cjs", ".mjs", ".ts", ".mts", ".json", "/index.js", "/index.ts"];
const PARAMETERS = [
  "module",
  "exports",
  "require",
  "__filename",
  "__dirname",
  "__meta",
  "__import",
];
const AsyncFunction = (async () => {}).constructor as FunctionConstructor;

/** Node's own way to resolve an `import`, which `require.resolve` does not know. */
const AS_NODE_IMPORTS: ts.CompilerOptions = {
  module: ts.ModuleKind.NodeNext,
  moduleResolution: ts.ModuleResolutionKind.NodeNext,
  allowJs: true,
  resolveJsonModule: true,
  noDtsResolution: true,
};

/** Runs a JavaScript or TypeScript config and gives its default export. */
export async function runConfigModule(files: ProjectFiles, path: string): Promise<unknown> {
  return await defaultExport(await new Loader(files).importFile(path));
}

/** Loads a package that a config names, from the config's own folder. */
export async function importConfigPackage(
  files: ProjectFiles,
  specifier: string,
  configPath: string,
): Promise<unknown> {
  return await defaultExport(await new Loader(files).import(specifier, configPath));
}

function defaultExport(exported: unknown): unknown {
  return valueAt(exported, "default") ?? exported;
}

/**
 * The runtime's own loader would read the disk and not the tree, would not decode UTF-16, and
 * would make `module.exports` depend on the nearest `package.json`. So a config and its local
 * imports are compiled to CommonJS here, and so is a package that `require` cannot load.
 */
class Loader {
  readonly #modules = new Map<string, { exports: unknown }>();

  constructor(private readonly files: ProjectFiles) {}

  async import(specifier: string, from: string): Promise<unknown> {
    const local = this.#local(specifier, from);
    if (local !== undefined) return await this.importFile(local);
    const path = isBuiltin(specifier) ? undefined : this.#inPackage(specifier, from);
    try {
      const loaded = createRequire(from)(path ?? specifier);
      return types.isModuleNamespaceObject(loaded) ? { ...loaded, __esModule: true } : loaded;
    } catch (error) {
      if (path === undefined) throw error;
      return await this.importFile(path);
    }
  }

  async importFile(path: string): Promise<unknown> {
    if (this.#modules.has(path) || path.endsWith(".json")) return this.#requireFile(path);
    const module = this.#begin(path);
    const { body, imports } = compileScript(path, this.files.tree.readText(path) ?? "");
    const imported = new Map<string, unknown>();
    for (const specifier of imports) imported.set(specifier, await this.import(specifier, path));
    await new AsyncFunction(...PARAMETERS, body)
      .apply(module.exports, this.#argumentsFor(path, module, imported));
    return module.exports;
  }

  #requireFile(path: string): unknown {
    const known = this.#modules.get(path);
    if (known !== undefined) return known.exports;
    const text = this.files.tree.readText(path) ?? "";
    if (path.endsWith(".json")) return parseJson(text, path);
    const module = this.#begin(path);
    new Function(...PARAMETERS, compileScript(path, text).body)
      .apply(module.exports, this.#argumentsFor(path, module, new Map()));
    return module.exports;
  }

  #begin(path: string): { exports: unknown } {
    const module = { exports: {} };
    this.#modules.set(path, module);
    return module;
  }

  #argumentsFor(
    path: string,
    module: { exports: unknown },
    imported: ReadonlyMap<string, unknown>,
  ): unknown[] {
    const requirePackage = createRequire(path);
    const require = Object.assign((specifier: string): unknown => {
      if (imported.has(specifier)) return imported.get(specifier);
      const local = this.#local(specifier, path);
      return local === undefined ? requirePackage(specifier) : this.#requireFile(local);
    }, { resolve: requirePackage.resolve });
    const meta = {
      url: pathToFileURL(path).href,
      filename: path,
      dirname: dirname(path),
      resolve: (specifier: string): string =>
        pathToFileURL(this.#inPackage(specifier, path) ?? requirePackage.resolve(specifier)).href,
    };
    const importLater = async (specifier: string): Promise<unknown> => {
      const loaded = await this.import(specifier, path);
      return valueAt(loaded, "__esModule") ? loaded : { ...Object(loaded), default: loaded };
    };
    return [module, module.exports, require, path, dirname(path), meta, importLater];
  }

  #local(specifier: string, from: string): string | undefined {
    if (!specifier.startsWith(".")) return undefined;
    return [...ENDINGS.map((end) => specifier + end), specifier.replace(/js$/, "ts")]
      .map((name) => resolve(dirname(from), name)).find((path) => this.files.tree.exists(path));
  }

  #inPackage(specifier: string, from: string): string | undefined {
    const { tree } = this.files;
    const host: ts.ModuleResolutionHost = {
      fileExists: (path) => tree.exists(path),
      readFile: (path) => tree.readText(path),
      realpath: (path) => tree.realPath(path),
    };
    const { resolvedModule } = ts.resolveModuleName(
      specifier,
      from,
      AS_NODE_IMPORTS,
      host,
      undefined,
      undefined,
      ts.ModuleKind.ESNext,
    );
    return resolvedModule && normalize(resolvedModule.resolvedFileName);
  }
}
