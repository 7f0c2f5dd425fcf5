import ts from "typescript";
import { environmentText } from "../../parts/preamble.ts";
import type { Revision } from "../write/revision.ts";

/** Starts `TestBed` in a spec that has just come to use it, where the runner does not. */
export function startTestBed(revision: Revision): void {
  const { spec, plan: { environment }, edits } = revision;
  if (!environment?.testBed || !spec.hasWord("TestBed") || spec.hasWord("initTestEnvironment")) {
    return;
  }
  const { preloads, start } = environmentText(revision.printer, {
    testBed: environment.testBed,
    preloads: environment.preloads.filter((module) => !spec.hasWord(module)),
  });
  if (preloads !== "") edits.first(`${preloads}\n`);
  edits.after(
    spec.file.statements.filter(ts.isImportDeclaration).at(-1)!,
    start.trim().split("\n"),
    true,
  );
  revision.reasons.push("TestBed is not started");
}
