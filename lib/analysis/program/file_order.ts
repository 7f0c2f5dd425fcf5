import type ts from "typescript";
import type { Links } from "./links.ts";
import { LIB_FOLDER } from "./libs.ts";
import { isRxjsIndex } from "./rxjs_exports.ts";

/**
 * The checker orders inherited members and merges declarations by the order of a program's files,
 * which depends on what else the run was asked for. This order does not: the libs, then each file
 * after those that it imports, then by path.
 */
export function fixOrder(program: ts.Program, links: Links): void {
  const files = program.getSourceFiles() as ts.SourceFile[];
  const heights = heightsOf(links);
  const keys = new Map(files.map((file) => {
    const path = file.fileName;
    const height = String(heights.get(path) ?? 0).padStart(6, "0");
    // Where packages are installed differs between machines.
    const name = path.split("/node_modules/").pop();
    return [file, path.startsWith(`${LIB_FOLDER}/`) ? "" : `${height}${name}\0${path}`];
  }));
  files.sort((a, b) => Number(keys.get(a)! > keys.get(b)!) - Number(keys.get(a)! < keys.get(b)!));
}

interface Visit {
  readonly path: string;
  readonly targets: Iterator<string>;
  readonly position: number;
  /** The earliest open file that this one leads back to. */
  lowest: number;
  height: number;
}

/** The longest chain of imports under each file. A cycle counts as one file (Tarjan's algorithm). */
function heightsOf(links: Links): Map<string, number> {
  const heights = new Map<string, number>();
  const open: string[] = [];
  const positions = new Map<string, number>();
  const trail: Visit[] = [];
  const enter = (path: string): void => {
    const position = open.push(path) - 1;
    positions.set(path, position);
    // What this index brings in depends on the run, so it must not count.
    const targets = (isRxjsIndex(path) ? [] : links.targetsOf(path))[Symbol.iterator]();
    trail.push({ path, targets, position, lowest: position, height: 0 });
  };
  for (const start of links.importers) {
    if (!positions.has(start)) enter(start);
    while (trail.length > 0) {
      const visit = trail[trail.length - 1];
      const { done, value: target } = visit.targets.next();
      if (!done) {
        if (heights.has(target)) visit.height = Math.max(visit.height, heights.get(target)! + 1);
        else if (positions.has(target)) {
          visit.lowest = Math.min(visit.lowest, positions.get(target)!);
        } else enter(target);
        continue;
      }
      trail.pop();
      const closes = visit.lowest === visit.position;
      if (closes) {
        for (const path of open.splice(visit.position)) heights.set(path, visit.height);
      }
      const importer = trail.at(-1);
      if (!importer) continue;
      importer.height = Math.max(importer.height, visit.height + Number(closes));
      importer.lowest = Math.min(importer.lowest, visit.lowest);
    }
  }
  return heights;
}
