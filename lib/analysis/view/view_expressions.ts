import * as ng from "@angular/compiler";
import { get, keyOf } from "../interpreter/access.ts";
import { call } from "../interpreter/calls.ts";
import { asBoolean, decide } from "../interpreter/conditions.ts";
import type { Locals } from "../interpreter/locals.ts";
import { combine, logical } from "../interpreter/operators.ts";
import { Dead } from "../interpreter/run.ts";
import {
  isNullish,
  maybeOneOf,
  oneOf,
  primitive,
  some,
  toText,
  UNKNOWN,
  type Value,
} from "../interpreter/value.ts";
import { subscribe } from "../models/libraries/rxjs/streams.ts";

/** Marks a safe navigation that has stopped early. */
const STOPPED = primitive(null);

const piped = new WeakSet<Value>();

/** Whether an unknown value went through a pipe's stand-in, and so may not be what its place needs. */
export function wasPiped(value: Value): boolean {
  return piped.has(value);
}

/** The value of an expression in a view. */
export function binding(ast: ng.AST, locals: Locals): Value {
  const { run } = locals;
  const of = (inner: ng.AST): Value => binding(inner, locals);
  run.step();
  if (ast instanceof ng.ASTWithSource) return of(ast.ast);
  if (ast instanceof ng.LiteralPrimitive) return primitive(ast.value);
  if (ast instanceof ng.ImplicitReceiver || ast instanceof ng.ThisReceiver) {
    return locals.frame.self;
  }
  if (isRead(ast)) return read(ast, locals).value;
  if (ast instanceof ng.Call || ast instanceof ng.SafeCall) {
    const { receiver } = ast;
    if (receiver instanceof ng.PropertyRead && receiver.name === "$any") return of(ast.args[0]);
    const { self, value } = isRead(receiver)
      ? read(receiver, locals)
      : { self: undefined, value: of(receiver) };
    if (value === STOPPED || (ast instanceof ng.SafeCall && isNullish(value))) return STOPPED;
    return call(value, { run, self, args: ast.args.map(of) });
  }
  if (ast instanceof ng.BindingPipe) {
    const value = of(ast.exp);
    ast.args.forEach(of);
    if (ast.name === "async" && ast.exp instanceof ng.BindingPipe) {
      throw new Dead("it waits for what a pipe makes", true);
    }
    if (ast.name === "async") return latest(value, locals);
    if (value.kind !== "unknown") return value;
    const unchanged = { ...value };
    piped.add(unchanged);
    return unchanged;
  }
  if (ast instanceof ng.Interpolation) {
    const parts = ast.expressions.map(of).map((value) => isNullish(value) ? "" : toText(value));
    if (parts.includes(undefined)) return some("String");
    return primitive(ast.strings.map((text, index) => text + (parts[index] ?? "")).join(""));
  }
  if (ast instanceof ng.Unary) {
    return combine(run, "*", of(ast.expr), primitive(ast.operator === "-" ? -1 : 1));
  }
  if (ast instanceof ng.Binary) {
    return ["&&", "||", "??"].includes(ast.operation)
      ? logical(run, ast.operation, of(ast.left), () => of(ast.right))
      : combine(run, ast.operation, of(ast.left), of(ast.right));
  }
  if (ast instanceof ng.Conditional) {
    const truth = decide(run, of(ast.condition));
    if (truth !== undefined) return of(truth ? ast.trueExp : ast.falseExp);
    return oneOf([ast.trueExp, ast.falseExp].map((side) => run.maybe(() => of(side))));
  }
  if (ast instanceof ng.PrefixNot) return asBoolean(run, of(ast.expression), true);
  if (ast instanceof ng.NonNullAssert || ast instanceof ng.ParenthesizedExpression) {
    return of(ast.expression);
  }
  if (ast instanceof ng.LiteralArray) return run.array(ast.expressions.map(of));
  if (ast instanceof ng.LiteralMap) {
    const keys = ast.keys.map((key) => "key" in key ? key.key : "");
    return run.object(Object.fromEntries(ast.values.map((value, at) => [keys[at], of(value)])));
  }
  for (const inner of Object.values(ast).flat()) if (inner instanceof ng.AST) of(inner);
  return UNKNOWN;
}

type Read = ng.PropertyRead | ng.SafePropertyRead | ng.KeyedRead | ng.SafeKeyedRead;

function isRead(ast: ng.AST): ast is Read {
  return [ng.PropertyRead, ng.SafePropertyRead, ng.KeyedRead, ng.SafeKeyedRead].some((type) =>
    ast instanceof type
  );
}

function read(ast: Read, locals: Locals): { self?: Value; value: Value } {
  const implicit = ast.receiver instanceof ng.ImplicitReceiver &&
    !(ast.receiver instanceof ng.ThisReceiver);
  const local = implicit && "name" in ast && locals.find(ast.name);
  if (local) return { value: local };
  const self = binding(ast.receiver, locals);
  const safe = ast instanceof ng.SafePropertyRead || ast instanceof ng.SafeKeyedRead;
  if (self === STOPPED || (safe && isNullish(self))) return { value: STOPPED };
  const name = "name" in ast ? ast.name : keyOf(binding(ast.key, locals));
  return { self, value: name === undefined ? UNKNOWN : get(locals.run, self, name) };
}

/** What the `async` pipe shows on the first check. */
function latest(source: Value, { run }: Locals): Value {
  let value: Value = primitive(null);
  if (isNullish(source) || source.kind === "promise") return value;
  const next = (emitted: Value): void =>
    void (value = run.certain ? emitted : maybeOneOf([emitted]));
  subscribe(run, source, {
    next,
    error: () => void (run.flow.risk ??= "a stream of its template fails"),
    complete() {},
  });
  return value;
}
