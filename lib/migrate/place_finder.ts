import type { Place } from "../errors.ts";
import type { UserFile } from "./unparsable.ts";

/** Gives the line and column of offsets in one file, without counting its lines for each. */
export function placeFinder({ path, text }: UserFile): (offset: number) => Place {
  const starts = [0, ...[...text.matchAll(/\r\n|\r|\n/g)].map((end) => end.index + end[0].length)];
  return (offset) => {
    const line = starts.findLastIndex((start) => start <= offset);
    return { path, line: line + 1, column: offset - starts[line] + 1 };
  };
}
