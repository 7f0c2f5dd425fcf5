import { basename, join, resolve } from "../tree/path.ts";
import { stringAt } from "./json.ts";
import type { ProjectFiles } from "./project_files.ts";
import type { Layout } from "./project_layout.ts";
import type { Tsconfig } from "./tsconfig.ts";

const NAMES = [
  "tsconfig.spec.json",
  "tsconfig.test.json",
  "tsconfig.vitest.json",
  "tsconfig.jest.json",
  "tsconfig.json",
];

/**
 * The tsconfig that compiles the spec beside a source: the one that the test target names, else
 * the nearest that includes the spec, else the nearest that includes the source, else the nearest.
 */
export function chooseTsconfig(
  files: ProjectFiles,
  read: (path: string) => Tsconfig,
  { testTarget, root }: Layout,
  sourcePath: string,
): Tsconfig | undefined {
  const named = stringAt(testTarget?.options, "tsConfig");
  if (testTarget !== undefined && named !== undefined) {
    // Most builders start from the workspace. The Jest builder starts from the project.
    const path = [testTarget.base, root].map((base) => resolve(base, named))
      .find((candidate) => files.tree.exists(candidate));
    if (path !== undefined) return read(path);
  }

  const seen = new Set<string>();
  function* withReferences(path: string): Generator<Tsconfig> {
    if (seen.has(path) || !files.tree.exists(path)) return;
    seen.add(path);
    const tsconfig = read(path);
    yield tsconfig;
    for (const reference of tsconfig.references) yield* withReferences(reference);
  }

  let nearest: Tsconfig | undefined;
  const folders = files.foldersAround(sourcePath);
  for (const folder of folders) {
    let general: Tsconfig | undefined;
    for (const name of NAMES.filter((candidate) => files.has(folder, candidate))) {
      for (const tsconfig of withReferences(join(folder, name))) {
        if (isForSpecsOf(tsconfig, sourcePath)) return tsconfig;
        const takesSpec = (config: Tsconfig): boolean =>
          config.includes(beside(sourcePath, "spec"));
        const better = general === undefined || (takesSpec(tsconfig) && !takesSpec(general));
        if (better && tsconfig.includes(sourcePath)) general = tsconfig;
        nearest ??= tsconfig;
      }
    }
    if (general !== undefined) return general;
  }
  const base = folders.find((folder) => files.has(folder, "tsconfig.base.json"));
  return nearest ?? (base === undefined ? undefined : read(join(base, "tsconfig.base.json")));
}

/** An application's tsconfig often excludes one suffix of specs only, and so takes in the other. */
function isForSpecsOf(tsconfig: Tsconfig, sourcePath: string): boolean {
  return ["spec", "test"].some((suffix) => tsconfig.includes(beside(sourcePath, suffix))) &&
    (/spec|test|jest/.test(basename(tsconfig.path)) || !tsconfig.includes(sourcePath));
}

function beside(sourcePath: string, suffix: string): string {
  return sourcePath.replace(/(\.[cm]?tsx?)?$/, `.${suffix}.ts`);
}
