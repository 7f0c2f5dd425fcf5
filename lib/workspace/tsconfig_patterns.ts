import { basename, resolve } from "../tree/path.ts";

/** One entry of a tsconfig's `include` or `exclude`. */
export interface TsconfigPattern {
  /** The deepest path that everything it matches lies in. */
  readonly base: string;
  /** Whether it can match a `.d.ts` file at all. */
  readonly reachesDeclarations: boolean;
  matches(path: string): boolean;
}

/**
 * TypeScript's own glob dialect, which its public API cannot apply to a single path. It has only
 * `*`, `?` and `**`, so brackets and braces are plain text, and a bare folder means all within.
 */
export function tsconfigPattern(
  folder: string,
  entry: string,
  usage: "include" | "exclude",
): TsconfigPattern {
  const absolute = resolve(folder, entry);
  const isFolder = absolute === folder || !/[.*?]/.test(basename(absolute));
  const segments = absolute.replace(/\/$/, "").split("/");
  if (usage === "include" && isFolder) segments.push("**", "*");
  const body = segments.map((segment, index) => {
    if (segment === "**") return usage === "include" ? "(?:/(?!\\.)[^/]+)*?" : "(?:/[^/]+)*?";
    return (index === 0 ? "" : "/") + segmentSource(segment);
  }).join("");
  const expression = new RegExp(`^${body}${usage === "include" ? "$" : "(?:$|/)"}`);
  const wildcard = segments.findIndex((segment) => /[*?]/.test(segment));
  const last = segments[segments.length - 1];
  return {
    base: segments.slice(0, wildcard < 0 ? undefined : wildcard).join("/") || "/",
    reachesDeclarations: /\.d\.[cm]?ts$/.test(last) || /[*?](\.[cm]?ts)?$/.test(last),
    matches: (path) => expression.test(path),
  };
}

function segmentSource(segment: string): string {
  return segment.replace(/[*?]|[$()+.[\\\]^{|}]/g, (character) => {
    if (character === "*") return "[^/]*";
    return character === "?" ? "[^/]" : `\\${character}`;
  });
}
