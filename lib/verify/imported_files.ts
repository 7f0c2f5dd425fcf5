import ts from "typescript";
import { isInside } from "../tree/path.ts";
import { memoize } from "../workspace/memoize.ts";
import type { Mirror } from "./stage/mirror.ts";

/** Gives a function that lists a file and the project's files that it imports, however deeply. */
export function importedFiles(
  mirror: Mirror,
  options: ts.CompilerOptions,
): (path: string) => ReadonlySet<string> {
  const host: ts.ModuleResolutionHost = {
    fileExists: (path) =>
      !path.includes("/node_modules/") && (mirror.written.has(path) || ts.sys.fileExists(path)),
    readFile: (path) => mirror.read(path),
  };
  const direct = memoize((path: string) =>
    ts.preProcessFile(mirror.read(path) ?? "").importedFiles.flatMap(({ fileName }) =>
      ts.resolveModuleName(fileName, path, options, host).resolvedModule?.resolvedFileName ?? []
    ).filter((file) => isInside(mirror.root, file))
  );
  return (path) => {
    const found = new Set([path]);
    for (const file of found) direct(file).forEach((each) => found.add(each));
    return found;
  };
}
