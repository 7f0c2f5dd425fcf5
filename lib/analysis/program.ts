import type ts from "typescript";
import type { FileError } from "../errors.ts";
import type { Tree } from "../tree/tree.ts";
import type { Project } from "../workspace/project.ts";
import { type Built, Compiler } from "./program/compiler.ts";
import { analysisOptions } from "./program/options.ts";
import { divideByGlobals } from "./program/shared_globals.ts";
import { DECLARATION } from "./program/source_files.ts";

/** Projects that agree on what a name means. */
interface Group {
  readonly options: ts.CompilerOptions;
  readonly root: string;
  /** What every source of the group sees without an import. */
  readonly declarationFiles: Set<string>;
  /** The sources that have no batch yet. */
  readonly waiting: Set<string>;
}

/** Sources that share a program. */
interface Batch {
  readonly sources: Set<string>;
  built?: Built;
}

/**
 * Gives each source a compiler program in which it means what it would mean alone. Sources share
 * one wherever that holds.
 */
export class Programs {
  readonly #compiler: Compiler;
  readonly #groups = new Map<string, Group>();
  readonly #byProject = new Map<Project, Group>();
  readonly #batches = new Map<string, Batch>();

  constructor(tree: Tree) {
    this.#compiler = new Compiler(tree);
  }

  /** Announces a source, so that its program is built once for all that can share it. */
  add(path: string, project: Project): void {
    const { declarationFiles, waiting } = this.#group(project);
    if (DECLARATION.test(path)) declarationFiles.add(path);
    if (!this.#batches.has(path)) waiting.add(path);
  }

  of(path: string, project: Project): ts.Program {
    this.add(path, project);
    const group = this.#group(project);
    if (group.waiting.has(path)) this.#divide(group);
    const batch = this.#batches.get(path)!;
    return (batch.built ??= this.#build(group, batch.sources)).program;
  }

  /** Says that a source is done with. The last of a batch frees its program. */
  release(path: string): void {
    this.#batches.get(path)?.sources.delete(path);
    this.#batches.delete(path);
  }

  /** Drops a source's program, whose checker was stopped halfway. The others get a new one. */
  discard(path: string): void {
    const batch = this.#batches.get(path);
    if (batch) batch.built = undefined;
  }

  /** Why a file is in no program: it is past a limit, or not text. */
  refusal(path: string): FileError | undefined {
    return this.#compiler.sources.refusal(path);
  }

  /** The refusals of the files that a source imports. */
  refusedImports(path: string): FileError[] {
    return [...this.#batches.get(path)?.built?.links.get(path) ?? []]
      .flatMap((target) => this.refusal(target) ?? []);
  }

  #divide(group: Group): void {
    const all = new Set(group.waiting);
    // If they cannot be built together, each is tried alone.
    group.waiting.clear();
    const built = this.#build(group, all);
    const parts = divideByGlobals(built, [...all], [...group.declarationFiles]);
    for (const part of parts) {
      const batch = { sources: new Set(part), built: parts.length === 1 ? built : undefined };
      for (const path of part) this.#batches.set(path, batch);
    }
  }

  #build({ declarationFiles, options, root }: Group, sources: ReadonlySet<string>): Built {
    return this.#compiler.build([...declarationFiles, ...sources], options, root);
  }

  #group(project: Project): Group {
    let group = this.#byProject.get(project);
    if (group) return group;
    const { root, declarationFiles } = project;
    const options = analysisOptions(project);
    const key = JSON.stringify([options, declarationFiles]);
    group = this.#groups.get(key) ??
      { options, root, declarationFiles: new Set(declarationFiles), waiting: new Set() };
    this.#groups.set(key, group);
    this.#byProject.set(project, group);
    return group;
  }
}
