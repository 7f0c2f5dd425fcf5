import { Buffer } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";

/** A spec, and the test in it: its titles joined by spaces, which is all that Jest tells a hook. */
export interface Culprit {
  readonly spec: string;
  readonly test?: string;
}

export interface ReportedTest {
  readonly titles: readonly string[];
  readonly status: "passed" | "failed" | "skipped";
  /** As in `error.stack`. */
  readonly error?: string;
}

export interface Reported {
  readonly type: "result";
  readonly spec: string;
  readonly tests: readonly ReportedTest[];
  /** Why it did not load if it has no tests, and else the errors of its hooks. */
  readonly errors: readonly string[];
}

/**
 * A line of the log that the injected scripts write as things happen, so that it survives a crash.
 * A lane is a thread or a page, which runs one thing at a time: `busy` says what, and `late` that
 * a timer of an earlier test interrupts it until `back`.
 */
export type RunEvent =
  | Culprit & { readonly type: "busy" | "late"; readonly lane: string; readonly pid?: number }
  | { readonly type: "idle" | "back"; readonly lane: string }
  | Culprit & {
    readonly type: "escape" | "unhandled" | "crash" | "record" | "branch";
    readonly text: string;
  }
  | Reported
  // `whole`: the runner ran every spec that its config takes in.
  | { readonly type: "finished"; readonly whole: boolean };

/** Gives a function that returns the whole lines that were added to a log since its last call. */
export function eventReader(path: string): () => RunEvent[] {
  let offset = 0;
  return () => {
    const file = openSync(path, "r");
    try {
      const bytes = Buffer.alloc(fstatSync(file).size - offset);
      if (bytes.length === 0) return [];
      const end = bytes.subarray(0, readSync(file, bytes, 0, bytes.length, offset))
        .lastIndexOf("\n") + 1;
      offset += end;
      return bytes.toString("utf8", 0, end).split("\n").flatMap(parseLine);
    } finally {
      closeSync(file);
    }
  };
}

/** A worker that dies may leave half a line. */
function parseLine(line: string): RunEvent[] {
  try {
    return line === "" ? [] : [JSON.parse(line)];
  } catch {
    return [];
  }
}
