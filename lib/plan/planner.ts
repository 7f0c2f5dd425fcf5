import { Analyser } from "../analysis/analyser.ts";
import type { Tree } from "../tree/tree.ts";
import { missingFeatures } from "../workspace/features.ts";
import type { UserRecipe } from "../workspace/user_recipe.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { environmentOf } from "./environment.ts";
import { planSubject } from "./plan_subject.ts";
import { Recipes } from "./recipes/recipe_book.ts";
import type { SpecPlan } from "./spec_plan.ts";

export interface PlannerOptions {
  readonly tree: Tree;
  readonly workspace: Workspace;
  /** Every source of the run, so that one compiler program can serve them all. */
  readonly paths: readonly string[];
  readonly recipes?: (sourcePath: string) => readonly UserRecipe[];
}

export type Planned =
  | { readonly kind: "plan"; readonly plan: SpecPlan; readonly warnings: readonly string[] }
  | { readonly kind: "skip"; readonly reason: string };

export interface Planner {
  /** Throws a `FileError` for a source that cannot be read. */
  plan(path: string): Promise<Planned>;
}

export function createPlanner({ tree, workspace, paths, recipes }: PlannerOptions): Planner {
  const analyser = new Analyser(tree, workspace, paths);
  return {
    async plan(path: string): Promise<Planned> {
      const book = new Recipes(recipes?.(path) ?? []);
      const facts = await analyser.analyse(path, book.standIns);
      if (facts.subjects.length === 0) return { kind: "skip", reason: facts.skipReason };
      const project = workspace.project(path);
      const subjects = facts.subjects.map((subject) => planSubject(subject, project, book));
      const environment = environmentOf(workspace, facts, subjects);
      const plan = {
        sourcePath: path,
        importExtensions: facts.importExtensions,
        lacks: missingFeatures(project),
        subjects,
        environment,
      };
      return { kind: "plan", plan, warnings: facts.warnings };
    },
  };
}
