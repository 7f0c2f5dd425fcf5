import type { SpecPlan } from "../../plan/spec_plan.ts";
import type { Helper } from "./helper_supply.ts";
import type { Job } from "./spec_run.ts";

/** A job whose source has been planned. Each way of writing a spec takes one. */
export interface Task extends Job {
  readonly plan: SpecPlan;
  readonly helper: Helper;
  /** Whether the existing spec is to be kept and added to. */
  readonly updates: boolean;
}
