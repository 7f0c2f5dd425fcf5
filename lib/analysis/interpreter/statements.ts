import ts from "typescript";
import { keysOf } from "../models/language/objects.ts";
import { awaitValue } from "../models/language/promises.ts";
import { itemsOf } from "./access.ts";
import { assign, bind } from "./binding.ts";
import { closure } from "./calls.ts";
import { classValue } from "./classes.ts";
import { decide, equals, refine } from "./conditions.ts";
import { evaluate } from "./expressions.ts";
import { Dead, Thrown } from "./run.ts";
import type { Scope } from "./scope.ts";
import { maybeOneOf, primitive, UNDEFINED, UNKNOWN, type Value } from "./value.ts";

/** Turns of a loop that are followed one by one. */
const MAX_TURNS = 200;

/** How a statement ends, when it does not go on to the next. */
export type Completion =
  | { readonly kind: "return"; readonly value: Value }
  | { readonly kind: "break" | "continue"; readonly label?: string }
  | undefined;

export function executeBlock(statements: readonly ts.Statement[], scope: Scope): Completion {
  for (const each of statements) {
    if (ts.isFunctionDeclaration(each) && each.name && each.body) {
      scope.declare(each.name.text, closure(each, scope));
    }
  }
  for (const each of statements) {
    const completion = execute(each, scope);
    if (completion) return completion;
  }
}

function execute(node: ts.Statement, scope: Scope): Completion {
  const { run } = scope;
  if (ts.isBlock(node)) return executeBlock(node.statements, scope.child());
  run.visit(node);
  if (ts.isExpressionStatement(node)) evaluate(node.expression, scope);
  else if (ts.isVariableStatement(node)) declare(node.declarationList, scope);
  else if (ts.isReturnStatement(node)) {
    return {
      kind: "return",
      value: node.expression ? evaluate(node.expression, scope) : UNDEFINED,
    };
  } else if (ts.isIfStatement(node)) {
    const truth = decide(run, evaluate(node.expression, scope), node);
    const branches = [node.thenStatement, node.elseStatement];
    if (truth === undefined) {
      return either(
        scope,
        branches.map((each) => () => each && execute(each, scope)),
      );
    }
    const branch = branches[truth ? 0 : 1];
    return branch && execute(branch, scope);
  } else if (ts.isThrowStatement(node)) throw new Thrown(evaluate(node.expression, scope));
  else if (ts.isTryStatement(node)) return attempt(node, scope);
  else if (ts.isSwitchStatement(node)) return select(node, scope.child());
  else if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return forEach(node, scope);
  else if (ts.isIterationStatement(node, false)) return loop(node, scope.child());
  else if (ts.isBreakOrContinueStatement(node)) {
    return { kind: ts.isBreakStatement(node) ? "break" : "continue", label: node.label?.text };
  } else if (ts.isLabeledStatement(node)) {
    const completion = execute(node.statement, scope);
    return completion?.kind === "break" && completion.label === node.label.text
      ? undefined
      : completion;
  } else if (ts.isClassDeclaration(node) && node.name) {
    scope.declare(node.name.text, classValue(node, scope));
  }
}

function declare(list: ts.VariableDeclarationList, scope: Scope): void {
  const { run } = scope;
  for (const { name, initializer, type } of list.declarations) {
    const value = initializer ? evaluate(initializer, scope) : UNDEFINED;
    if (type) refine(run, value, () => run.checker.getTypeFromTypeNode(type));
    bind(name, value, scope);
  }
}

/** Follows branches of which any may run. If one can leave early, the rest of the function may not. */
function either(scope: Scope, branches: readonly (() => Completion)[]): Completion {
  const { run, frame } = scope;
  let leaves = false;
  const returns: Value[] = [];
  for (const branch of branches) {
    run.maybe(() => {
      const { unsure } = run;
      const completion = branch();
      if (completion?.kind === "return") returns.push(completion.value);
      leaves ||= completion !== undefined || run.unsure > unsure;
    });
  }
  if (returns.length === branches.length && branches.length > 1) {
    return { kind: "return", value: maybeOneOf(returns) };
  }
  frame.returns.push(...returns);
  if (leaves) run.doubt();
}

function attempt(node: ts.TryStatement, scope: Scope): Completion {
  const { run } = scope;
  const { tryBlock, catchClause, finallyBlock } = node;
  const recover = (error: Value): Completion => {
    const inner = scope.child();
    if (catchClause?.variableDeclaration) bind(catchClause.variableDeclaration.name, error, inner);
    return execute(catchClause!.block, inner);
  };
  const guarded = (): Completion => {
    if (!catchClause) return execute(tryBlock, scope);
    const { mayHaveThrown, guarded } = run;
    let completion: Completion;
    run.guarded++;
    try {
      completion = execute(tryBlock, scope);
    } catch (signal) {
      if (!(signal instanceof Thrown)) throw signal;
      run.guarded = guarded;
      run.mayHaveThrown = mayHaveThrown;
      return recover(signal.value);
    } finally {
      run.guarded = guarded;
    }
    if (run.mayHaveThrown === mayHaveThrown) return completion;
    run.mayHaveThrown = mayHaveThrown;
    return either(scope, [() => completion, () => recover(UNKNOWN)]);
  };
  let completion: Completion;
  try {
    completion = guarded();
  } catch (signal) {
    const overriding = signal instanceof Thrown && finallyBlock && execute(finallyBlock, scope);
    if (overriding) return overriding;
    throw signal;
  }
  return (finallyBlock && execute(finallyBlock, scope)) ?? completion;
}

function select(node: ts.SwitchStatement, scope: Scope): Completion {
  const { run } = scope;
  const { clauses } = node.caseBlock;
  const value = evaluate(node.expression, scope);
  const from = (start: number): Completion => {
    const statements = start < 0 ? [] : clauses.slice(start).flatMap((clause) => clause.statements);
    const completion = executeBlock(statements, scope);
    return completion?.kind === "break" && !completion.label ? undefined : completion;
  };
  const test = (clause: ts.CaseOrDefaultClause): boolean | undefined =>
    ts.isCaseClause(clause) &&
    decide(run, equals(run, value, evaluate(clause.expression, scope), false), clause);
  // The cases after a match are compared only where that cannot call anything.
  const matches: (boolean | undefined)[] = [];
  for (const clause of clauses) {
    matches.push(matches.includes(true) && !value.origin ? false : test(clause));
  }
  const fallback = clauses.findIndex(ts.isDefaultClause);
  if (!matches.includes(undefined)) {
    return from(matches.includes(true) ? matches.indexOf(true) : fallback);
  }
  const starts = [...clauses.keys(), ...(fallback < 0 ? [-1] : [])];
  return either(scope, starts.map((start) => () => from(start)));
}

/** Whether a completion ends the loop, and with what. */
function leaves(node: ts.Statement, completion: Completion): { with: Completion } | undefined {
  if (!completion) return undefined;
  if (completion.kind === "return") return { with: completion };
  const own = !completion.label ||
    (ts.isLabeledStatement(node.parent) && node.parent.label.text === completion.label);
  if (!own) return { with: completion };
  return completion.kind === "break" ? { with: undefined } : undefined;
}

function forEach(node: ts.ForOfStatement | ts.ForInStatement, scope: Scope): Completion {
  const { run } = scope;
  const source = evaluate(node.expression, scope);
  const { items, open } = itemsOf(
    run,
    ts.isForInStatement(node) ? keysOf(run, source) : source,
    node.expression,
  );
  const turn = (given: Value): Completion => {
    const inner = scope.child();
    const item = ts.isForOfStatement(node) && node.awaitModifier ? awaitValue(run, given) : given;
    if (!ts.isVariableDeclarationList(node.initializer)) assign(node.initializer, item, inner);
    else bind(node.initializer.declarations[0].name, item, inner);
    return execute(node.statement, inner);
  };
  if (open) return either(scope, [() => leaves(node, turn(maybeOneOf(items)))?.with]);
  for (const item of items) {
    const exit = leaves(node, turn(item));
    if (exit) return exit.with;
  }
}

function loop(node: ts.IterationStatement, scope: Scope): Completion {
  const { run } = scope;
  const counted = ts.isForStatement(node) ? node : undefined;
  const condition = counted ? counted.condition : (node as ts.WhileStatement).expression;
  if (counted?.initializer) {
    if (ts.isVariableDeclarationList(counted.initializer)) declare(counted.initializer, scope);
    else evaluate(counted.initializer, scope);
  }
  const turn = (): { with: Completion } | undefined => {
    const exit = leaves(node, execute(node.statement, scope));
    if (!exit && counted?.incrementor) evaluate(counted.incrementor, scope);
    return exit;
  };
  const { unsure } = run;
  for (let turns = 0;; turns++) {
    const unconditional = !condition || (turns === 0 && ts.isDoStatement(node));
    const truth = decide(run, unconditional ? primitive(true) : evaluate(condition, scope));
    if (truth === false) return undefined;
    if (turns === MAX_TURNS && !counted && run.certain) {
      throw new Dead("it loops without end on its samples");
    }
    if (!truth || turns === MAX_TURNS || run.unsure > unsure) {
      return either(scope, [() => turn()?.with]);
    }
    const exit = turn();
    if (exit) return exit.with;
  }
}
