import type { Place } from "../errors.ts";
import type { Report } from "../report.ts";
import { normalize, relative, resolve } from "../tree/path.ts";

/** An action as the user sees it. Paths are absolute. */
export interface Change {
  readonly kind: "create" | "update" | "delete" | "rename";
  readonly path: string;
  /** The former path of a renamed file. */
  readonly from?: string;
  /** The size of the file afterwards. */
  readonly bytes: number;
  /** Set under `--diff`. */
  readonly diff?: string;
}

/** Everything that a run prints. */
export interface Outcome {
  readonly dryRun: boolean;
  readonly changes: readonly Change[];
  readonly report: Report;
}

/** A path as it is printed: from the working directory, with forward slashes. */
export function shortPath(cwd: string, path: string): string {
  const from = normalize(cwd);
  return relative(from, resolve(from, path)) || ".";
}

/** A message on one line, after its place in the form that editors make a link of. */
export function placed(cwd: string, note: Place & { readonly message: string }): string {
  const { path, line, column, message } = note;
  const place = path === undefined
    ? ""
    : `${[shortPath(cwd, path), line, line && column].filter(Boolean).join(":")}: `;
  return (place + message).replace(/\s*[\r\n]\s*/g, " ");
}
