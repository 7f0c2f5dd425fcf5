import type { TypeText } from "../analysis/reference.ts";
import type { NestToken, Subject } from "../analysis/subject.ts";
import { CALL, type Route, type Step } from "../analysis/trace.ts";
import type { Code } from "./code.ts";
import {
  call,
  fromPackage,
  genericType,
  global,
  helper,
  imported,
  literal,
  member,
  object,
  SUBJECT,
} from "./make_code.ts";
import type { Build } from "./spec_plan.ts";

/** What `new` is applied to, where the export is a function that makes the class. */
export function madeClass({ outline, making: { factory } }: Subject): Code | undefined {
  if (!factory) return undefined;
  const args = factory.args.map(({ double, base }): Code => {
    if (double === undefined) return global("Object");
    const given: Code = { kind: "double", name: double };
    return base ? helper("stubClass", [literal(undefined), object([["prototype", given]])]) : given;
  });
  const made = call(imported(outline.reference), ...args);
  if (!factory.isFeature) return made;
  const options = object([["protectedState", literal(false)]]);
  return call(fromPackage("@ngrx/signals", "signalStore"), options, made);
}

/** The type of an instance, or of the function, where a spec can write it. */
export function typeOfSubject({ outline, callable, making }: Subject): TypeText | undefined {
  if (making.factory || making.callee) return undefined;
  if (callable) return ["typeof ", outline.reference];
  return making.type ?? genericType(outline.reference, making.typeArguments);
}

/** What lies at the end of a route. */
export function along(start: Code, route: Route): Code {
  return route.reduce((code, step) => step === CALL ? call(code) : member(code, step), start);
}

/** `patchState`, as a test may call it on the store that it has built, or on a dependency. */
export function patching(
  { making }: Subject,
  { via, double }: Step & { kind: "patchState" },
  entries: Code,
): Code {
  if (via === "method") return call(member(SUBJECT, "patchState"), entries);
  const owner: Code = double ? { kind: "double", name: double } : SUBJECT;
  const store = via === "writable" || (making.factory?.isFeature && !double)
    ? owner
    : call(fromPackage("@ngrx/signals/testing", "unprotected"), owner);
  return call(fromPackage("@ngrx/signals", "patchState"), store, entries);
}

export function nestModuleOf(
  { making: { nestModule }, dependencies }: Subject,
): Build["nestModule"] {
  const tokenOf = ({ maker, argument, byName }: NestToken): Code => {
    const given = argument === undefined
      ? []
      : [typeof argument === "string" ? literal(argument) : imported(argument)];
    const args = given.map((each) => byName ? member(each, "name") : each);
    return maker ? call(imported(maker), ...args) : args[0];
  };
  const tokens = nestModule?.tokens.map((token, at) =>
    [dependencies[at].outline.name, tokenOf(token)] as const
  );
  return nestModule && { ...nestModule, tokens: tokens! };
}
