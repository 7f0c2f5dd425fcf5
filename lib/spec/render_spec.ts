import type { SpecPlan } from "../plan/spec_plan.ts";
import { renderBuiltIn } from "./built_in_template.ts";
import type { SpecTarget } from "./print/printer.ts";
import { specData } from "./spec_data.ts";

export interface RenderedSpec {
  readonly text: string;
  /** Whether the spec imports the `autoSpy` helper, which must then exist. */
  readonly usesHelper: boolean;
}

/** The text of a new spec, from the built-in template that suits its subjects. */
export function renderSpec(plan: SpecPlan, target: SpecTarget): RenderedSpec {
  const data = specData(plan, target);
  const kind = plan.subjects.some(({ outline }) => outline.kind === "class") ? "class" : "function";
  const text = renderBuiltIn(`${kind}/__specFileName__.template`, data, target.style);
  return { text, usesHelper: data.usesHelper };
}
