import { construct, fromPackage } from "../make_code.ts";
import type { Recipe } from "./recipe.ts";

const from = "@ngrx/effects";

/** Effects pipe the actions through real operators, so `Actions` is a real stream of one action. */
export const NGRX: readonly Recipe[] = [
  {
    names: ["Actions"],
    from,
    as: "stream",
    wrap: (actions) => construct(fromPackage(from, "Actions"), actions),
  },
];
