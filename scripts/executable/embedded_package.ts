/** Runs under Node: in the executable, and while it is built. */
import { type Buffer, isAscii } from "node:buffer";
import fs from "node:fs";
import nodeModule from "node:module";
import { dirname, join, posix, resolve, sep } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { Script } from "node:vm";

/** Beside a module's name, that of the code that V8 compiled from it. */
export const CODE_SUFFIX = ".code";

/** What the bundle's modules have in the place of `import.meta.url`. */
export const URL_PARAMETER = "__url";

/** Makes a module's text into that of a script, whose value is a function that runs the module. */
export function wrapped(text: string): string {
  const parameters = `module, exports, require, __filename, __dirname, ${URL_PARAMETER}`;
  return `(function (${parameters}) {${text}\n})`;
}

/** The files seem to lie under the executable, as if it were a folder, so no real one is hidden. */
const FOLDER = process.execPath + sep;

/**
 * The npm package's files, loaded from memory. Each module is compiled when it is first required,
 * from the code that was kept of it. They get an `fs` that reads the other files, `lib.*.d.ts`.
 */
export class EmbeddedPackage {
  readonly scripts: Map<string, Script> = new Map();
  readonly #read: (name: string) => Buffer | undefined;
  readonly #modules = new Map<string, { exports: unknown }>();

  constructor(read: (name: string) => Buffer | undefined) {
    this.#read = read;
    this.#modules.set("fs", { exports: this.#fs() });
    this.#modules.set("module", { exports: this.#nodeModule() });
  }

  /** Gives the exports of one of Node's modules, or of a file that is named from the module `from`. */
  require(specifier: string, from = "."): unknown {
    const isFile = specifier.startsWith(".");
    const name = isFile
      ? posix.join(posix.dirname(from), specifier)
      : specifier.replace(/^node:/, "");
    const known = this.#modules.get(name);
    if (known !== undefined) return known.exports;
    const text = isFile ? this.#read(name) : undefined;
    if (text === undefined) return process.getBuiltinModule(specifier) ?? notFound(specifier);

    // Latin-1 is the quickest to decode.
    const script = new Script(text.toString(isAscii(text) ? "latin1" : "utf8"), {
      filename: `scuri/${name}`,
      cachedData: this.#read(name + CODE_SUFFIX),
    });
    const module = { exports: {} };
    this.scripts.set(name, script);
    this.#modules.set(name, module);
    const path = join(FOLDER, name);
    script.runInThisContext().call(
      module.exports,
      module,
      module.exports,
      (specifier: string) => this.require(specifier, name),
      path,
      dirname(path),
      pathToFileURL(path),
    );
    return module.exports;
  }

  #nodeModule(): unknown {
    const folder = pathToFileURL(FOLDER).href;
    return Object.assign(Object.create(nodeModule), nodeModule, {
      createRequire: (from: string | URL): unknown =>
        from instanceof URL && from.href.startsWith(folder)
          ? (specifier: string) => this.require(specifier, from.href.slice(folder.length))
          : nodeModule.createRequire(from),
    });
  }

  #fs(): unknown {
    const embedded = (path: unknown): Buffer | undefined => {
      if (typeof path !== "string" || !path.endsWith(".d.ts")) return undefined;
      const full = sep === "/" ? path : resolve(path);
      return full.startsWith(FOLDER)
        ? this.#read(full.slice(FOLDER.length).replaceAll(sep, "/"))
        : undefined;
    };
    const readFileSync = (path: string, options?: "utf8"): Buffer | string => {
      const bytes = embedded(path);
      if (bytes === undefined) return fs.readFileSync(path, options);
      return options === undefined ? bytes : bytes.toString(options);
    };
    // Its getters load much of Node, so they are copied and not read.
    return Object.create(null, {
      ...Object.getOwnPropertyDescriptors(fs),
      readFileSync: { value: readFileSync, enumerable: true },
    });
  }
}

function notFound(specifier: string): never {
  throw Object.assign(new Error(`Cannot find module '${specifier}'`), { code: "MODULE_NOT_FOUND" });
}
