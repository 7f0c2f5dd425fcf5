import ts from "typescript";
import { contentsOf, keyOf, keysOf } from "./access.ts";
import { awaited, pausable, type Steps } from "./awaiting.ts";
import { assign, bind, isHoisted } from "./binding.ts";
import { anyTurns, type Body, type Completion, either, jumpedTo } from "./branches.ts";
import { closure } from "./calls.ts";
import { classValue } from "./classes.ts";
import { decide, equals } from "./conditions.ts";
import { evaluate } from "./expressions.ts";
import { refine } from "./hints.ts";
import type { Locals } from "./locals.ts";
import { Dead, Thrown } from "./run.ts";
import { GAP, maybeOneOf, UNDEFINED, UNKNOWN, type Value } from "./value.ts";

/** Turns of a loop that are followed one by one. */
const MAX_TURNS = 200;

export function* executeBlock(
  statements: readonly ts.Statement[],
  locals: Locals,
): Steps<Completion> {
  for (const each of statements) {
    if (ts.isFunctionDeclaration(each) && each.name && each.body) {
      locals.declare(each.name.text, closure(each, locals));
    }
  }
  for (const each of statements) {
    const completion = yield* execute(each, locals);
    if (completion) return completion;
  }
}

export function valueOf(node: ts.Expression, locals: Locals): Steps<Value> {
  return pausable(node, locals, () => evaluate(node, locals));
}

function* execute(node: ts.Statement | undefined, locals: Locals): Steps<Completion> {
  if (!node) return undefined;
  const { run } = locals;
  if (ts.isBlock(node)) return yield* executeBlock(node.statements, locals.child());
  if (run.mutantAt(node, "skipped") || run.mutantAt(node.parent, "skipped")) return undefined;
  run.visit(node);
  run.meet(node, UNDEFINED);
  if (ts.isExpressionStatement(node)) yield* valueOf(node.expression, locals);
  else if (ts.isVariableStatement(node)) yield* declare(node.declarationList, locals);
  else if (ts.isReturnStatement(node)) {
    const value = node.expression ? yield* valueOf(node.expression, locals) : UNDEFINED;
    return { kind: "return", value };
  } else if (ts.isIfStatement(node)) {
    const truth = decide(run, yield* valueOf(node.expression, locals), node);
    const branches = [node.thenStatement, node.elseStatement].map((each): Body => () =>
      execute(each, locals)
    );
    return yield* truth === undefined ? either(locals, branches) : branches[truth ? 0 : 1]();
  } else if (ts.isThrowStatement(node)) throw new Thrown(yield* valueOf(node.expression, locals));
  else if (ts.isTryStatement(node)) return yield* attempt(node, locals);
  else if (ts.isSwitchStatement(node)) {
    return yield* jumpedTo(node, "break", locals, () => select(node, locals.child()));
  } else if (ts.isForOfStatement(node) || ts.isForInStatement(node)) {
    const end = yield* jumpedTo(node, "break", locals, () => forEach(node, locals));
    if (ts.isForOfStatement(node)) yield* arrival(node, UNDEFINED, locals);
    return end;
  } else if (ts.isIterationStatement(node, false)) {
    return yield* jumpedTo(node, "break", locals, () => loop(node, locals.child()));
  } else if (ts.isBreakOrContinueStatement(node)) {
    return { kind: ts.isBreakStatement(node) ? "break" : "continue", label: node.label?.text };
  } else if (ts.isLabeledStatement(node)) {
    return yield* jumpedTo(node, "break", locals, () => execute(node.statement, locals));
  } else if (ts.isClassDeclaration(node) && node.name) {
    locals.declare(node.name.text, classValue(node, locals));
  }
}

function* declare(list: ts.VariableDeclarationList, locals: Locals): Steps<void> {
  for (const declaration of list.declarations) {
    const { name, initializer, type } = declaration;
    if (!initializer && isHoisted(list)) continue;
    yield* pausable(declaration, locals, () => {
      const value = initializer ? evaluate(initializer, locals) : UNDEFINED;
      if (type) refine(locals.run, value, () => locals.run.checker.getTypeFromTypeNode(type));
      bind(name, value, locals);
    });
  }
}

/** `for await` waits for each item, and once more at its end. */
function* arrival(node: ts.ForOfStatement, item: Value, locals: Locals): Steps<Value> {
  return node.awaitModifier
    ? yield* pausable(node, locals, () => awaited(node, item, locals))
    : item;
}

function* forEach(node: ts.ForOfStatement | ts.ForInStatement, locals: Locals): Steps<Completion> {
  const { run } = locals;
  const source = yield* valueOf(node.expression, locals);
  const listsKeys = ts.isForInStatement(node);
  const contents = contentsOf(run, listsKeys ? keysOf(run, source) : source, node.expression);
  const turn = (given: Value): Steps<Completion> =>
    jumpedTo(node, "continue", locals, function* () {
      const inner = locals.child();
      const item = listsKeys ? given : yield* arrival(node, given, locals);
      if (!ts.isVariableDeclarationList(node.initializer)) assign(node.initializer, item, inner);
      else bind(node.initializer.declarations[0].name, item, inner);
      return yield* execute(node.statement, inner);
    });
  for (let index = 0;; index++) {
    run.step();
    const { items, open } = contents();
    // A key that was removed on the way is left out.
    const changed = listsKeys && source.kind === "object" && source.vagueKeys;
    if (open || changed) return yield* anyTurns(locals, () => turn(maybeOneOf(contents().items)));
    if (index >= items.length) return undefined;
    const gone = listsKeys && source.kind === "object" && !source.model &&
      !source.props.has(keyOf(items[index])!);
    const exit = items[index] === GAP || gone ? undefined : yield* turn(items[index]);
    if (exit) return exit;
  }
}

function* loop(node: ts.IterationStatement, first: Locals): Steps<Completion> {
  const { run } = first;
  let locals = first;
  const exits = first.frame.exits.length;
  const counted = ts.isForStatement(node) ? node : undefined;
  const condition = counted ? counted.condition : (node as ts.WhileStatement).expression;
  if (counted?.initializer) {
    if (ts.isVariableDeclarationList(counted.initializer)) {
      yield* declare(counted.initializer, locals);
    } else yield* valueOf(counted.initializer, locals);
  }
  function* holds(): Steps<boolean | undefined> {
    return !condition || decide(run, yield* valueOf(condition, locals));
  }
  function* turn(renews: boolean): Steps<Completion> {
    const exit = yield* jumpedTo(node, "continue", locals, () => execute(node.statement, locals));
    if (exit) return exit;
    if (renews) locals = locals.renewed();
    if (counted?.incrementor) yield* valueOf(counted.incrementor, locals);
  }
  for (let turns = 0;; turns++) {
    const truth = (turns === 0 && ts.isDoStatement(node)) || (yield* holds());
    if (truth === false) return undefined;
    if (turns === MAX_TURNS && !counted && run.certain) {
      throw new Dead("it loops without end on its samples");
    }
    // A loop that may have been left is followed turn by turn only if it counts them.
    const unbounded = first.frame.exits.length > exits && !counted?.condition;
    if (!truth || turns === MAX_TURNS || unbounded) {
      return yield* anyTurns(locals, function* () {
        return (yield* turn(false)) ?? void (yield* holds());
      });
    }
    const exit = yield* turn(true);
    if (exit) return exit;
  }
}

function* attempt(node: ts.TryStatement, locals: Locals): Steps<Completion> {
  const { run, frame: { exits } } = locals;
  let outcome: Completion | Thrown;
  const known = exits.length;
  const { epoch, unsure, mayHaveThrown } = run.flow;
  try {
    outcome = yield* guarded(node, locals);
  } catch (signal) {
    if (!(signal instanceof Thrown)) throw signal;
    outcome = signal;
  }
  if (node.finallyBlock) {
    // It runs however the rest has ended, and then that ending goes on unless it has its own.
    const taken = exits.splice(known);
    const threw = run.flow.mayHaveThrown;
    Object.assign(run.flow, { epoch, unsure, mayHaveThrown });
    const overriding = yield* execute(node.finallyBlock, locals);
    if (overriding) return overriding;
    run.flow.mayHaveThrown ||= threw;
    exits.push(...taken);
    if (taken.length > 0) run.doubt();
  }
  if (outcome instanceof Thrown) throw outcome;
  return outcome;
}

function* guarded({ tryBlock, catchClause }: ts.TryStatement, locals: Locals): Steps<Completion> {
  if (!catchClause) return yield* execute(tryBlock, locals);
  const { run } = locals;
  const { mayHaveThrown } = run.flow;
  const recover = (error: Value): Steps<Completion> => {
    const inner = locals.child();
    if (catchClause.variableDeclaration) bind(catchClause.variableDeclaration.name, error, inner);
    return execute(catchClause.block, inner);
  };
  let outcome: Completion | Thrown;
  run.flow.guarded++;
  try {
    outcome = yield* execute(tryBlock, locals);
  } catch (signal) {
    if (!(signal instanceof Thrown)) throw signal;
    outcome = signal;
  } finally {
    run.flow.guarded--;
  }
  const doubted = run.flow.mayHaveThrown;
  run.flow.mayHaveThrown = mayHaveThrown;
  if (outcome instanceof Thrown) {
    return yield* recover(doubted ? maybeOneOf([outcome.value]) : outcome.value);
  }
  return doubted ? yield* either(locals, [outcome, () => recover(UNKNOWN)]) : outcome;
}

function* select(node: ts.SwitchStatement, locals: Locals): Steps<Completion> {
  const { run } = locals;
  const { clauses } = node.caseBlock;
  const value = yield* valueOf(node.expression, locals);
  const from = (start: number): Body => () =>
    executeBlock(
      start < 0 ? [] : clauses.slice(start).flatMap((each) => each.statements),
      locals.child(),
    );
  const possible: number[] = [];
  let match: number | undefined;
  for (const [index, clause] of clauses.entries()) {
    if (!ts.isCaseClause(clause)) continue;
    // The cases after a match still show what else a sample could be, where they are plain names.
    const plain = value.origin &&
      /^[\w$.]+$|^(["'])[^"']*\1$|^-\d+$/.test(clause.expression.getText());
    if (match !== undefined && !plain) continue;
    const test = (): Value => evaluate(clause.expression, locals);
    const other = yield* pausable(
      clause.expression,
      locals,
      () => possible.length ? run.maybe(test) : test(),
    );
    const truth = decide(run, equals(run, value, other, false), clause);
    if (truth) match ??= index;
    else if (truth === undefined && match === undefined) possible.push(index);
  }
  const last = from(match ?? clauses.findIndex(ts.isDefaultClause));
  return yield* possible.length ? either(locals, [...possible.map(from), last]) : last();
}
