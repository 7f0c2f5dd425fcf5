import ts from "typescript";
import { wordsOf } from "../../record/code_words.ts";
import { take } from "../../record/ownership.ts";
import type { TestCase } from "../../record/test_cases.ts";
import { bare, callTo, isAccess, isAssignment, lastName, nodesOf, rootOf } from "../read/syntax.ts";
import { entriesMadeBy } from "./factory_calls.ts";

/** One expectation of a test. */
export interface Claim {
  /** The call of its matcher. */
  readonly call: ts.CallExpression;
  /** What it is about. Absent for a request, which is expected by what it is. */
  readonly actual?: ts.Expression;
  /** The words of `actual`, without the values in it. */
  readonly about: string;
  /** Such as `not.toBe`. */
  readonly matcher: string;
  /** The words of what is expected, with the value of each constant in its place. */
  readonly expected: string;
}

/** What a test gives the subject, and what it expects. */
export interface Conduct {
  readonly claims: readonly Claim[];
  /** The values outside of what is expected. */
  readonly inputs: readonly string[];
  /** The methods of doubles that it arranges, alike whether by a builder's method or by itself. */
  readonly arranged: readonly string[];
  /** How many fields it sets. */
  readonly settings: number;
  readonly words: readonly string[];
}

const VALUE = /^("|\d|(true|false|null|undefined|NaN|!|-)$)/;

const conducts = new WeakMap<TestCase, Conduct>();

export function conductOf(test: TestCase): Conduct {
  const known = conducts.get(test) ?? read(test);
  conducts.set(test, known);
  return known;
}

export function valuesIn(words: readonly string[]): string[] {
  return words.filter((word) => VALUE.test(word));
}

/** The items of a list that another lacks, each counted. */
export function lacking(items: readonly string[], from: readonly string[]): string[] {
  const left = [...from];
  return items.filter((item) => !take(left, item));
}

/** From 0 for lists with nothing in common to 1 for equal ones. */
export function likeness(a: readonly string[], b: readonly string[]): number {
  return a.length + b.length === 0
    ? 1
    : 2 * (a.length - lacking(a, b).length) / (a.length + b.length);
}

function read(test: TestCase): Conduct {
  const { body, valueOf } = test;
  if (!body) return { claims: [], inputs: [], arranged: [], settings: 0, words: [] };
  const claims = nodesOf(body).filter(ts.isCallExpression).flatMap((call) => claimOf(call, test));
  const expected = new Set<ts.Node>(claims.flatMap(({ call }) => [...call.arguments]));
  const counted = new Set<ts.Node>();
  // A sample counts once, whether the test declares it, its suite does, or a row of its table.
  const once = (value: ts.Node): ts.Node | string[] =>
    counted.has(value)
      ? []
      : (counted.add(value), wordsOf(value, (n) => n === value ? spelt(n) : reading(n)));
  const spelt = (node: ts.Node): string[] | undefined =>
    entriesMadeBy(node)?.flatMap((entry) => wordsOf(entry, reading));
  const reading = (node: ts.Node): ts.Node | string[] | undefined => {
    if (expected.has(node)) return [];
    if (ts.isVariableDeclaration(node) && ts.isIdentifier(node.name)) {
      return node.initializer && !ts.isObjectLiteralExpression(node.initializer) &&
          !entriesMadeBy(node.initializer) &&
          nodesOf(node.initializer).some(ts.isCallExpression)
        ? once(node.initializer)
        : [];
    }
    const value = valueOf(node);
    return value ? once(value) : ts.isTypeNode(node) ? [] : spelt(node);
  };
  return {
    claims,
    inputs: valuesIn(wordsOf(body, reading)),
    arranged: nodesOf(body).filter(ts.isCallExpression).flatMap(arrangedBy),
    settings:
      nodesOf(body).filter((node) => isAssignment(node) || callTo(node, /^(set|setInput)$/)).length,
    words: wordsOf(body, (node) => {
      const value = valueOf(node);
      return value && !nodesOf(value).some(ts.isCallExpression) ? value : undefined;
    }),
  };
}

function arrangedBy({ expression }: ts.CallExpression): string[] {
  const [, direct] =
    /^([\w$]+\.[\w$]+)\.(mock[A-Z]\w*|and\.\w+)$/.exec(wordsOf(expression).join("")) ?? [];
  const name = direct ?? /^with(\w+)Return$/.exec(lastName(expression) ?? "")?.[1];
  return name === undefined ? [] : [name.replace(/[._$]/g, "").toLowerCase()];
}

function claimOf(call: ts.CallExpression, { valueOf }: TestCase): Claim[] {
  // An object is the same in any order, and whether it is spelt out or comes from a factory.
  const sorted = (node: ts.Node): string[] | undefined => {
    const entries = ts.isObjectLiteralExpression(node) ? node.properties : entriesMadeBy(node);
    return entries && ["{", ...entries.map(inlined).sort().flat(), "}"];
  };
  const inlined = (node: ts.Node): string[] =>
    wordsOf(node, (each) => ts.isTypeNode(each) ? [] : sorted(each) ?? valueOf(each));
  const expected = (): string => call.arguments.flatMap(inlined).join(" ");
  if (callTo(call, /^expect(One|None)$/)) {
    return [{ call, about: "request", matcher: lastName(call.expression)!, expected: expected() }];
  }
  const names: string[] = [];
  let inner: ts.Node = call.expression;
  for (; ts.isPropertyAccessExpression(inner); inner = inner.expression) {
    names.unshift(inner.name.text);
  }
  const [actual] = callTo(inner, /^expect(Async)?$/)?.arguments ?? [];
  if (!actual || names.length === 0) return [];
  return [{
    call,
    actual,
    about: aboutOf(actual, valueOf),
    matcher: names.join("."),
    expected: expected(),
  }];
}

/** The member that an expression ends in, such as `bell.ring` or `total()`, whatever leads up to it. */
function aboutOf(expression: ts.Node, valueOf: TestCase["valueOf"]): string {
  const node = bare(expression);
  const value = ts.isArrowFunction(node) ? node.body : valueOf(node);
  if (value) return aboutOf(value, valueOf);
  if (isAccess(node)) {
    const owner = aboutOf(node.expression, valueOf);
    const name = lastName(node) ?? "[]";
    return /^(build|create)\(\)$|componentInstance$/.test(owner) ? name : `${owner}.${name}`;
  }
  if (!ts.isCallExpression(node)) return rootOf(node).getText();
  // A function is the same within the wrapper that gives it an injection context.
  const wrapped = /^([\w$]+)InContext$/.exec(node.expression.getText())?.[1];
  if (wrapped) return `${wrapped}()`;
  const [first] = node.arguments;
  const isWrapper = first && callTo(node, /^(collect\w*|settle|stub|String)$/);
  return isWrapper ? aboutOf(first, valueOf) : `${aboutOf(node.expression, valueOf)}()`;
}
