import { join, resolve } from "../tree/path.ts";
import { stringAt } from "./json.ts";
import type { Layout } from "./layout.ts";
import type { ProjectFiles } from "./project_files.ts";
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

  const specs = [".spec.ts", ".test.ts"].map((end) => sourcePath.replace(/(\.[cm]?tsx?)?$/, end));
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
    let ofSource: Tsconfig | undefined;
    for (const name of NAMES.filter((candidate) => files.has(folder, candidate))) {
      for (const tsconfig of withReferences(join(folder, name))) {
        if (specs.some((spec) => tsconfig.includes(spec))) return tsconfig;
        if (tsconfig.includes(sourcePath)) ofSource ??= tsconfig;
        nearest ??= tsconfig;
      }
    }
    if (ofSource !== undefined) return ofSource;
  }
  const base = folders.find((folder) => files.has(folder, "tsconfig.base.json"));
  return nearest ?? (base === undefined ? undefined : read(join(base, "tsconfig.base.json")));
}
