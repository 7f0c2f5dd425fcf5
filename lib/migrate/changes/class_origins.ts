import ts from "typescript";
import { ScuriError } from "../../errors.ts";
import { dirname } from "../../tree/path.ts";
import type { Tree } from "../../tree/tree.ts";
import { memoize } from "../../workspace/memoize.ts";
import { resolveModule } from "../../workspace/module_resolution.ts";
import type { Warn } from "../../workspace/project_files.ts";
import { Workspace } from "../../workspace/workspace.ts";
import type { UserFile } from "../unparsable.ts";
import { type ModuleExports, moduleExports } from "./module_exports.ts";
import { findAll, parseLeniently, parseSource } from "./parse_source.ts";
import type { ClassChange, Tables } from "./tables.ts";

/** Where a name comes from once barrels are followed. */
type Origin =
  | { readonly kind: "project"; readonly path: string }
  | { readonly kind: "package"; readonly specifier: string }
  /** A module of the project that is gone or lacks the name, perhaps because it has the new one. */
  | { readonly kind: "missing" };

const MISSING: Origin = { kind: "missing" };

/**
 * Tells the class that a table means from the project's own things of the same name. It reads a
 * tree that the run's edits do not reach.
 */
export class ClassOrigins {
  readonly #workspace: Workspace;
  readonly #resolved = new Map<string, string | undefined>();
  readonly #origins = new Map<string, Origin | undefined>();

  constructor(
    private readonly tree: Tree,
    private readonly classes: Tables["classes"],
    private readonly sources: readonly UserFile[],
    private readonly warn: Warn,
  ) {
    this.#workspace = new Workspace(tree, warn);
  }

  /** The new name of what `path` takes from a module as `name`, if that is a class of the table. */
  renameOfImport(path: string, specifier: string, name: string): string | undefined {
    const change = this.classes.get(name);
    if (change === undefined) return undefined;
    const origin = this.#origin(path, specifier, name);
    return this.#isMeant(name, change, specifier, origin) ? change.replaceWith : undefined;
  }

  /** The new name of a class that `path` declares, if it is the one that the table means. */
  renameOfDeclaration(path: string, name: string): string | undefined {
    const change = this.classes.get(name);
    if (change === undefined || this.#exports(path).named.get(name)?.kind !== "class") return;
    return this.#home(name) === this.tree.realPath(path) ? change.replaceWith : undefined;
  }

  #isMeant(name: string, change: ClassChange, specifier: string, origin: Origin): boolean {
    const { from, replaceWith } = change;
    if (from !== undefined) {
      return [specifier, origin.kind === "package" ? origin.specifier : ""]
        .some((each) => each === from || each.startsWith(`${from}/`));
    }
    if (origin.kind !== "project") return true;
    // A module that has both names keeps the old one as a deprecated alias.
    return this.#exports(origin.path).named.has(replaceWith) ||
      this.#home(name) === this.tree.realPath(origin.path);
  }

  /** The file in which the project itself declares the class, unless the class is someone else's. */
  readonly #home = memoize((name: string): string | undefined => {
    const change = this.classes.get(name);
    if (change === undefined || change.from !== undefined) return undefined;
    const names = [name, change.replaceWith];
    const related = this.sources.filter(({ text }) => names.some((each) => text.includes(each)));
    const declared = new Map<string, UserFile>();
    const used = new Set<string>();
    for (const file of related) {
      const { named, imported } = this.#exports(file.path);
      if (named.get(name)?.kind === "class") declared.set(this.tree.realPath(file.path), file);
      if (named.get(change.replaceWith)?.kind === "class") return undefined;
      for (const each of names) {
        const specifier = imported.get(each);
        if (specifier === undefined) continue;
        const origin = this.#origin(file.path, specifier, each);
        if (origin.kind === "missing") continue;
        if (origin.kind === "package" || each !== name) return undefined;
        used.add(this.tree.realPath(origin.path));
      }
    }
    const candidates = [...declared].filter(([real]) => declared.size === 1 || used.has(real));
    const [[real, file] = []] = candidates.length === 1 ? candidates : [];
    if (file !== undefined && canRename(file, change.replaceWith)) return real;
    for (const { path } of declared.values()) {
      const cause = declared.size > 1
        ? `Several files export a class ${name}`
        : `${name} cannot become ${change.replaceWith} here`;
      this.warn(`${cause}, so it is left. Rename the class by hand and run again.`, { path });
    }
    return undefined;
  });

  #origin(path: string, specifier: string, name: string): Origin {
    const target = this.#resolve(path, specifier);
    if (target !== undefined) return this.#originIn(target, name) ?? MISSING;
    return specifier.startsWith(".") ? MISSING : { kind: "package", specifier };
  }

  #originIn(path: string, name: string): Origin | undefined {
    const key = `${path}\0${name}`;
    if (this.#origins.has(key)) return this.#origins.get(key);
    // Barrels may form a loop.
    this.#origins.set(key, undefined);
    const { named, stars } = this.#exports(path);
    const exported = named.get(name);
    const behind = exported?.kind === "passed on" ? [exported.specifier] : stars;
    const origins = exported !== undefined && exported.kind !== "passed on"
      ? [{ kind: "project" as const, path }]
      : behind.map((specifier) => this.#origin(path, specifier, name));
    const from = this.classes.get(name)?.from;
    const origin = origins.find(({ kind }) => kind === "project") ??
      origins.find((each) => each.kind === "package" && each.specifier.startsWith(from ?? ""));
    this.#origins.set(key, origin);
    return origin;
  }

  #resolve(path: string, specifier: string): string | undefined {
    const key = `${dirname(path)}\0${specifier}`;
    if (!this.#resolved.has(key)) {
      const { files, project } = this.#workspace;
      const target = resolveModule(files, project(path), specifier, path);
      this.#resolved.set(key, target?.includes("/node_modules/") ? undefined : target);
    }
    return this.#resolved.get(key);
  }

  readonly #exports = memoize((path: string): ModuleExports =>
    moduleExports(parseLeniently({ path, text: this.tree.readText(path) ?? "" }))
  );
}

/** Its users are renamed on the strength of this, so the declaration's own edit must not fail. */
function canRename(file: UserFile, to: string): boolean {
  try {
    return !findAll(parseSource(file).ast, ts.isIdentifier).some(({ text }) => text === to);
  } catch (error) {
    if (error instanceof ScuriError) return false;
    throw error;
  }
}
