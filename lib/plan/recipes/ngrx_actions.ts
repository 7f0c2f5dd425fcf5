import { construct, fromPackage, imported } from "../make_code.ts";
import type { ProviderRecipe, Recipe } from "./recipe.ts";

const from = "@ngrx/effects";

/** Effects pipe the actions through real operators, so `Actions` is a real stream of one action. */
export const NGRX: readonly Recipe[] = [
  {
    names: ["Actions"],
    from,
    as: "stream",
    wrap: (actions) => construct(fromPackage(from, "Actions"), actions),
  },
  // The analysis asks for this where a store is given to `patchState` or its kin.
  { names: ["signalStore"], from: "@ngrx/signals", as: "real", followed: true },
];

/** A real store that does not provide itself. */
export const REAL_STORES: ProviderRecipe = ({ dependencies }, recipes) => ({
  providers: dependencies.flatMap(({ outline: { token, providedInRoot } }, at) =>
    token && recipes[at]?.followed && !providedInRoot ? [imported(token)] : []
  ),
  modules: [],
});
