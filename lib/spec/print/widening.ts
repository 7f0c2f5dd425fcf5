import type { Code, Statement } from "../../plan/code.ts";

/**
 * What lets an expected value through where it is right at run time and may not fit the compiler's
 * idea of the actual one. `assigned` is what the test itself last gave to that place. A type
 * argument is not enough for a string or an array, which Jasmine still matches as a list, so a
 * value that is known not to fit is read into a variable of type `unknown`.
 */
export function widening(
  { matcher, args, untyped, misfit }: Statement & { readonly kind: "expect" },
  assigned: Code | undefined,
  refusesMatchers: boolean,
): "argument" | "variable" | undefined {
  if (matcher !== "toBe" && matcher !== "toEqual") return undefined;
  const hadLength = assigned && ["string", "array"].includes(formOf(assigned));
  const changesForm = hadLength &&
    args.some((arg) => arg.kind !== "matcher" && formOf(arg) !== formOf(assigned));
  if (misfit || changesForm) return "variable";
  const isRefused = refusesMatchers && args.some(holdsMatcher);
  return untyped || assigned || isRefused || args.some(mayMissType) ? "argument" : undefined;
}

function holdsMatcher(code: Code): boolean {
  return code.kind === "array" ? code.items.some(holdsMatcher) : code.kind === "matcher";
}

function formOf(code: Code): string {
  return code.kind === "literal" ? typeof code.value : code.kind;
}

function mayMissType(code: Code): boolean {
  if (code.kind === "array") return code.items.some(mayMissType);
  // An item of a list may be `undefined` to the compiler.
  if (code.kind === "member") return typeof code.name === "number";
  if (code.kind === "new") return code.callee.kind === "global" && code.callee.name !== "Date";
  return code.kind === "object" || (code.kind === "literal" && (code.value ?? null) === null);
}
