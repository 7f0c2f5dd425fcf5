import ts from "typescript";
import {
  bare,
  contains,
  isAccess,
  isValueUse,
  keyOf,
  lastName,
  nodesOf,
  rootOf,
  stringOf,
} from "./syntax.ts";
import { declarationOf, valuesOf } from "./variables.ts";

/** A `describe`, a test or a hook. */
export interface Block {
  readonly call: ts.CallExpression;
  /** The function that declares it, such as `it` for `it.each(rows)(…)`. */
  readonly word: string;
  readonly title?: string;
  /** The statements of its callback. A todo has none. */
  readonly body?: ts.Node;
  /** Whether it is a bare call, without `.skip`, `.each` or the like. */
  readonly plain: boolean;
}

/** The blocks of a spec, and what runs for each test. */
export class Suites {
  readonly describes: readonly Block[];
  readonly tests: readonly Block[];
  readonly hooks: readonly Block[];
  readonly #reaches = new Map<Block, ReadonlySet<ts.Node>>();

  constructor(file: ts.SourceFile) {
    const blocks = nodesOf(file).filter(ts.isCallExpression).flatMap(blockOf);
    this.describes = blocks.filter(({ word }) => /^([fx]?describe|suite)$/.test(word));
    this.tests = blocks.filter(({ word }) => /^[fx]?(it|test)$/.test(word));
    this.hooks = blocks.filter(({ word }) => /^(before|after)(Each|All)$/.test(word));
  }

  /** The `describe`s around a node, outermost first. */
  around(node: ts.Node): Block[] {
    return this.describes.filter(({ body }) => body && contains(body, node));
  }

  /** The hooks that apply at a place, outermost first. */
  hooksAt(node: ts.Node, word: RegExp): Block[] {
    const depth = (hook: Block): number => this.around(hook.call).length;
    return this.hooks
      .filter((hook) => word.test(hook.word))
      .filter(({ call }) => this.around(call).every(({ body }) => contains(body!, node)))
      .sort((a, b) => depth(a) - depth(b));
  }

  /** Every node that may run for a test: its hooks, its body, and what they call or read. */
  reach(test: Block): ReadonlySet<ts.Node> {
    const known = this.#reaches.get(test);
    if (known) return known;
    const reach = reachOf([...this.hooksAt(test.call, /^before/), test].map(({ call }) => call));
    this.#reaches.set(test, reach);
    return reach;
  }

  reaching(node: ts.Node): Block[] {
    return this.tests.filter((test) => this.reach(test).has(node));
  }
}

function blockOf(call: ts.CallExpression): Block[] {
  const root = rootOf(call.expression);
  const isInner = ts.isCallExpression(call.parent) && call.parent.expression === call;
  if (!ts.isIdentifier(root) || isInner || !BLOCK.test(root.text)) return [];
  const declaration = declarationOf(root);
  if (declaration && !ts.isImportSpecifier(declaration)) return [];
  // The callback may be inside `waitForAsync(…)` or the like.
  const callback = call.arguments.flatMap(nodesOf)
    .find((node) => ts.isArrowFunction(node) || ts.isFunctionExpression(node));
  const title = stringOf(call.arguments[0]);
  return [{ call, word: root.text, title, body: callback?.body, plain: root === call.expression }];
}

const BLOCK = /^([fx]?(describe|it|test)|suite|(before|after)(Each|All))$/;

/** The nodes within some roots, and within the functions and constants that they name. */
export function reachOf(roots: readonly ts.Node[]): Set<ts.Node> {
  const reach = new Set<ts.Node>();
  const accessed = new Set<string | undefined>();
  let waiting: ts.MethodDeclaration[] = [];
  const visit = (node: ts.Node): void => {
    if (reach.has(node)) return;
    reach.add(node);
    if (isAccess(node)) accessed.add(lastName(node));
    if (ts.isBindingElement(node)) accessed.add(keyOf({ name: node.propertyName ?? node.name }));
    const declaration = isValueUse(node) ? declarationOf(node) : undefined;
    if (declaration && (ts.isVariableDeclaration(declaration) || ts.isClassLike(declaration))) {
      visit(declaration);
    }
    for (const value of declaration ? valuesOf(declaration) : []) {
      if (ts.isFunctionLike(bare(value))) visit(value);
    }
    ts.forEachChild(node, (child) => {
      // A method of a builder runs only for the tests that name it.
      if (ts.isMethodDeclaration(child) && ts.isObjectLiteralExpression(node)) waiting.push(child);
      else visit(child);
    });
  };
  for (let next = roots; next.length > 0;) {
    next.forEach(visit);
    next = waiting.filter((method) => accessed.has(keyOf(method)));
    waiting = waiting.filter((method) => !accessed.has(keyOf(method)));
  }
  return reach;
}
