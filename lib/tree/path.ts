import { posix } from "node:path";

// `/`, `C:/` or the `//server/share` of a Windows network path, which `..` cannot climb out of.
const ROOT = /^(?:[A-Za-z]:(?:\/|$)|\/\/[^/.][^/]*\/[^/]+(?:\/|$)|\/)/;
const NOT_NORMAL = /\\|\/\/|(?:^|\/)\.\.?(?:\/|$)|\/$|^[a-z]:|^[A-Z]:$|^$/;

/** Forward slashes, an upper-case drive letter, no `.`, no inner `..` and no trailing slash. */
export function normalize(path: string): string {
  if (!NOT_NORMAL.test(path)) return path;
  const { root, rest } = splitRoot(path.replaceAll("\\", "/"));
  const tidy = posix.normalize(root ? `/${rest}` : rest).replace(/^\/|\/$/g, "");
  return root + tidy || ".";
}

/** Whether the path starts at a root, of any OS. */
export function isAbsolute(path: string): boolean {
  return /^(?:[\\/]|[A-Za-z]:(?:[\\/]|$))/.test(path);
}

/** Follows each part from `base`; an absolute part starts afresh. */
export function resolve(base: string, ...parts: readonly string[]): string {
  return normalize(parts.reduce((from, part) => isAbsolute(part) ? part : join(from, part), base));
}

/** Puts the parts end to end, absolute or not. */
export function join(...parts: readonly string[]): string {
  const append = (head: string, part: string): string =>
    `${head.replace(/[\\/]+$/, "")}/${part.replace(/^[\\/]+/, "")}`;
  const [first = "", ...others] = parts.filter((part) => part !== "");
  return normalize(others.reduce(append, first));
}

/** The folder that holds the path. A root is its own folder. */
export function dirname(path: string): string {
  const { root, rest } = splitRoot(normalize(path));
  return root + rest.slice(0, Math.max(rest.lastIndexOf("/"), 0)) || ".";
}

/** The last name in the path. */
export function basename(path: string): string {
  const { rest } = splitRoot(normalize(path));
  return rest.slice(rest.lastIndexOf("/") + 1);
}

/** The way from a folder to a path: empty for the same place, absolute for another drive. */
export function relative(from: string, to: string): string {
  const start = splitRoot(normalize(from));
  const end = splitRoot(normalize(to));
  if (start.root !== end.root) return normalize(to);
  return posix.relative(`/${start.rest}`, `/${end.rest}`);
}

/** Whether the path is the folder or lies under it. Symlinks are not followed. */
export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith("../") && !isAbsolute(way);
}

/** The folders that hold the path, nearest first. */
export function* ancestors(path: string): Generator<string> {
  for (let folder = dirname(path); folder !== path; path = folder, folder = dirname(path)) {
    yield folder;
  }
}

function splitRoot(path: string): { root: string; rest: string } {
  const found = ROOT.exec(path)?.[0] ?? "";
  const root = found.replace(/^[a-z]/, (drive) => drive.toUpperCase()).replace(/[^/]$/, "$&/");
  return { root, rest: path.slice(found.length) };
}
