import type { StandIn } from "../../analysis/subject.ts";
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

/** Providers that a subject needs because it calls one of these library functions. */
export interface ProviderRecipe {
  readonly calls: readonly string[];
  /** A dependency that needs them too. */
  readonly serves?: Recipe;
  readonly providers: readonly Code[];
  /** The module that takes their place before a version of Angular. */
  readonly before?: { readonly angular: number; readonly module: Code };
}
