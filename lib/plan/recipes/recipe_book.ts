import type { StandIns, Subject } from "../../analysis/subject.ts";
import type { UserRecipe } from "../../workspace/user_recipe.ts";
import { ANGULAR_ELEMENT, LIBRARY_DIRECTIVE } from "./angular_element.ts";
import { ANGULAR_FORMS } from "./angular_forms.ts";
import { ANGULAR_HTTP, HTTP_CLIENT } from "./angular_http.ts";
import { ANGULAR_INJECTOR } from "./angular_injector.ts";
import { NGRX, REAL_STORES } from "./ngrx_actions.ts";
import type { ProviderRecipe, Recipe } from "./recipe.ts";

const BUILT_IN: readonly Recipe[] = [
  ...ANGULAR_INJECTOR,
  ...ANGULAR_ELEMENT,
  ...ANGULAR_FORMS,
  ...NGRX,
];
const PROVIDERS: readonly ProviderRecipe[] = [LIBRARY_DIRECTIVE, REAL_STORES, ANGULAR_HTTP];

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

  providersFor(subject: Subject, angular: number): ReturnType<ProviderRecipe> {
    const recipes = subject.dependencies.map(({ recipe }) => this.named(recipe));
    const needs = PROVIDERS.map((each) => each(subject, recipes, angular));
    return {
      providers: needs.flatMap(({ providers }) => providers),
      modules: needs.flatMap(({ modules }) => modules),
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
