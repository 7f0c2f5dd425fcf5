import type { Tree } from "../tree/tree.ts";

/** A stretch of a file's original text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** What to put in the place of a span. */
export interface Edit extends Span {
  readonly text: string;
}

/** Something at an offset that the user has to finish by hand. */
export interface Note {
  readonly offset: number;
  readonly message: string;
}

export interface Findings {
  readonly edits: Edit[];
  readonly notes: Note[];
}

/** Stages edits and keeps every other byte. An edit inside a removed span goes with that span. */
export function stageEdits(tree: Tree, path: string, edits: readonly Edit[]): void {
  if (edits.length === 0) return;
  const recorder = tree.beginUpdate(path);
  let reached = 0;
  for (const { start, end, text } of edits.toSorted((a, b) => a.start - b.start || b.end - a.end)) {
    if (start < reached && end <= reached) continue;
    const from = Math.max(start, reached);
    recorder.remove(from, end - from).insertLeft(from, text);
    reached = end;
  }
  tree.commitUpdate(recorder);
}
