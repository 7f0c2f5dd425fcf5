import type { KnownClass } from "../../analysis/subject.ts";
import type { SpecPlan, Test } from "../../plan/spec_plan.ts";
import type { Settings } from "../settings.ts";

/** One source file of a run. */
export interface Job {
  readonly sourcePath: string;
  readonly specPath: string;
  /** The folder that its writes must stay in. */
  readonly root: string;
  /** Whether the user named this very file. Then it is an error to do nothing for it. */
  readonly named: boolean;
  readonly settings: Settings;
}

/** A job whose source has been planned. Each way of writing a spec takes one. */
export interface PlannedJob extends Job {
  readonly plan: SpecPlan;
  readonly classes: readonly KnownClass[];
  readonly helper: Helper;
  /** The tests of a plan that a person's spec is to gain, where a run has measured its gaps. */
  choose?(plan: SpecPlan): readonly Test[];
  /** Whether a test of the existing spec passes, by its titles, if it has been run. */
  passes?(titles: readonly string[]): boolean | undefined;
}

/** The autoSpy helper as one spec sees it. */
export interface Helper {
  /** An absolute path, or a bare specifier. */
  readonly path: string;
  /** Stages the helper if it is missing. Call it only for a spec that imports it. */
  provide(): Promise<void>;
}

/** The user's template for a job: the function template if all of its subjects are called. */
export function templateOf({ plan, settings }: PlannedJob): string | undefined {
  return plan.subjects.every(({ callable }) => callable)
    ? settings.functionTemplate
    : settings.classTemplate;
}
