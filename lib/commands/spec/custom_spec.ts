import type { SpecRun } from "./spec_run.ts";
import type { Task } from "./task.ts";

/** The user's template for a task: the class template if its source has a class. */
export function templateOf({ plan, settings }: Task): string | undefined {
  return plan.subjects.some(({ outline }) => outline.kind === "class")
    ? settings.classTemplate
    : settings.functionTemplate;
}

/**
 * Creates or updates a spec from the user's template, a file or a folder. With `markers`, it only
 * adds to existing files at their markers.
 */
export async function customSpec(
  run: SpecRun,
  task: Task,
  template: string,
  scope: "all" | "markers" = "all",
): Promise<void> {
  const { applyTemplate } = await import("./apply_template.ts");
  await applyTemplate(run, task, template, scope);
}
