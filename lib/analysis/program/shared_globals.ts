import ts from "typescript";
import { packageOf } from "../imports.ts";
import type { Built } from "./compiler.ts";

/** Their few globals (`Symbol.observable`, `ngDevMode`) serve only code that imports them. */
const SELF_CONTAINED = /^(rxjs$|@angular\/(?!localize))/;

/**
 * Divides a program's sources by the global declarations and module augmentations that their
 * imports bring in. Sources that agree on those can share a checker, and each is still read as it
 * would be alone. `everywhere` are the files that every source sees.
 */
export function divideByGlobals(
  { program, links }: Built,
  sources: readonly string[],
  everywhere: readonly string[],
): string[][] {
  const importers = new Map<string, string[]>();
  for (const [from, targets] of links) {
    for (const target of targets) {
      if (!importers.get(target)?.push(from)) importers.set(target, [from]);
    }
  }
  const seenByAll = reachable(["", ...everywhere], links);
  const seen = new Map(sources.map((path) => [path, ""]));
  for (const [index, file] of program.getSourceFiles().entries()) {
    if (seenByAll.has(file.fileName) || !declaresForOthers(file)) continue;
    for (const path of reachable([file.fileName], importers)) {
      if (seen.has(path)) seen.set(path, `${seen.get(path)} ${index}`);
    }
  }
  const parts = new Map<string, string[]>();
  for (const [path, key] of seen) if (!parts.get(key)?.push(path)) parts.set(key, [path]);
  return [...parts.values()];
}

function declaresForOthers(file: ts.SourceFile): boolean {
  if (file.fileName.endsWith(".json") || SELF_CONTAINED.test(packageOf(file) ?? "")) return false;
  if (!ts.isExternalModule(file)) return file.statements.length > 0;
  return file.statements.some((statement) =>
    ts.isModuleDeclaration(statement) &&
    (ts.isStringLiteral(statement.name) || statement.flags & ts.NodeFlags.GlobalAugmentation)
  );
}

function reachable(
  starts: readonly string[],
  links: ReadonlyMap<string, Iterable<string>>,
): Set<string> {
  const found = new Set(starts);
  for (const path of found) for (const next of links.get(path) ?? []) found.add(next);
  return found;
}
