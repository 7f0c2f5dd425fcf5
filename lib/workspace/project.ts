import type ts from "typescript";

export type RunnerName = "vitest" | "jest" | "jasmine";

export type SetUpStyle = "builder" | "before-each";

/** The test runner of a project, as far as a spec depends on it. */
export interface Runner {
  readonly name: RunnerName;
  /** Whether `describe`, `it` and `expect` exist, with types, without an import. */
  readonly globals: boolean;
  /** Whether tests run with `window` and `document`. */
  readonly dom: boolean;
  /** Set where Jest runs ES modules. */
  readonly esModules?: true;
  /** Set where Jest runs ES modules, which have its other globals but not `jest`. */
  readonly importsJest?: true;
}

/** Whether `jest` or `vi` is there without an import. */
export function hasGlobalMocker({ globals, importsJest }: Runner): boolean {
  return globals && !importsJest;
}

/** How the project writes code. */
export interface CodeStyle {
  readonly quote: "'" | '"';
  /** One level of indentation: spaces or a tab. */
  readonly indent: string;
  readonly semicolons: boolean;
  readonly lineEnd: "\n" | "\r\n";
  readonly lineWidth: number;
}

/** What surrounds a source file. Files that share a tsconfig and a runner share one object. */
export interface Project {
  /** The folder of the application, library or package. */
  readonly root: string;
  /** The folder that holds its sources, such as `src`. */
  readonly sourceRoot: string;
  /** The tsconfig that compiles the project's specs, or failing that its sources. */
  readonly tsconfig?: string;
  /** Options with `extends` applied and paths made absolute; defaults when there is no tsconfig. */
  readonly compilerOptions: ts.CompilerOptions;
  /** The project's own `.d.ts` files that the tsconfig includes. */
  readonly declarationFiles: readonly string[];
  /** The installed `@types` packages whose globals every source can use, without that prefix. */
  readonly globalTypes?: readonly string[];
  /** The nearest `node_modules/@types`. */
  readonly typesFolder?: string;
  readonly runner: Runner;
  /** Whether Angular's compiler and `TestBed` are ready before a spec loads. */
  readonly setsUpAngular?: boolean;
  /** The installed version of a package, else the lowest that `package.json` allows. */
  packageVersion(name: string): string | undefined;
}
