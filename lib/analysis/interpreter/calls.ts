import ts from "typescript";
import { hasModifier } from "../decorators.ts";
import { isUntyped } from "../shape.ts";
import { excerpt } from "./access.ts";
import { runAsync } from "./awaiting.ts";
import { bind } from "./binding.ts";
import { evaluate } from "./expressions.ts";
import { expectForm, refine } from "./hints.ts";
import type { Frame, Locals } from "./locals.ts";
import { Dead, perRun, type Run } from "./run.ts";
import { INSTANCE, partOf } from "./slot.ts";
import { executeBlock } from "./statements.ts";
import { callUnknown } from "./unfollowed.ts";
import {
  type FunctionValue,
  type Invocation,
  isNullish,
  maybeOneOf,
  oneOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "./value.ts";

const MAX_CALL_DEPTH = 40;

/** A function that the project wrote, with the variables that it can see. */
export function closure(
  node: ts.FunctionLikeDeclaration,
  locals: Locals,
  owner?: FunctionValue,
): FunctionValue {
  const call = ({ run, args, self = UNDEFINED, site }: Invocation): Value => {
    const frame: Frame = ts.isArrowFunction(node)
      ? { ...locals.frame, returns: [] }
      : { self, owner, returns: [] };
    const body = (): Value => enter(node, locals.child(frame), args);
    if (node.asteriskToken) return maybeOneOf([run.maybe(body)]);
    return hasModifier(node, ts.ModifierFlags.Async) ? runAsync(run, body, site) : body();
  };
  return { kind: "function", call, node, props: new Map() };
}

const callStack = perRun((): ts.Node[] => []);

/** Binds a function's parameters in `locals` and follows its body. */
export function enter(
  node: ts.FunctionLikeDeclaration,
  locals: Locals,
  args: readonly Value[],
  afterParameters?: () => void,
): Value {
  const { run, frame } = locals;
  const stack = callStack(run);
  const nesting = stack.filter((each) => each === node).length;
  if (!node.body || (nesting >= 2 && !run.certain)) return UNKNOWN;
  if (nesting > 6 || stack.length > MAX_CALL_DEPTH) {
    throw new Dead("it recurses without end on its samples");
  }
  const { epoch, unsure } = run.flow;
  stack.push(node);
  run.flow.depth++;
  try {
    node.parameters.filter(({ name }) => name.getText() !== "this").forEach((parameter, index) => {
      const value = parameter.dotDotDotToken
        ? run.array(args.slice(index))
        : args[index] ?? UNDEFINED;
      if (parameter.type) {
        refine(run, value, () => run.checker.getTypeFromTypeNode(parameter.type!));
      }
      bind(parameter.name, value, locals, parameter.initializer);
    });
    afterParameters?.();
    if (!ts.isBlock(node.body)) {
      run.visit(node.body);
      return asDeclared(run, node, evaluate(node.body, locals));
    }
    const completion = executeBlock(node.body.statements, locals);
    const last = completion?.kind === "return"
      ? asDeclared(run, node, completion.value)
      : UNDEFINED;
    return frame.returns.length ? oneOf([...frame.returns, last]) : last;
  } finally {
    stack.pop();
    run.flow.depth--;
    Object.assign(run.flow, { epoch, unsure });
  }
}

/** An untyped sample that a function returns takes the type that the function declares. */
function asDeclared(run: Run, node: ts.FunctionLikeDeclaration, value: Value): Value {
  const { checker } = run;
  const { type } = node;
  if (!type || !value.origin || !isUntyped(checker, value.origin.type)) return value;
  const declared = checker.getTypeFromTypeNode(type);
  const awaited = hasModifier(node, ts.ModifierFlags.Async) && checker.getAwaitedType(declared);
  refine(run, value, () => awaited || declared);
  return value;
}

export function call(callee: Value, invocation: Invocation): Value {
  const { run, site } = invocation;
  expectForm(run, callee, { kind: "function" });
  if (callee.kind === "function") return callee.call(invocation);
  if (callee.kind !== "unknown") throw new Dead(`${excerpt(site?.expression)} is not a function`);
  if (callee.library !== undefined) {
    run.premises.uses(callee.library);
    run.models.ask("onLibraryCall", invocation, callee.library);
    const model = run.models.functions.get(callee.library);
    if (model) return model(invocation);
  }
  const known = (callee.candidates ?? []).filter((each) => !isNullish(each));
  if (known.length === 0) {
    const standIn = run.models.ask("standIn", invocation, callee.library);
    return standIn ? call(standIn, invocation) : callUnknown(invocation, callee);
  }
  return maybeOneOf(known.map((each) => run.maybe(() => call(each, invocation))));
}

/** Calls a callback with these arguments. */
export function apply(run: Run, callee: Value | undefined, ...args: Value[]): Value {
  return callee ? call(callee, { run, args }) : UNDEFINED;
}

export function construct(callee: Value, invocation: Invocation): Value {
  const { run, args, site } = invocation;
  if (callee.kind === "function" && callee.initialise) {
    const instance = { ...run.object(), class: callee };
    callee.initialise(instance, args);
    return instance;
  }
  expectForm(run, callee, { kind: "object" });
  const slot = run.slotOf(callee);
  if (slot?.variant.kind === "object" && !slot.spied) {
    const type = site && run.checker.getTypeAtLocation(site);
    const made = partOf(run, slot, INSTANCE, { type, name: "instance", label: slot.origin.name })
      .value;
    expectForm(run, made, { kind: "object" });
    return made;
  }
  if (slot) throw new Dead(`no double can stand in for ${excerpt(site?.expression)} as a class`);
  const library = callee.kind === "unknown" ? callee.library : undefined;
  const model = run.models.functions.get(`new ${library}`);
  if (model) return model(invocation);
  run.models.ask("onUnknownClass", invocation, library);
  callUnknown(invocation);
  return { ...run.object(), open: true, class: callee };
}
