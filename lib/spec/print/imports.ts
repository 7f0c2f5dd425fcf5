import type { Reference } from "../../analysis/reference.ts";
import { dirname, relative } from "../../tree/path.ts";
import type { Feature } from "../../workspace/features.ts";
import type { CodeStyle } from "../../workspace/project.ts";
import { type Doc, object, terminated } from "./doc.ts";
import type { Names } from "./names.ts";
import { isIdentifierName, quoted } from "./quoting.ts";

/** An import that a spec already has. The reference's `name` is what the spec calls it. */
export interface ExistingImport {
  readonly reference: Reference;
  readonly typeOnly: boolean;
}

/** An import that printed code needs. */
export interface NeededImport {
  readonly specifier: string;
  readonly exported: string;
  readonly local: string;
  readonly typeOnly: boolean;
}

export interface ImportOptions {
  readonly specPath: string;
  readonly importExtensions: boolean;
  readonly lacks?: readonly Feature[];
  readonly existing?: readonly ExistingImport[];
}

/** Names the imports of one spec, and remembers which of them printed code uses. */
export class Imports {
  readonly #options: ImportOptions;
  readonly #names: Names;
  readonly #locals = new Map<string, string>();
  readonly #needed = new Map<string, NeededImport>();
  /** The packages that printed code needs a mock of, with the local name of each that it imports. */
  readonly mocked: Map<string, string | undefined> = new Map();

  constructor(options: ImportOptions, names: Names) {
    this.#options = options;
    this.#names = names;
    names.reserve((options.existing ?? []).map(({ reference }) => reference.name));
  }

  /** Settles what a reference will be called, without importing it yet. */
  name(reference: Reference, fixed?: string): string {
    const key = this.#key(reference);
    const local = this.#locals.get(key) ?? fixed ?? this.#names.claim(reference.name);
    this.#locals.set(key, local);
    return local;
  }

  /** The local name of a reference. `fixed` is a name that is already reserved for it. */
  use(reference: Reference, as: "value" | "type", fixed?: string): string {
    const local = this.#import(reference, as, fixed);
    if (reference.mocked) this.mocked.set(this.specifier(reference.module), local);
    return reference.member ? `${local}.${reference.member}` : local;
  }

  #import(reference: Reference, as: "value" | "type", fixed?: string): string {
    const key = this.#key(reference);
    const existing = this.#options.existing?.find((candidate) =>
      this.#key(candidate.reference) === key && (as === "type" || !candidate.typeOnly)
    );
    if (existing) return existing.reference.name;
    const local = this.name(reference, fixed);
    const typeOnly = as === "type" && this.#needed.get(key)?.typeOnly !== false &&
      !this.#options.lacks?.includes("typeModifiers");
    const specifier = this.specifier(reference.module);
    this.#needed.set(key, { specifier, exported: reference.exported, local, typeOnly });
    return local;
  }

  /** The imports to add, sorted, packages first. */
  needed(): NeededImport[] {
    const rank = ({ specifier }: NeededImport): number => specifier.startsWith(".") ? 1 : 0;
    return [...this.#needed.values()].sort((a, b) =>
      rank(a) - rank(b) || compare(a.specifier, b.specifier) ||
      compare(a.exported.toLowerCase(), b.exported.toLowerCase()) || compare(a.exported, b.exported)
    );
  }

  specifier(module: Reference["module"]): string {
    if ("specifier" in module) return module.specifier;
    const path = relative(dirname(this.#options.specPath), module.path).replace(
      /(?:\.d)?\.([cm]?)[jt]sx?$/,
      // An `.mts` or `.cts` file resolves only by its emitted name.
      (_, format: string) => format || this.#options.importExtensions ? `.${format}js` : "",
    );
    return path.startsWith("../") ? path : `./${path}`;
  }

  #key({ module, exported }: Reference): string {
    return `${this.specifier(module)}#${exported}`;
  }
}

function compare(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

/** The declarations for a sorted list of imports. */
export function importDeclarations(needed: readonly NeededImport[], style: CodeStyle): Doc[] {
  return [...new Set(needed.map(({ specifier }) => specifier))].flatMap((specifier) =>
    clauses(needed.filter((entry) => entry.specifier === specifier), style).map((clause) =>
      terminated(["import ", clause, " from ", quoted(specifier, style.quote)], style)
    )
  );
}

function clauses(entries: readonly NeededImport[], style: CodeStyle): Doc[] {
  const type = (typeOnly: boolean): string => typeOnly ? "type " : "";
  const whole = entries.find(({ exported }) => exported === "*");
  const main = entries.find(({ exported }) => exported === "default");
  const named = entries.filter((entry) => entry !== whole && entry !== main);
  const allTypes = named.every(({ typeOnly }) => typeOnly);
  const bindings = named.map(({ exported, local, typeOnly }) => {
    const source = isIdentifierName(exported) ? exported : quoted(exported, style.quote);
    return type(typeOnly && !allTypes) + (exported === local ? local : `${source} as ${local}`);
  });
  const braces = bindings.length === 1 ? `{ ${bindings[0]} }` : object(bindings);

  const result: Doc[] = whole ? [`${type(whole.typeOnly)}* as ${whole.local}`] : [];
  if (main && !main.typeOnly && !allTypes) return [...result, [main.local, ", ", braces]];
  if (main) result.push(type(main.typeOnly) + main.local);
  if (named.length > 0) result.push([type(allTypes), braces]);
  return result;
}
