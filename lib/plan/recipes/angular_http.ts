import type { Subject } from "../../analysis/subject.ts";
import type { Code } from "../code.ts";
import { call, fromPackage, imported, literal, object } from "../make_code.ts";
import type { ProviderRecipe, Recipe } from "./recipe.ts";

const from = "@angular/common/http";

/** The client is real, and its requests end at Angular's testing backend. */
export const HTTP_CLIENT: Recipe = {
  names: ["HttpClient"],
  from,
  as: "real",
  model: `${from}#HttpClient`,
};

/** The providers by which a client's requests pass through the subject. */
function interceptorProviders(
  { outline, callable, making }: Subject,
): { features: Code[]; others: Code[] } {
  if (!making.interceptor) return { features: [], others: [] };
  const subject = imported(outline.reference);
  if (callable) {
    return {
      features: [call(fromPackage(from, "withInterceptors"), { kind: "array", items: [subject] })],
      others: [],
    };
  }
  const provider = object([["provide", fromPackage(from, "HTTP_INTERCEPTORS")], [
    "useExisting",
    subject,
  ], ["multi", literal(true)]]);
  return { features: [call(fromPackage(from, "withInterceptorsFromDi"))], others: [provider] };
}

export const ANGULAR_HTTP: ProviderRecipe = (subject, recipes, angular) => {
  // `httpResource` injects its own client, which must not reach the network either.
  const isNeeded = recipes.includes(HTTP_CLIENT) || subject.making.interceptor ||
    subject.libraryCalls.some((name) => name.startsWith(`${from}#httpResource`));
  if (!isNeeded) return { providers: [], modules: [] };
  const { features, others } = interceptorProviders(subject);
  if (angular < 15) {
    return {
      providers: others,
      modules: [fromPackage(`${from}/testing`, "HttpClientTestingModule")],
    };
  }
  const client = call(fromPackage(from, "provideHttpClient"), ...features);
  const backend = call(fromPackage(`${from}/testing`, "provideHttpClientTesting"));
  return { providers: [client, backend, ...others], modules: [] };
};
