import { call, fromPackage } from "../make_code.ts";
import type { ProviderRecipe } from "./recipe.ts";

/** `httpResource` injects its own client, which must not reach the network. */
export const ANGULAR_HTTP: ProviderRecipe = {
  calls: ["@angular/common/http#httpResource"],
  providers: [
    call(fromPackage("@angular/common/http", "provideHttpClient")),
    call(fromPackage("@angular/common/http/testing", "provideHttpClientTesting")),
  ],
};
