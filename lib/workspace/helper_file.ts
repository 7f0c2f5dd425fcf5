import { basename } from "../tree/path.ts";
import type { RunnerName } from "./project.ts";

export const HELPER_NAME = "auto-spy.ts";

/** Whether a file is named as an autoSpy helper, ours or one that a team wrote. */
export function isHelperFile(path: string): boolean {
  return /^(scuri-)?auto[-_]?spy(-(vitest|jest|jasmine)(-\d+)?)?\.ts$/i.test(basename(path));
}

/** The names that ours takes, in turn, beside a helper that our specs cannot use. */
export function* otherHelperNames(runner: RunnerName): Generator<string, never> {
  yield "scuri-auto-spy.ts";
  yield `scuri-auto-spy-${runner}.ts`;
  for (let number = 2;; number++) yield `scuri-auto-spy-${runner}-${number}.ts`;
}
