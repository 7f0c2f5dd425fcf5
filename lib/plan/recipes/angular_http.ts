import { call, fromPackage } from "../make_code.ts";
import type { ProviderRecipe, Recipe } from "./recipe.ts";

const from = "@angular/common/http";

/** The client is real, and its requests end at Angular's testing backend. */
export const HTTP_CLIENT: Recipe = {
  names: ["HttpClient"],
  from,
  as: "real",
  model: `${from}#HttpClient`,
};

/** `httpResource` injects its own client, which must not reach the network either. */
export const ANGULAR_HTTP: ProviderRecipe = {
  calls: [`${from}#httpResource`],
  serves: HTTP_CLIENT,
  providers: [
    call(fromPackage(from, "provideHttpClient")),
    call(fromPackage(`${from}/testing`, "provideHttpClientTesting")),
  ],
  before: { angular: 15, module: fromPackage(`${from}/testing`, "HttpClientTestingModule") },
};
