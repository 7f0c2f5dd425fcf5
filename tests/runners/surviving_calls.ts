import assert from "node:assert/strict";
import { takeCensus } from "../../bench/field/census.ts";
import { batchMutants, findMutants } from "./dependency_calls.ts";
import { isSpec } from "../../bench/field/files.ts";
import type { ScratchWorkspace } from "./scratch_workspace.ts";

/**
 * Deletes each dependency call of some folders, whose specs pass, and returns the calls that no
 * test missed, as `path: callee`. Each batch of deletions gets its own copy of its folder, beside
 * the original, so that one start of the runner tries them all.
 */
export async function survivingCalls(
  workspace: ScratchWorkspace,
  folders: readonly string[],
): Promise<string[]> {
  const existing = workspace.specs();
  const trials = folders.flatMap((folder) => {
    const sources = workspace.files(folder).filter((file) => !isSpec(file));
    const census = takeCensus(workspace.root, sources);
    const mutants = findMutants(census, census.classes);
    assert.ok(mutants.length > 0, `${folder} has no dependency call to delete`);

    return batchMutants(mutants).flatMap((batch, index) => {
      const copyOf = (file: string): string => file.replace(folder, `${folder}-mutants-${index}`);
      for (const file of sources) workspace.write({ [copyOf(file)]: workspace.read(file) });
      return batch.map(({ file, text, callee, witnesses }) => {
        const specs = witnesses.filter((spec) => existing.includes(spec));
        workspace.write({ [copyOf(file)]: text });
        for (const spec of specs) workspace.write({ [copyOf(spec)]: workspace.read(spec) });
        return { call: `${file}: ${callee}`, specs: specs.map(copyOf) };
      });
    });
  });

  const run = await workspace.test(trials.flatMap(({ specs }) => specs));
  assert.ok(run.tests.length > 0, JSON.stringify(run.errors));
  const failed = run.tests.filter(({ status }) => status === "failed").map(({ file }) => file);
  return trials.filter(({ specs }) => !specs.some((spec) => failed.includes(spec)))
    .map(({ call }) => call).sort();
}
