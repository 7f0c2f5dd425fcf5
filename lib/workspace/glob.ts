// @ts-types="@types/picomatch"
import picomatch from "picomatch";

/** Tests a relative, forward-slash path against any of some globs. */
export function globMatcher(globs: readonly string[]): (path: string) => boolean {
  const patterns = globs.filter((glob) => glob !== "");
  if (patterns.length === 0) return () => false;
  const matches = picomatch(patterns, { dot: true, windows: false });
  return (path) => matches(path);
}

/** Like `globMatcher`, where a glob with no slash matches a name in any folder. */
export function nameOrPathMatcher(globs: readonly string[]): (path: string) => boolean {
  return globMatcher(globs.map((glob) => glob.includes("/") || glob === "" ? glob : `**/${glob}`));
}

export function isGlob(text: string): boolean {
  return picomatch.scan(text).isGlob;
}
