import type { SourceFacts } from "../analysis/subject.ts";
import type { ProjectTraits } from "../workspace/project_traits.ts";
import { environmentOf } from "./environment.ts";
import { planSubject } from "./plan_subject.ts";
import type { Recipes } from "./recipes/recipe_book.ts";
import type { SpecPlan } from "./spec_plan.ts";

/** Decides what the spec of an analysed source says. It reads no file and runs no compiler. */
export function planSpec(
  facts: SourceFacts,
  project: ProjectTraits,
  recipes: Recipes,
  verified = false,
): SpecPlan {
  const subjects = facts.subjects.map((subject) =>
    planSubject(subject, project, recipes, verified)
  );
  return {
    sourcePath: facts.path,
    importExtensions: facts.importExtensions,
    lacks: project.lacks,
    subjects,
    environment: environmentOf(project, facts, subjects),
  };
}
