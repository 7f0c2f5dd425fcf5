import type ts from "typescript";
import type { FileError } from "../../errors.ts";
import type { Tree } from "../../tree/tree.ts";
import type { Project } from "../../workspace/project.ts";
import { Compiler, type Loaded } from "./compiler.ts";
import { DECLARATION } from "./lazy_declarations.ts";
import { checkingOptions, loadingOptions } from "./options.ts";
import { ambientFiles, divideByGlobals, subProgram } from "./sub_programs.ts";

/** A checker holds every type that it has met, and is quick to make again. */
const KEPT_CHECKERS = 6;

/** Projects that agree on what a name means. */
interface Group {
  /** Groups with the same key have their files loaded together. */
  readonly loadingKey: string;
  readonly project: Project;
  readonly checking: ts.CompilerOptions & { readonly types: string[] };
  readonly declarationFiles: Set<string>;
  /** The sources that have no batch yet. */
  readonly waiting: Set<string>;
}

/** Sources that share a checker. */
interface Batch {
  readonly loaded: Loaded;
  readonly roots: readonly string[];
}

/**
 * Gives each source a compiler program in which it means what it would mean alone. Sources share
 * loaded files, and a checker, wherever that holds.
 */
export class Programs {
  readonly #compiler: Compiler;
  readonly #groups = new Map<string, Group>();
  readonly #byProject = new Map<Project, Group>();
  readonly #batches = new Map<string, Batch>();
  /** The programs that were used last, oldest first. */
  readonly #recent = new Map<Batch | undefined, ts.Program>();

  constructor(tree: Tree) {
    this.#compiler = new Compiler(tree);
  }

  /** Announces a source, so that it is loaded with the others. */
  add(path: string, project: Project): void {
    const { declarationFiles, waiting } = this.#group(project);
    if (DECLARATION.test(path)) declarationFiles.add(path);
    if (!this.#batches.has(path)) waiting.add(path);
  }

  of(path: string, project: Project): ts.Program {
    this.add(path, project);
    const group = this.#group(project);
    if (group.waiting.has(path)) this.#load(group);
    const batch = this.#batches.get(path)!;
    const program = this.#recent.get(batch) ??
      subProgram(batch.loaded, batch.roots, group.checking);
    this.#recent.delete(batch);
    this.#recent.set(batch, program);
    if (this.#recent.size > KEPT_CHECKERS) this.#recent.delete(this.#recent.keys().next().value);
    return program;
  }

  /** Says that a source is done with. What was loaded is freed with the last that needs it. */
  release(path: string): void {
    this.#batches.delete(path);
  }

  /** Drops a source's checker, which was stopped halfway. The rest of its batch gets a new one. */
  discard(path: string): void {
    this.#recent.delete(this.#batches.get(path));
  }

  /** Why a file is in no program: it is past a limit, or not text. */
  refusal(path: string): FileError | undefined {
    return this.#compiler.sources.refusal(path);
  }

  /** The refusals of the files that a source imports. */
  refusedImports(path: string): FileError[] {
    return [...this.#batches.get(path)?.loaded.links.targetsOf(path) ?? []]
      .flatMap((target) => this.refusal(target) ?? []);
  }

  #load({ loadingKey, project }: Group): void {
    const groups = [...this.#groups.values()]
      .filter((group) => group.loadingKey === loadingKey && group.waiting.size > 0);
    const sources = groups.map(({ waiting }) => [...waiting]);
    // If they cannot be loaded together, each is tried alone.
    for (const { waiting } of groups) waiting.clear();
    const types = [...new Set(groups.flatMap(({ checking }) => checking.types))];
    const loaded = this.#compiler.load(
      [...groups.flatMap(({ declarationFiles }) => [...declarationFiles]), ...sources.flat()],
      { ...loadingOptions(project), ...groups[0].checking, types },
      project.root,
    );
    for (const [index, { checking, declarationFiles }] of groups.entries()) {
      const ambient = ambientFiles(loaded, checking.types, declarationFiles);
      for (const part of divideByGlobals(loaded, sources[index], ambient)) {
        const batch = { loaded, roots: [...ambient, ...part] };
        for (const path of part) this.#batches.set(path, batch);
      }
    }
  }

  #group(project: Project): Group {
    let group = this.#byProject.get(project);
    if (group) return group;
    const checking = checkingOptions(project);
    // `types` are looked up from one project's folder, so all must find the same packages.
    const loadingKey = JSON.stringify([loadingOptions(project), project.typesFolder]);
    const key = JSON.stringify([loadingKey, checking, project.declarationFiles]);
    const declarationFiles = new Set(project.declarationFiles);
    group = this.#groups.get(key) ??
      { loadingKey, project, checking, declarationFiles, waiting: new Set() };
    this.#groups.set(key, group);
    this.#byProject.set(project, group);
    return group;
  }
}
