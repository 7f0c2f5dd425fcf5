import { Attached } from "../../interpreter/attached.ts";
import type { Value } from "../../interpreter/value.ts";
import { CALL, type Route } from "../../trace.ts";

/** Something of a library's object that a test can read, such as a resource's `value()`. */
export interface Facet {
  readonly route: Route;
  readonly value: Value;
  /** Whether it follows from other state, so that it is expected only to catch a mutant. */
  readonly derived?: boolean;
}

/** What a test can read of each modelled object. Asking changes nothing. */
export const facets = new Attached<Value, () => Facet[]>();

/** Those of what a field holds, itself or in a signal. */
export function facetsOf(held: Value): Facet[] | undefined {
  const inner = held.kind === "function" && held.cell?.props.get("value");
  if (!inner) return facets.get(held)?.();
  return facets.get(inner)?.().map((facet) => ({ ...facet, route: [CALL, ...facet.route] }));
}
