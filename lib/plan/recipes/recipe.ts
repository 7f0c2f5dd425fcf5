import type { StandIn, Subject } from "../../analysis/subject.ts";
import type { Code } from "../code.ts";

/** How a class or token is stood in for, where a double made from its type would be wrong. */
export interface Recipe extends Omit<StandIn, "recipe" | "injected"> {
  readonly names: readonly string[];
  /** The start of the name of the package that exports it; absent for any. */
  readonly from?: string;
  /** For a `real` one: how to make it. Without this, the injector's own is used. */
  readonly create?: Code;
  /** For a `stream`: makes the dependency from an Observable. */
  readonly wrap?: (stream: Code) => Code;
}

/** What a subject's testing module needs, given the recipes of its dependencies and Angular's version. */
export type ProviderRecipe = (
  subject: Subject,
  recipes: readonly (Recipe | undefined)[],
  angular: number,
) => Record<"providers" | "modules", Code[]>;
