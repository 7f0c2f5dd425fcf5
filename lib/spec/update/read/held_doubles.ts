import ts from "typescript";
import type { Double } from "../../../plan/spec_plan.ts";
import { entriesOf, modulesOf, type Site, surroundingsOf } from "./sites.ts";
import type { SubjectInSpec } from "./subject_in_spec.ts";
import {
  bare,
  callsTo,
  callTo,
  isAccess,
  isAssignment,
  keyOf,
  lastName,
  nodesOf,
  propertyOf,
  returnedBy,
  stringOf,
  valueAt,
  wrapped,
} from "./syntax.ts";
import {
  annotationOf,
  type Declaration,
  declarationOf,
  receiverOf,
  valuesOf,
} from "./variables.ts";

/** What a spec gives the subject for one dependency, at one site. */
export type Held =
  & {
    readonly variable?: Declaration;
    /** Every name by which the spec may speak of it. */
    readonly aliases: ReadonlySet<string>;
  }
  & (
    /** From our helper, from another `autoSpy`, or from `jasmine.createSpyObj`. */
    | { readonly form: "ours" | "autoSpy" | "spyObj"; readonly creation: ts.CallExpression }
    | { readonly form: "literal"; readonly creation: ts.ObjectLiteralExpression }
    | { readonly form: "other"; readonly creation?: ts.Node }
  );

export function heldAt(subject: SubjectInSpec, site: Site, double: Double): Held | undefined {
  const { spec } = subject;
  const given = givenAt(subject, site, double);
  if (!given) return undefined;
  const variable = declarationOf(given);
  const all = variable ? valuesOf(variable) : [given];
  const values = all.length > 1 ? all.filter((v) => surroundingsOf(spec, site.node).has(v)) : all;
  const creation = values.length === 1 ? bare(values[0]) : undefined;
  const injected = callsTo(spec.nodes, /^(inject|get)$/)
    .filter((call) => spec.names(call.arguments[0], double.dependency.token))
    .flatMap((call) => receiverOf(call)?.name.text ?? []);
  const aliases = new Set([double.name, ...injected, ...variable ? [variable.name.text] : []]);
  const base = { variable, aliases };
  if (creation && ts.isObjectLiteralExpression(creation)) {
    const isOpen = creation.properties.some(ts.isSpreadAssignment);
    return isOpen ? { ...base, form: "other", creation } : { ...base, form: "literal", creation };
  }
  if (creation && ts.isCallExpression(creation)) {
    if (spec.names(creation.expression, subject.autoSpy)) {
      return { ...base, form: "ours", creation };
    }
    if (callTo(creation, /^autoSpy$/)) return { ...base, form: "autoSpy", creation };
    if (callTo(creation, /^createSpyObj$/)) return { ...base, form: "spyObj", creation };
  }
  return { ...base, form: "other", creation };
}

/** The argument or the `useValue` by which a dependency reaches the subject. */
export function givenAt(
  { spec }: SubjectInSpec,
  site: Site,
  { dependency }: Double,
): ts.Node | undefined {
  if (site.kind === "new" && dependency.position !== undefined) {
    const args = site.node.arguments;
    return args?.some(ts.isSpreadElement) ? undefined : args?.[dependency.position];
  }
  const providers = modulesOf(spec, site.node).flatMap((module) => entriesOf(module, "providers"))
    .filter((entry) => spec.names(valueAt(entry, "provide") ?? entry, dependency.token));
  const overrides = callsTo(surroundingsOf(spec, site.node), /^overrideProvider$/)
    .filter((call) => spec.names(call.arguments[0], dependency.token));
  const override = overrides.at(-1);
  if (override && override.arguments.length === 1) {
    return callTo(override.parent.parent, /^useValue$/)?.arguments[0];
  }
  const provider = override?.arguments[1] ?? providers.at(-1);
  const factory = valueAt(provider, "useFactory");
  return valueAt(provider, "useValue") ?? (factory && returnedBy(factory)[0]);
}

/** The overrides of a call of our `autoSpy`. */
export function overridesOf({ arguments: args }: ts.CallExpression): ts.Node | undefined {
  return args.map(bare).find(ts.isObjectLiteralExpression);
}

/** The names or the entries that `createSpyObj` is given for methods. */
export function spyListOf({ arguments: args }: ts.CallExpression): ts.Node | undefined {
  const list = args.find((arg) => stringOf(arg) === undefined);
  return list && bare(list);
}

/** Whether every method of a double's class is typed as a spy on its variable. */
export function hasSpyTypes({ variable, form }: Held): boolean {
  const type = annotationOf(variable)?.getText();
  if (type === undefined) return form === "ours" || form === "spyObj";
  return /^(any|(\w+\.)?(SpyObj|SpyOf|Mocked|MockedObject)<[\w.]+>)$/.test(type);
}

/** What the making of a double says of a member: nothing, that it is a spy, or its value. */
export function madeWith(held: Held, member: string): "absent" | "spy" | "value" {
  if (held.form === "other") return "value";
  if (held.form === "literal") {
    const value = valueAt(held.creation, member);
    const spy = value && callTo(bare(value), /^(fn|createSpy)$/);
    const isBare = spy?.arguments.every((arg) => stringOf(arg) !== undefined);
    return isBare ? "spy" : propertyOf(held.creation, member) ? "value" : "absent";
  }
  const args = held.creation.arguments.map(bare);
  if (args.some((arg) => propertyOf(arg, member))) return "value";
  if (held.form !== "spyObj") return "spy";
  const methods = spyListOf(held.creation);
  const lists = (list: ts.Node | undefined): boolean =>
    !!list && ts.isArrayLiteralExpression(list) &&
    list.elements.some((e) => stringOf(e) === member);
  if (lists(methods)) return "spy";
  const isPlain = (arg: ts.Node): boolean =>
    ts.isLiteralExpression(arg) || ts.isObjectLiteralExpression(arg) ||
    (ts.isArrayLiteralExpression(arg) && !arg.elements.some(ts.isSpreadElement));
  return args.some(lists) || !args.every(isPlain) ? "value" : "absent";
}

/** How some code treats a member of a double. To expect a call of it is neither. */
export function treatmentIn(
  nodes: Iterable<ts.Node>,
  { aliases }: Held,
  member: string,
): { defines: boolean; arranges: boolean } {
  const isDouble = (node: ts.Node): boolean => {
    const inner = callTo(bare(node), /^(inject|get|mocked)$/)?.arguments[0];
    const name = lastName(inner ?? node) ?? "";
    return aliases.has(name) || (inner !== undefined && /^[A-Z]/.test(name));
  };
  let arranges = false;
  for (const node of nodes) {
    if (ts.isCallExpression(node) && node.arguments.length > 1 && isDouble(node.arguments[0])) {
      const names = node.arguments.slice(1).flatMap((arg) => {
        const entries = bare(arg);
        return ts.isObjectLiteralExpression(entries)
          ? entries.properties.map(keyOf)
          : stringOf(arg);
      });
      if (names.includes(member)) return { defines: true, arranges: true };
    }
    if (!isAccess(node) || lastName(node) !== member || !isDouble(node.expression)) continue;
    const { parent } = wrapped(node);
    if (isAssignment(parent) && nodesOf(parent.left).includes(node)) {
      return { defines: true, arranges: true };
    }
    arranges ||= !ts.findAncestor(
      node,
      (outer) => ts.isFunctionLike(outer) ? "quit" : callTo(outer, /^expect$/) !== undefined,
    );
  }
  return { defines: false, arranges };
}

/** The name of each double's variable. */
export function variablesOf(held: ReadonlyMap<string, Held>): Map<string, string> {
  return new Map([...held].map(([name, { variable }]) => [name, variable!.name.text]));
}
