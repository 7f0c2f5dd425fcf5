import type { SpecPlan } from "../plan/spec_plan.ts";
import { renderBuiltIn } from "./built_in_template.ts";
import type { SpecTarget } from "./print/printer.ts";
import { specData } from "./spec_data.ts";

export interface RenderedSpec {
  readonly text: string;
  /** Whether the spec imports the `autoSpy` helper, which must then exist. */
  readonly usesHelper: boolean;
}

/** The text of a new spec, from the built-in template. */
export function renderSpec(plan: SpecPlan, target: SpecTarget): RenderedSpec {
  const data = specData(plan, target);
  return { text: renderBuiltIn("spec", data, target.style), usesHelper: data.usesHelper };
}
