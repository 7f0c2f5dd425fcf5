import ts from "typescript";
import { itemsOf, keysOf } from "./access.ts";
import { awaitValue } from "./awaiting.ts";
import { assign, bind } from "./binding.ts";
import { closure } from "./calls.ts";
import { classValue } from "./classes.ts";
import { decide, equals } from "./conditions.ts";
import { evaluate } from "./expressions.ts";
import { refine } from "./hints.ts";
import type { Locals } from "./locals.ts";
import { Dead, Thrown } from "./run.ts";
import { maybeOneOf, primitive, UNDEFINED, UNKNOWN, type Value } from "./value.ts";

/** Turns of a loop that are followed one by one. */
const MAX_TURNS = 200;

/** How a statement ends, when it does not go on to the next. */
export type Completion =
  | { readonly kind: "return"; readonly value: Value }
  | { readonly kind: "break" | "continue"; readonly label?: string }
  | undefined;

export function executeBlock(statements: readonly ts.Statement[], locals: Locals): Completion {
  for (const each of statements) {
    if (ts.isFunctionDeclaration(each) && each.name && each.body) {
      locals.declare(each.name.text, closure(each, locals));
    }
  }
  for (const each of statements) {
    const completion = execute(each, locals);
    if (completion) return completion;
  }
}

function execute(node: ts.Statement, locals: Locals): Completion {
  const { run } = locals;
  if (ts.isBlock(node)) return executeBlock(node.statements, locals.child());
  run.visit(node);
  if (ts.isExpressionStatement(node)) evaluate(node.expression, locals);
  else if (ts.isVariableStatement(node)) declare(node.declarationList, locals);
  else if (ts.isReturnStatement(node)) {
    const value = node.expression ? evaluate(node.expression, locals) : UNDEFINED;
    return { kind: "return", value };
  } else if (ts.isIfStatement(node)) {
    const truth = decide(run, evaluate(node.expression, locals), node);
    const branches = [node.thenStatement, node.elseStatement].map((each) => (): Completion =>
      each && execute(each, locals)
    );
    return truth === undefined ? either(locals, branches) : branches[truth ? 0 : 1]();
  } else if (ts.isThrowStatement(node)) throw new Thrown(evaluate(node.expression, locals));
  else if (ts.isTryStatement(node)) return attempt(node, locals);
  else if (ts.isSwitchStatement(node)) return select(node, locals.child());
  else if (ts.isForOfStatement(node) || ts.isForInStatement(node)) return forEach(node, locals);
  else if (ts.isIterationStatement(node, false)) return loop(node, locals.child());
  else if (ts.isBreakOrContinueStatement(node)) {
    return { kind: ts.isBreakStatement(node) ? "break" : "continue", label: node.label?.text };
  } else if (ts.isLabeledStatement(node)) {
    const completion = execute(node.statement, locals);
    return completion?.kind === "break" && completion.label === node.label.text
      ? undefined
      : completion;
  } else if (ts.isClassDeclaration(node) && node.name) {
    locals.declare(node.name.text, classValue(node, locals));
  }
}

function declare(list: ts.VariableDeclarationList, locals: Locals): void {
  const { run } = locals;
  for (const { name, initializer, type } of list.declarations) {
    const value = initializer ? evaluate(initializer, locals) : UNDEFINED;
    if (type) refine(run, value, () => run.checker.getTypeFromTypeNode(type));
    bind(name, value, locals);
  }
}

/** Follows branches of which any may run. If one can leave early, the rest of the function may not. */
function either(locals: Locals, branches: readonly (() => Completion)[]): Completion {
  const { run, frame } = locals;
  let leaves = false;
  const returns: Value[] = [];
  for (const branch of branches) {
    run.maybe(() => {
      const { unsure } = run.flow;
      const completion = branch();
      if (completion?.kind === "return") returns.push(completion.value);
      leaves ||= completion !== undefined || run.flow.unsure > unsure;
    });
  }
  if (returns.length === branches.length && branches.length > 1) {
    return { kind: "return", value: maybeOneOf(returns) };
  }
  frame.returns.push(...returns);
  if (leaves) run.doubt();
}

function attempt(node: ts.TryStatement, locals: Locals): Completion {
  const { run } = locals;
  const { tryBlock, catchClause, finallyBlock } = node;
  const recover = (error: Value): Completion => {
    const inner = locals.child();
    if (catchClause?.variableDeclaration) bind(catchClause.variableDeclaration.name, error, inner);
    return execute(catchClause!.block, inner);
  };
  const guarded = (): Completion => {
    if (!catchClause) return execute(tryBlock, locals);
    const { mayHaveThrown } = run.flow;
    let completion: Completion;
    try {
      completion = run.handling(true, () => execute(tryBlock, locals));
    } catch (signal) {
      if (!(signal instanceof Thrown)) throw signal;
      run.flow.mayHaveThrown = mayHaveThrown;
      return recover(signal.value);
    }
    if (run.flow.mayHaveThrown === mayHaveThrown) return completion;
    run.flow.mayHaveThrown = mayHaveThrown;
    return either(locals, [() => completion, () => recover(UNKNOWN)]);
  };
  let completion: Completion;
  try {
    completion = guarded();
  } catch (signal) {
    const overriding = signal instanceof Thrown && finallyBlock && execute(finallyBlock, locals);
    if (overriding) return overriding;
    throw signal;
  }
  return (finallyBlock && execute(finallyBlock, locals)) ?? completion;
}

function select(node: ts.SwitchStatement, locals: Locals): Completion {
  const { run } = locals;
  const { clauses } = node.caseBlock;
  const value = evaluate(node.expression, locals);
  const from = (start: number): Completion => {
    const statements = start < 0 ? [] : clauses.slice(start).flatMap((clause) => clause.statements);
    const completion = executeBlock(statements, locals);
    return completion?.kind === "break" && !completion.label ? undefined : completion;
  };
  const test = (clause: ts.CaseOrDefaultClause): boolean | undefined =>
    ts.isCaseClause(clause) &&
    decide(run, equals(run, value, evaluate(clause.expression, locals), false), clause);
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
  return either(locals, starts.map((start) => () => from(start)));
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

function forEach(node: ts.ForOfStatement | ts.ForInStatement, locals: Locals): Completion {
  const { run } = locals;
  const source = evaluate(node.expression, locals);
  const list = ts.isForInStatement(node) ? keysOf(run, source) : source;
  const { items, open } = itemsOf(run, list, node.expression);
  const turn = (given: Value): Completion => {
    const inner = locals.child();
    const item = ts.isForOfStatement(node) && node.awaitModifier ? awaitValue(run, given) : given;
    if (!ts.isVariableDeclarationList(node.initializer)) assign(node.initializer, item, inner);
    else bind(node.initializer.declarations[0].name, item, inner);
    return execute(node.statement, inner);
  };
  if (open) return either(locals, [() => leaves(node, turn(maybeOneOf(items)))?.with]);
  for (const item of items) {
    const exit = leaves(node, turn(item));
    if (exit) return exit.with;
  }
}

function loop(node: ts.IterationStatement, locals: Locals): Completion {
  const { run } = locals;
  const counted = ts.isForStatement(node) ? node : undefined;
  const condition = counted ? counted.condition : (node as ts.WhileStatement).expression;
  if (counted?.initializer) {
    if (ts.isVariableDeclarationList(counted.initializer)) declare(counted.initializer, locals);
    else evaluate(counted.initializer, locals);
  }
  const turn = (): { with: Completion } | undefined => {
    const exit = leaves(node, execute(node.statement, locals));
    if (!exit && counted?.incrementor) evaluate(counted.incrementor, locals);
    return exit;
  };
  const { unsure } = run.flow;
  for (let turns = 0;; turns++) {
    const unconditional = !condition || (turns === 0 && ts.isDoStatement(node));
    const truth = decide(run, unconditional ? primitive(true) : evaluate(condition, locals));
    if (truth === false) return undefined;
    if (turns === MAX_TURNS && !counted && run.certain) {
      throw new Dead("it loops without end on its samples");
    }
    if (!truth || turns === MAX_TURNS || run.flow.unsure > unsure) {
      return either(locals, [() => turn()?.with]);
    }
    const exit = turn();
    if (exit) return exit.with;
  }
}
