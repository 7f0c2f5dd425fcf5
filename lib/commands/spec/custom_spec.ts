import { UsageError } from "../../errors.ts";
import type { SpecRun } from "./run.ts";
import type { Task } from "./task.ts";

/** The user's template for a task: the class template if its source has a class. */
export function templateOf({ plan, settings }: Task): string | undefined {
  return plan.subjects.some(({ outline }) => outline.kind === "class")
    ? settings.classTemplate
    : settings.functionTemplate;
}

/** Creates or updates a spec from the user's template, a file or a folder. */
export function customSpec(_run: SpecRun, _task: Task, template: string): Promise<void> {
  throw new UsageError("This build cannot render custom templates.", { path: template });
}
