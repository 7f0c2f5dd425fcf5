import ts from "typescript";
import type { Outline } from "../../../analysis/outline.ts";
import type { SubjectPlan } from "../../../plan/spec_plan.ts";
import type { SpecFile } from "./spec_file.ts";
import { baseOf } from "./subject_source.ts";
import { reachOf } from "./suites.ts";
import {
  bare,
  callsTo,
  callTo,
  contains,
  functionAround,
  isValueUse,
  lastName,
  nodesOf,
  valueAt,
} from "./syntax.ts";
import { declarationOf, nameOfFunction, resolved, usesOf } from "./variables.ts";

/** A place where a spec makes the subject. */
export type Site =
  /** `new Subject(…)`, or the `super(…)` of a subclass. */
  | { readonly kind: "new"; readonly node: ts.NewExpression | ts.CallExpression }
  | { readonly kind: "fixture" | "inject"; readonly node: ts.CallExpression }
  /** A testing module or a host lists it, and a template, a route or another class asks for it. */
  | { readonly kind: "hosted"; readonly node: ts.CallExpression }
  /** A function is called. */
  | { readonly kind: "call"; readonly node: ts.CallExpression };

export const MODULE_CALL = /^(configure|create)TestingModule$/;

export function sitesIn(spec: SpecFile, { callable, outline: { reference } }: SubjectPlan): Site[] {
  const isSubject = (node: ts.Node | undefined): boolean => spec.names(node, reference);
  const isHeir = (node: ts.Node): boolean => {
    const heir = declarationOf(node);
    return heir !== undefined && ts.isClassDeclaration(heir) && isSubject(baseOf(heir)) &&
      !heir.members.some(ts.isConstructorDeclaration);
  };
  const direct = spec.nodes.flatMap((node): Site[] => {
    if (ts.isNewExpression(node)) {
      const callee = callTo(bare(node.expression), /^implement\d*$/)?.arguments[0] ??
        node.expression;
      return isSubject(callee) || isHeir(callee) ? [{ kind: "new", node }] : [];
    }
    if (!ts.isCallExpression(node)) return [];
    if (callable) return isSubject(node.expression) ? [{ kind: "call", node }] : [];
    if (node.expression.kind === ts.SyntaxKind.SuperKeyword) {
      const heir = ts.findAncestor(node, ts.isClassLike);
      return heir && isSubject(baseOf(heir)) ? [{ kind: "new", node }] : [];
    }
    const [first] = node.arguments;
    if (callTo(node, /^createComponent$/)) {
      return isSubject(first) ? [{ kind: "fixture", node }] : [];
    }
    if (!first || !callTo(node, /^(inject|get|resolve)$/)) return [];
    // An element's injector hands out what a template has built.
    if (/\.injector\.get$/.test(node.expression.getText())) return [];
    const asked = ts.isArrayLiteralExpression(first) ? [...first.elements] : [first];
    return asked.some(isSubject) ? [{ kind: "inject", node }] : [];
  });
  if (callable) return direct;
  const lists = (call: ts.CallExpression): boolean =>
    ["imports", "declarations", "providers", "controllers"].flatMap((key) => entriesOf(call, key))
      .some((entry) =>
        isSubject(entry) || (ts.isCallExpression(entry) && nodesOf(entry).some(isSubject))
      );
  const hosted = [
    ...callsTo(spec.nodes, MODULE_CALL).filter((module) =>
      lists(module) && !direct.some(({ node }) => modulesOf(spec, node).includes(module))
    ),
    ...callsTo(spec.nodes, /^Component$/).filter(lists),
  ];
  return [...direct, ...hosted.map((node): Site => ({ kind: "hosted", node }))];
}

/** The object literal that configures a testing module. */
export function metadataOf(module: ts.CallExpression): ts.ObjectLiteralExpression | undefined {
  const metadata = module.arguments[0] && resolved(module.arguments[0]);
  return metadata && ts.isObjectLiteralExpression(metadata) ? metadata : undefined;
}

/** The items of one list of a testing module, with the spec's own shared arrays opened. */
export function entriesOf(module: ts.CallExpression, key: string): ts.Node[] {
  const open = (node: ts.Node, depth: number): ts.Node[] => {
    const value = resolved(ts.isSpreadElement(node) ? node.expression : node);
    return ts.isArrayLiteralExpression(value) && depth < 8
      ? value.elements.flatMap((element) => open(element, depth + 1))
      : [value];
  };
  const list = valueAt(metadataOf(module), key);
  return list ? open(list, 0) : [];
}

/** The calls that configure the injector which is in use at a node. */
export function modulesOf(spec: SpecFile, node: ts.Node): ts.CallExpression[] {
  const own = functionAround(node);
  const calls = callsTo(surroundingsOf(spec, node), /^(configure|create|reset)TestingModule$/)
    .filter((call) => functionAround(call) !== own || call.pos <= node.pos || contains(call, node));
  const reset = calls.map((call) => !callTo(call, MODULE_CALL) && functionAround(call) === own)
    .lastIndexOf(true);
  return callsTo(calls.slice(reset + 1), MODULE_CALL);
}

/** All that runs with a node: its tests, or where no test reaches it, its function and hooks. */
export function surroundingsOf(spec: SpecFile, node: ts.Node): ReadonlySet<ts.Node> {
  const found = surroundings.get(node) ?? findSurroundings(spec, node);
  surroundings.set(node, found);
  return found;
}

const surroundings = new WeakMap<ts.Node, ReadonlySet<ts.Node>>();

function findSurroundings({ suites }: SpecFile, node: ts.Node): ReadonlySet<ts.Node> {
  const method = ts.findAncestor(node, ts.isMethodDeclaration);
  if (method && callsTo(nodesOf(method), MODULE_CALL).length > 0) return reachOf([method]);
  const block = [...suites.hooks, ...suites.tests].find(({ call }) => contains(call, node));
  const tests = block ? [] : suites.reaching(node);
  if (tests.length > 0) return new Set(tests.flatMap((test) => [...suites.reach(test)]));
  const own = block?.call ?? functionAround(node) ?? node;
  return reachOf([...suites.hooksAt(node, /^before/).map(({ call }) => call), own]);
}

/** Whether `inject()` works at a node. */
export function isInContext(node: ts.Node, depth = 0): boolean {
  const isInside = ts.findAncestor(
    node.parent,
    (outer) =>
      callTo(outer, /context/i) !== undefined ||
      (ts.isObjectLiteralElement(outer) && lastName(outer.name ?? outer) === "useFactory"),
  );
  if (isInside) return true;
  const callable = functionAround(node);
  const name = callable && nameOfFunction(callable);
  return name !== undefined && depth < 4 && usesOf(name).some((use) => isInContext(use, depth + 1));
}

/** A place where the subject is handed to something that may build it out of sight. */
export function handOver(spec: SpecFile, { reference, name }: Outline): ts.Node | undefined {
  return spec.nodes.find((node) => {
    if (ts.isBindingElement(node)) return lastName(node.propertyName ?? node.name) === name;
    if (!isValueUse(node) || !spec.names(node, reference)) return false;
    const holder = ts.isPropertyAssignment(node.parent) ? node.parent.parent : node;
    return ts.isCallExpression(holder.parent) &&
      !callTo(holder.parent, /^(to[A-Z]\w*|expect|any|describe|spyOn|autoSpy|mocked)$/);
  });
}
