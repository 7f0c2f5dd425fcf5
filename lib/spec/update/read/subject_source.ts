import ts from "typescript";
import { dirname, join } from "../../../tree/path.ts";
import type { Origin, Origins } from "./origins.ts";
import {
  bare,
  callTo,
  functionAround,
  isAccess,
  isAssignment,
  keyOf,
  lastName,
  nodesOf,
  stringOf,
  valueAt,
  wrapped,
} from "./syntax.ts";
import { receiverOf, usesOf } from "./variables.ts";

/** A class of the project, then the base classes that the project declares too. */
export function classChain(origins: Origins, origin: Origin | undefined): ts.ClassDeclaration[] {
  const chain: ts.ClassDeclaration[] = [];
  let node = origin?.declaration;
  while (node && ts.isClassDeclaration(node) && !chain.includes(node)) {
    chain.push(node);
    const base = baseOf(node);
    node = base && origins.of(base)?.declaration;
  }
  return chain;
}

export function baseOf(node: ts.ClassLikeDeclaration): ts.Expression | undefined {
  return node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
    ?.types[0].expression;
}

export function decoratorCalls(node: ts.Node): ts.CallExpression[] {
  const decorators = ts.canHaveDecorators(node) ? ts.getDecorators(node) ?? [] : [];
  return decorators.map(({ expression }) => expression).filter(ts.isCallExpression);
}

/** The text of a component's view, inline or from its own file. */
export function viewOf(origins: Origins, node: ts.ClassDeclaration | undefined): string {
  const metadata = node && decoratorCalls(node)[0]?.arguments[0];
  const url = stringOf(valueAt(metadata, "templateUrl"));
  const text = url === undefined
    ? stringOf(valueAt(metadata, "template"))
    : origins.host.readText(join(dirname(node!.getSourceFile().fileName), url));
  return text ?? "";
}

/** What the text of a subject says that its plan does not. */
export class SubjectSource {
  readonly chain: readonly ts.ClassDeclaration[];
  readonly #nodes: readonly ts.Node[];

  constructor(origins: Origins, origin: Origin) {
    this.chain = classChain(origins, origin);
    const roots = this.chain.length > 0 ? this.chain : [origin.declaration ?? []].flat();
    this.#nodes = roots.flatMap(nodesOf);
  }

  /** The constructor's parameters. Absent when it has overloads, or a library declares it. */
  get parameters(): readonly ts.ParameterDeclaration[] | undefined {
    const constructors = this.chain.map(({ members }) =>
      members.filter(ts.isConstructorDeclaration)
    )
      .find((found) => found.length > 0);
    if (constructors) return constructors.length === 1 ? constructors[0].parameters : undefined;
    const last = this.chain.at(-1);
    return last && !baseOf(last) ? [] : undefined;
  }

  /** The members that it reads or calls on a dependency. */
  membersUsedOn(dependency: string): string[] {
    return this.#nodes.filter(isAccess)
      .filter(({ expression }) => plainName(expression) === dependency)
      .flatMap((access) => lastName(access) ?? []);
  }

  /**
   * Whether every use of a member throws when it gives `undefined`. Then no test that passes can
   * depend on its being left out. With `called`, the value in question is what a call returns.
   */
  demands(owner: string | undefined, member: string, called: boolean): boolean {
    const uses = this.#nodes.filter(isAccess).filter((access) =>
      lastName(access) === member && (owner === undefined || plainName(access.expression) === owner)
    );
    return uses.length > 0 && uses.every((use) => isDemanded(called ? use.parent : use));
  }

  /** Whether it calls `inject()`, or the like, each time that it is built or called. */
  get needsContext(): boolean {
    return this.#nodes.some((node) => {
      if (!callTo(node, NEEDS_CONTEXT) && !callTo(node, /^required$/)) return false;
      if (/\binjector\b|takeUntilDestroyed\(\w/.test(node.getText())) return false;
      const holder = ts.findAncestor(
        node.parent,
        (outer) =>
          ts.isFunctionLike(outer) || ts.isClassLike(outer) || ts.isParameter(outer) ||
          ts.isIfStatement(outer) || ts.isTryStatement(outer) || ts.isConditionalExpression(outer),
      );
      if (!holder || this.chain.length > 0) {
        return !!holder && (ts.isClassLike(holder) || ts.isConstructorDeclaration(holder));
      }
      return ts.isFunctionLike(holder) && !functionAround(holder);
    });
  }

  /** Whether constructing it does more with a dependency than keep it. */
  usesWhenBuilt(dependencies: readonly string[]): boolean {
    const last = this.chain.at(-1);
    if (!last || baseOf(last)) return true;
    const early = this.chain.flatMap(({ members }) => [...members]).flatMap((member) => {
      if (ts.isConstructorDeclaration(member)) return member.body ?? [];
      const value = ts.isPropertyDeclaration(member) && member.initializer;
      return value && !ts.isFunctionLike(value) ? value : [];
    });
    const methods = this.chain.flatMap(({ members }) => members.map(keyOf));
    return early.flatMap(nodesOf).some((node) => {
      if (callTo(node, /^(effect|after\w*Render\w*)$/)) return true;
      if (callTo(node, /^inject$/)) return !ts.isPropertyDeclaration(wrapped(node).parent);
      if (ts.isCallExpression(node) && isAccess(node.expression)) {
        const isOwn = node.expression.expression.kind === ts.SyntaxKind.ThisKeyword;
        if (isOwn && methods.includes(lastName(node.expression))) return true;
      }
      const isKept = isAssignment(node.parent) || (isAccess(node.parent) && ts.isMemberName(node) &&
        node.parent.expression !== node);
      return !isKept && dependencies.includes(plainName(node) ?? "");
    });
  }
}

/** A field's name as a plan gives it. */
function plainName(node: ts.Node): string | undefined {
  const injected = callTo(bare(node), /^inject$/)?.arguments[0];
  return injected
    ? lastName(injected)?.replace(/^./, (first) => first.toLowerCase())
    : lastName(node)?.replace(/^[#_]+(?=.)/, "");
}

const NEEDS_CONTEXT =
  /^(inject([A-Z]\w*)?|input|model|output|effect|toSignal|toObservable|takeUntilDestroyed)$/;

const TAKES_STREAMS =
  /^(toSignal|from|(first|last)ValueFrom|combineLatest|forkJoin|(switch|merge|concat|exhaust)Map)$/;

function isDemanded(value: ts.Node): boolean {
  const node = wrapped(value);
  const { parent } = node;
  if ((isAccess(parent) || ts.isCallExpression(parent)) && parent.expression === node) {
    return !parent.questionDotToken;
  }
  const isHandedOn = ts.isArrayLiteralExpression(parent) || ts.isArrowFunction(parent);
  if (callTo(isHandedOn ? parent.parent : parent, TAKES_STREAMS)) return true;
  if (ts.isVariableDeclaration(parent) && !ts.isIdentifier(parent.name)) return true;
  if (ts.isForOfStatement(parent)) return true;
  const variable = ts.isVariableDeclaration(parent) ? receiverOf(node) : undefined;
  const [first] = variable ? usesOf(variable) : [];
  return first !== undefined && isDemanded(first);
}
