import { ancestors, isInside } from "../tree/path.ts";

/** A folder and every folder above it, nearest first. */
export function foldersUp(folder: string): string[] {
  return [folder, ...ancestors(folder)];
}

/** The deepest folder that holds both of two folders. */
export function commonFolder(a: string, b: string): string {
  return foldersUp(a).find((folder) => isInside(folder, b)) ?? a;
}
