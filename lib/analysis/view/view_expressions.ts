import * as ng from "@angular/compiler";
import { get, keyOf, set } from "../interpreter/access.ts";
import { apply, call } from "../interpreter/calls.ts";
import { asBoolean, decide } from "../interpreter/conditions.ts";
import type { Locals } from "../interpreter/locals.ts";
import { combine, logical } from "../interpreter/operators.ts";
import { Dead } from "../interpreter/run.ts";
import {
  isNullish,
  oneOf,
  primitive,
  some,
  toText,
  UNKNOWN,
  type Value,
} from "../interpreter/value.ts";
import { plainText } from "./locators.ts";
import { type PageText, rendered, siteOf } from "./page.ts";
import { commonPipe, fragments } from "./pipes.ts";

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
    const args = ast.args.map(of);
    const { pipes, awaited } = rendered(run).page!.view;
    const isStoodIn = (inner: ng.AST): boolean =>
      inner instanceof ng.BindingPipe && pipes.includes(inner.name);
    if (ast.name === "async" && isStoodIn(ast.exp)) {
      if (awaited.includes((ast.exp as ng.BindingPipe).name)) return value;
      throw new Dead("it waits for what a pipe makes", true);
    }
    if (!isStoodIn(ast)) return commonPipe(run, ast.name, value, args);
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
  if (ast instanceof ng.Chain) return ast.expressions.map(of).at(-1)!;
  if (ast instanceof ng.Binary && /^(\W+(?<![=!<>]))?=$/.test(ast.operation)) {
    const operation = ast.operation.slice(0, -1);
    const value = of(operation ? Object.assign(Object.create(ast), { operation }) : ast.right);
    return assign(ast.left, value, locals), value;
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

/** Writes to the place that an expression reads. A `twoWay` binding sets the signal that is there. */
export function assign(target: ng.AST, value: Value, locals: Locals, twoWay = false): void {
  const { run } = locals;
  const ast = unwrapped(target);
  if (!isRead(ast)) throw new Dead("it assigns to something that cannot be followed");
  const held = twoWay ? binding(ast, locals) : undefined;
  if (held?.kind === "function" && held.signal) {
    return void apply(run, get(run, held, "set"), value);
  }
  const name = "name" in ast ? ast.name : keyOf(binding(ast.key, locals));
  if (name === undefined) throw new Dead("it assigns to something that cannot be followed");
  set(run, binding(ast.receiver, locals), name, value);
}

export function unwrapped(ast: ng.AST): ng.AST {
  if (ast instanceof ng.ASTWithSource) return unwrapped(ast.ast);
  return ast instanceof ng.NonNullAssert || ast instanceof ng.ParenthesizedExpression
    ? unwrapped(ast.expression)
    : ast;
}

/** The name of the subject's member, for an expression that is just that. */
export function ownMember(expression: ng.AST, locals: Locals): string | undefined {
  const ast = unwrapped(expression);
  const isOwn = ast instanceof ng.PropertyRead &&
    (ast.receiver instanceof ng.ThisReceiver ||
      (ast.receiver instanceof ng.ImplicitReceiver && !locals.find(ast.name)));
  return isOwn ? ast.name : undefined;
}

/** The field that an expression only reads, or whose signal it does. A `twoWay` one needs no call. */
export function memberRead(
  expression: ng.AST,
  locals: Locals,
  twoWay: boolean,
): { name: string; isSignal: boolean } | undefined {
  const ast = unwrapped(expression);
  const isCalled = ast instanceof ng.Call;
  const name = ownMember(isCalled ? ast.receiver : ast, locals);
  const held = name === undefined ? undefined : locals.run.subject!.props.get(name);
  const isSignal = (isCalled || twoWay) && held?.kind === "function" && held.signal === true;
  return held && (isSignal || !isCalled) ? { name: name!, isSignal } : undefined;
}

/** The text of an interpolation, and what each of its expressions is sure to show. */
export function interpolated(
  node: ng.TmplAstBoundText,
  locals: Locals,
): Pick<PageText, "text" | "parts"> {
  const { strings, expressions } = unwrapped(node.value) as ng.Interpolation;
  const values = expressions.map((each) => binding(each, locals));
  const texts = values.map((value) => isNullish(value) ? "" : toText(value));
  const parts = values.flatMap((value, at) => {
    if (texts[at] === "") decide(locals.run, value);
    // A number says little by itself.
    const [before, after] = [/\S+ ?$/.exec(strings[at])?.[0], /^ ?\S+/.exec(strings[at + 1])?.[0]];
    const known = texts[at] && texts[at].length < 4
      ? `${before ?? ""}${texts[at]}${after ?? ""}`
      : texts[at];
    const text = plainText(known ?? fragments.get(value) ?? "");
    return text
      ? [{ site: `${siteOf(node)} ${at}`, text, words: inWords(expressions[at], text) }]
      : [];
  });
  const shown = values.map((value, at) => texts[at] ?? ` ${fragments.get(value) ?? ""} `);
  return { text: strings.map((text, at) => text + (shown[at] ?? "")).join(""), parts };
}

/** Such as "the title", for `loan().title | uppercase`. */
function inWords(expression: ng.AST, text: string): string {
  const ast = unwrapped(expression);
  if (ast instanceof ng.BindingPipe) return inWords(ast.exp, text);
  if (ast instanceof ng.Call) return inWords(ast.receiver, text);
  return isRead(ast) && "name" in ast
    ? `the ${ast.name.replace(/\$$/, "")}`
    : `"${text.slice(0, 32)}"`;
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
