import type { Reference, TypeText } from "../analysis/reference.ts";
import type { EnumMember } from "../analysis/test_values.ts";
import type { Field } from "../analysis/trace.ts";
import type { Code, HelperName, Matcher, Primitive, Statement } from "./code.ts";

/** Short ways to write `Code`. */

export const SUBJECT: Code = { kind: "subject" };
export const FIXTURE: Code = { kind: "provided", name: "fixture" };
export const BACKEND: Code = { kind: "provided", name: "backend" };

export function literal(value: Primitive, constant?: EnumMember): Code {
  return constant ? member(imported(constant.enum), constant.name) : { kind: "literal", value };
}

export function global(name: string): Code {
  return { kind: "global", name };
}

export function local(name: string): Code {
  return { kind: "local", name };
}

export function imported(reference: Reference | string): Code {
  return typeof reference === "string" ? global(reference) : { kind: "import", reference };
}

export function exportOf(specifier: string, name: string): Reference {
  return { name, exported: name, module: { specifier } };
}

export function fromPackage(specifier: string, name: string): Code {
  return imported(exportOf(specifier, name));
}

export function member(target: Code, name: string | number, hidden?: boolean): Code {
  return { kind: "member", target, name, hidden };
}

/** `target?.name` if `optional`, else `target.name`. */
export function memberIfThere(target: Code, name: string, optional: boolean): Code {
  return optional ? { kind: "member", target, name, optional } : member(target, name);
}

export function fieldOfSubject({ name, hidden }: Pick<Field, "name"> & { hidden?: boolean }): Code {
  return member(SUBJECT, name, hidden);
}

export function call(callee: Code, ...args: Code[]): Code {
  return { kind: "call", callee, args };
}

export function construct(callee: Code, ...args: Code[]): Code {
  return { kind: "new", callee, args };
}

export function helper(name: HelperName, args: readonly Code[], type?: TypeText): Code {
  return {
    kind: "call",
    callee: { kind: "helper", name },
    args,
    typeArguments: type ? [type] : [],
  };
}

export function object(entries: readonly (readonly [string, Code])[]): Code {
  return { kind: "object", entries };
}

export function array(items: readonly Code[]): Code {
  return { kind: "array", items };
}

export function arrow(body: Code, ...parameters: string[]): Code {
  return { kind: "arrow", parameters, body };
}

export function testBed(method: string, ...args: Code[]): Code {
  return call(member(fromPackage("@angular/core/testing", "TestBed"), method), ...args);
}

export function perform(value: Code): Statement {
  return { kind: "do", value };
}

export const SETTLE: Statement = perform({ kind: "await", value: helper("settle", []) });

export function expectation(
  actual: Code,
  matcher: Matcher,
  ...args: Code[]
): Statement & { kind: "expect" } {
  return { kind: "expect", actual, matcher, args };
}

/** `Name<A, B>`, or just `Name` when there are no arguments. */
export function genericType(name: Reference, args: readonly TypeText[]): TypeText {
  const list = args.flatMap((each, index) => [index ? ", " : "<", ...each]);
  return args.length > 0 ? [name, ...list, ">"] : [name];
}

/** `Owner['name']`, whatever characters the name holds. */
export function memberType(owner: TypeText, name: string): TypeText {
  return [...owner, /^[\w$]+$/.test(name) ? `['${name}']` : `[${JSON.stringify(name)}]`];
}
