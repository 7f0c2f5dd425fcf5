import { parseEnv } from "node:util";
import { basename } from "../tree/path.ts";
import type { ProjectFiles } from "./project_files.ts";

/** Files of sample settings. `.env` itself is never read: it holds real credentials. */
const EXAMPLE = /^\.?env[.-](example|sample|template|dist)([.-]\w+)?$|^(example|sample)\.env$/;

export interface ExampleEnvironment {
  readonly fileName: string;
  readonly variables: readonly (readonly [string, string])[];
}

/** The variables of the nearest example of a `.env` file. */
export function exampleEnvironment(
  files: ProjectFiles,
  sourcePath: string,
): ExampleEnvironment | undefined {
  const [path] = files.foldersAround(sourcePath).flatMap((folder) =>
    files.matching(folder, EXAMPLE)
  );
  if (path === undefined) return undefined;
  const entries = Object.entries(parseEnv(files.tree.readText(path) ?? "")) as [string, string][];
  return { fileName: basename(path), variables: entries.sort(([a], [b]) => a < b ? -1 : 1) };
}
