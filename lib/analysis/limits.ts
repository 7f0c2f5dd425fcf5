import ts from "typescript";
import { FileError } from "../errors.ts";
import type { Tree } from "../tree/tree.ts";

const MIB = 1024 * 1024;

/** The largest file that gets a spec. Files that people write stay under a tenth of it. */
const MAX_SUBJECT_BYTES = 2 * MIB;
/** The largest file that is read for its types. Generated API clients reach several MiB. */
const MAX_SOURCE_BYTES = 32 * MIB;
/** How deep syntax may nest. The compiler recurses on it, and has stack for some thousand levels. */
const MAX_NESTING = 400;

export function refuseLargeSubject(tree: Tree, path: string): void {
  refuseLargeFile(path, tree.read(path)?.length ?? 0, MAX_SUBJECT_BYTES);
}

export function refuseLargeFile(path: string, size: number, limit = MAX_SOURCE_BYTES): void {
  if (size <= limit) return;
  throw new FileError(
    `The file is over the limit of ${limit / MIB} MiB. Split it, or add it to exclude.`,
    { path },
  );
}

export function tooDeep(path: string, place?: ts.LineAndCharacter): FileError {
  return new FileError(
    `The code is nested over the limit of ${MAX_NESTING} levels. Flatten it, or add the file to exclude.`,
    { path, line: place && place.line + 1, column: place && place.character + 1 },
  );
}

/** For a stack overflow in a file whose own syntax is within the limit. */
export function tooInvolved(path: string, cause: unknown): FileError {
  return new FileError(
    "Its types or expressions build on each other too deeply to follow. Simplify them, or add the file to exclude.",
    { path },
    { cause },
  );
}

/** Throws at the first node that is nested too deep. A chain such as `a + b + c` is one level. */
export function refuseDeepNesting(file: ts.SourceFile): void {
  let depth = 0;
  const visit = (node: ts.Node): void => {
    if (++depth > MAX_NESTING) {
      throw tooDeep(file.fileName, file.getLineAndCharacterOfPosition(node.getStart(file)));
    }
    for (; ts.isBinaryExpression(node); node = node.left) visit(node.right);
    ts.forEachChild(node, visit);
    depth--;
  };
  visit(file);
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}
