import ts from "typescript";
import { hasModifier } from "../decorators.ts";
import { isUntyped } from "../shape.ts";
import { excerpt, get } from "./access.ts";
import { atOnce, runAsync, type Steps } from "./awaiting.ts";
import { bind, hoistedNames } from "./binding.ts";
import { expectForm, refine } from "./hints.ts";
import type { Frame, Locals } from "./locals.ts";
import { Dead, type Run, Thrown } from "./run.ts";
import { INSTANCE, partOf } from "./slot.ts";
import { executeBlock, valueOf } from "./statements.ts";
import { callUnknown } from "./unfollowed.ts";
import {
  type FunctionValue,
  type Invocation,
  isNullish,
  isObjectLike,
  maybeOneOf,
  oneOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "./value.ts";

const MAX_CALL_DEPTH = 40;

/** More arguments than a constructor takes, for when it is not known how many it is given. */
const PADDING: readonly Value[] = Array(16).fill(UNKNOWN);

/** A function that the project wrote, with the variables that it can see. */
export function closure(
  node: ts.FunctionLikeDeclaration,
  locals: Locals,
  owner?: FunctionValue,
): FunctionValue {
  const call = (invocation: Invocation): Value => {
    const { run, self = UNDEFINED, site } = invocation;
    const frame: Frame = ts.isArrowFunction(node)
      ? { ...locals.frame, exits: [], done: undefined }
      : { self, owner, exits: [] };
    const body = (): Steps<Value> => {
      const inner = locals.child(frame);
      if (ts.isFunctionExpression(node) && node.name) inner.declare(node.name.text, value);
      return enter(node, inner, invocation);
    };
    if (node.asteriskToken) {
      // A generator runs piece by piece, whenever something asks it for more.
      run.whenever(() => atOnce(body()));
      return { kind: "unknown", present: true, reach: [value, ...invocation.args] };
    }
    return hasModifier(node, ts.ModifierFlags.Async) ? runAsync(run, body(), site) : atOnce(body());
  };
  const value: FunctionValue = { kind: "function", call, node, props: new Map() };
  return value;
}

/** Binds a function's parameters in `locals` and follows its body. */
export function* enter(
  node: ts.FunctionLikeDeclaration,
  locals: Locals,
  { args, open }: Pick<Invocation, "args" | "open">,
  afterParameters?: () => void,
): Steps<Value> {
  const { run, frame } = locals;
  const { epoch, unsure, depth, stack } = run.flow;
  const nesting = stack.filter((each) => each === node).length;
  if (!node.body || (nesting >= 2 && !run.certain)) return { kind: "unknown", reach: args };
  if (nesting > 6 || stack.length > MAX_CALL_DEPTH) {
    throw new Dead("it recurses without end on its samples");
  }
  const result = (...last: Value[]): Value => {
    const early = frame.exits.flatMap((exit) => exit.kind === "return" ? [exit.value] : []);
    return early.length ? oneOf([...early, ...last]) : last[0];
  };
  Object.assign(run.flow, { depth: depth + 1, stack: [...stack, node] });
  try {
    for (const name of hoistedNames(node.body)) locals.declare(name, UNDEFINED, true);
    node.parameters.filter(({ name }) => (name as ts.Identifier).escapedText !== "this").forEach(
      (parameter, index) => {
        const value = parameter.dotDotDotToken
          ? run.array(args.slice(open ? 0 : index), open)
          : args[open ? Math.min(index, args.length - 1) : index] ?? UNDEFINED;
        if (parameter.type) {
          refine(run, value, () => run.checker.getTypeFromTypeNode(parameter.type!));
        }
        bind(parameter.name, value, locals, parameter.initializer);
      },
    );
    afterParameters?.();
    if (!ts.isBlock(node.body)) {
      run.visit(node.body);
      return asDeclared(run, node, yield* valueOf(node.body, locals));
    }
    const end = yield* executeBlock(node.body.statements, locals);
    return result(end?.kind === "return" ? asDeclared(run, node, end.value) : UNDEFINED);
  } catch (signal) {
    if (!(signal instanceof Thrown && frame.exits.length > 0)) throw signal;
    run.flow.mayHaveThrown = true;
    return result();
  } finally {
    Object.assign(run.flow, { epoch, unsure, depth, stack });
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
  if (callee.kind === "function") {
    // A model counts on knowing its arguments.
    const follows = !invocation.open || callee.node || run.slotOf(callee);
    return follows ? callee.call(invocation) : callUnknown(invocation);
  }
  // The instance of a class that cannot be followed may be a function.
  if (callee.kind === "object" && callee.open && callee.class && !run.slotOf(callee)) {
    return call(get(run, callee, "call"), { ...invocation, self: callee });
  }
  if (callee.kind !== "unknown") throw new Dead(`${excerpt(site?.expression)} is not a function`);
  if (callee.library !== undefined) {
    run.premises.uses(callee.library);
    run.models.ask("onLibraryCall", invocation, callee.library);
    const model = run.models.functions.get(callee.library);
    if (model && !invocation.open) return model(invocation);
  }
  const known = (callee.candidates ?? []).filter((each) => !isNullish(each));
  if (known.length === 0) {
    const standIn = run.models.ask("standIn", invocation, callee.library);
    return standIn ? call(standIn, invocation) : callUnknown(invocation, callee);
  }
  const results = known.map((each) => run.maybe(() => call(each, invocation)));
  // It may be none of its candidates, such as a method of a list that is not known.
  const followed = known.every((each) =>
    each.kind === "function" && (each.node || run.slotOf(each))
  );
  if (callee.closed) return oneOf(results);
  return maybeOneOf(
    followed && !callee.reach?.length ? results : [...results, callUnknown(invocation, callee)],
  );
}

/** Calls a callback with these arguments. */
export function apply(run: Run, callee: Value | undefined, ...args: Value[]): Value {
  return callee ? call(callee, { run, args }) : UNDEFINED;
}

/** Calls a method on its owner. */
export function callMethod(run: Run, self: Value, name: string, ...args: Value[]): Value {
  return call(get(run, self, name), { run, self, args });
}

export function construct(callee: Value, invocation: Invocation): Value {
  const { run, args, site } = invocation;
  if (callee.kind === "function" && callee.initialise) {
    const instance = { ...run.object(), class: callee };
    // A constructor may return another object in the place of its own.
    const given = callee.initialise(instance, invocation.open ? [...args, ...PADDING] : args);
    if (!isObjectLike(given)) return instance;
    return given.kind === "unknown" ? { ...maybeOneOf([instance, given]), present: true } : given;
  }
  expectForm(run, callee, { kind: "object" });
  const slot = run.slotOf(callee);
  if (slot?.variant.kind === "object" && !slot.spied) {
    const type = site && run.checker.getTypeAtLocation(site);
    const made = partOf(run, slot, INSTANCE, { type, name: "instance", label: slot.origin.name })
      .value;
    expectForm(run, made, { kind: "object" });
    run.models.ask("onSampleClass", invocation, slot);
    return made;
  }
  if (slot) throw new Dead(`no double can stand in for ${excerpt(site?.expression)} as a class`);
  const library = callee.kind === "unknown" ? callee.library : undefined;
  const model = run.models.functions.get(`new ${library}`);
  if (model && !invocation.open) return model(invocation);
  const standIn = run.models.ask("onUnknownClass", invocation, library);
  if (standIn) return standIn;
  const made = callUnknown(invocation);
  // These give a function, or something that passes for their argument.
  if (/^#(Proxy|Function|Object)$/.test(library ?? "")) {
    const target = args.slice(0, 1).filter(({ kind }) => kind !== "primitive");
    return { ...maybeOneOf([made, ...target]), present: true };
  }
  return { ...run.object(), open: true, class: callee };
}
