import { ScuriError } from "../../errors.ts";
import { readRecord } from "../../spec/record/record_comment.ts";
import type { Job } from "./job.ts";
import type { SpecRun } from "./spec_run.ts";

/** What the text around a job's tests leaves them free to use. */
export interface TestManner {
  /** Whether `HttpClient` is real, over Angular's testing backend. If not, it is a double. */
  readonly backend: boolean;
  /** Whether every member is tested by a call, also one that an event of the view would reach. */
  readonly callsOnly: boolean;
}

const BACKEND = /\b(HttpTestingController|provideHttpClientTesting|HttpClientTestingModule)\b/;
const DOUBLED_CLIENT = /\b(provide:\s*|(autoSpy|createSpyObj)[<(]\s*['"]?)HttpClient\b/;

/**
 * A user's template may make the doubles and the testing module itself, and an existing spec has
 * made them already. New tests must fit in with those. A spec with a record goes on as a new one
 * would, whether or not it has made a request or shown a view so far.
 */
export async function mannerOf(run: SpecRun, job: Job): Promise<TestManner> {
  const { settings: { classTemplate, functionTemplate, update }, specPath } = job;
  const templates = [classTemplate, functionTemplate].filter((path) => path !== undefined);
  for (const path of templates) {
    if (!await takesOurSetUp(run, path)) return { backend: false, callsOnly: true };
  }
  const text = update ? run.tree.readText(specPath) : undefined;
  if (!text?.trim()) return { backend: true, callsOnly: false };
  const isOurs = readRecord(text) !== undefined;
  return {
    backend: !DOUBLED_CLIENT.test(text) && (isOurs || BACKEND.test(text)),
    callsOnly: !isOurs && !/\b(find\(fixture|mount\()/.test(text),
  };
}

/** Whether a template lays out `subjects`, as a copy of the built-in one does. */
async function takesOurSetUp({ tree }: SpecRun, path: string): Promise<boolean> {
  const { codeOf, readTemplateFiles } = await import("../../spec/user_templates/template_files.ts");
  try {
    return readTemplateFiles(tree, path).every(({ content, shared, path }) =>
      shared || typeof content !== "string" || /\bsubjects\b/.test(codeOf(content, path))
    );
  } catch (error) {
    // It is reported if the template turns out to be needed.
    if (error instanceof ScuriError) return false;
    throw error;
  }
}
