import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { listFiles, readText } from "../../../bench/field/files.ts";
import type { RunnerName } from "../../../lib/workspace/project.ts";

const FIXTURES = fileURLToPath(new URL("../../fixtures/update/", import.meta.url));

/** The files of a folder of `tests/fixtures/update/`, placed in `target` and fit for a runner. */
export function fixture(folder: string, target: string, runner: RunnerName, globals = true) {
  const root = join(FIXTURES, folder);
  return Object.fromEntries(
    listFiles(root).map((file) => {
      const text = readText(root, file)
        .replaceAll(
          "jest.fn(",
          { jest: "jest.fn(", vitest: "vi.fn(", jasmine: "jasmine.createSpy(" }[runner],
        );
      const api = ["beforeEach", "describe", "expect", "it", "test", "vi"]
        .filter((name) => new RegExp(`^\\s*${name}\\(|\\b${name}\\.fn`, "m").test(text));
      const head = globals || api.length === 0
        ? ""
        : `import { ${api.join(", ")} } from 'vitest';\n`;
      return [`${target}/${file}`, head + text];
    }),
  );
}

/** Whether every character of `old` is in `updated`, in order, but for the subject's arguments. */
export function keepsAll(old: string, updated: string, subjects: readonly string[]) {
  const construction = new RegExp(
    `(new (?:${subjects.join("|")})\\()(?:[^()]|\\([^()]*\\))*\\)`,
    "g",
  );
  let at = 0;
  for (const character of old.replace(construction, "$1)")) {
    at = updated.indexOf(character, at) + 1;
    if (at === 0) return false;
  }
  return true;
}
