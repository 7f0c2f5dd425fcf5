import type { StandIns, Subject } from "../../analysis/subject.ts";
import type { UserRecipe } from "../../workspace/user_recipe.ts";
import type { Code } from "../code.ts";
import { ANGULAR_ELEMENT } from "./angular_element.ts";
import { ANGULAR_FORMS } from "./angular_forms.ts";
import { ANGULAR_HTTP, HTTP_CLIENT } from "./angular_http.ts";
import { ANGULAR_INJECTOR } from "./angular_injector.ts";
import { NGRX } from "./ngrx_actions.ts";
import type { ProviderRecipe, Recipe } from "./recipe.ts";

const BUILT_IN: readonly Recipe[] = [
  ...ANGULAR_INJECTOR,
  ...ANGULAR_ELEMENT,
  ...ANGULAR_FORMS,
  ...NGRX,
];
const PROVIDERS: readonly ProviderRecipe[] = [ANGULAR_HTTP];

/** The recipes in force for one source: the user's, then ours. */
export class Recipes {
  readonly #all: readonly Recipe[];

  /** Without the testing `backend`, `HttpClient` is a double like any other. */
  constructor(users: readonly UserRecipe[], backend = true) {
    this.#all = [...users.map(fromConfig), ...BUILT_IN, ...backend ? [HTTP_CLIENT] : []];
  }

  readonly standIns: StandIns = (name, from) => {
    const index = this.#all.findIndex((recipe) =>
      recipe.names.includes(name) && (recipe.from === undefined || from?.startsWith(recipe.from))
    );
    if (index < 0) return undefined;
    const { names: _names, from: _from, wrap: _wrap, create, ...standIn } = this.#all[index];
    return { ...standIn, recipe: String(index), injected: standIn.as === "real" && !create };
  };

  named(recipe: string | undefined): Recipe | undefined {
    return recipe === undefined ? undefined : this.#all[Number(recipe)];
  }

  providersFor(
    { libraryCalls, dependencies }: Subject,
    angular: number,
  ): Record<"providers" | "modules", Code[]> {
    const needed = PROVIDERS.filter(({ calls, serves }) =>
      libraryCalls.some((made) => calls.some((name) => made.startsWith(name))) ||
      (serves && dependencies.some(({ recipe }) => this.named(recipe) === serves))
    );
    const old = needed.filter(({ before }) => before && angular < before.angular);
    return {
      providers: needed.flatMap((each) => old.includes(each) ? [] : each.providers),
      modules: old.map(({ before }) => before!.module),
    };
  }
}

function fromConfig({ type, from, value, imports = {} }: UserRecipe): Recipe {
  const references = Object.entries(imports).map(([name, place]) => ({
    name,
    exported: name,
    module: /^([A-Za-z]:)?\//.test(place) ? { path: place } : { specifier: place },
  }));
  return {
    names: [type],
    from,
    as: "real",
    create: { kind: "verbatim", text: value, imports: references },
  };
}
