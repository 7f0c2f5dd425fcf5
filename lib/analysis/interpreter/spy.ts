import ts from "typescript";
import { parametersOf } from "../formal_parameters.ts";
import { isLogging } from "../logging.ts";
import { asPromise, isUntyped, shapeOf, type Variant } from "../shape.ts";
import { variableName } from "../variable_name.ts";
import type { Origin } from "./choice.ts";
import { perRun, type Run } from "./run.ts";
import { partOf, type Slot, slotFor } from "./slot.ts";
import { type FunctionValue, native, stringOf, UNDEFINED, type Value, variadic } from "./value.ts";

interface CallRecord {
  readonly slot: Slot;
  readonly args: readonly Value[];
  readonly certain: boolean;
  readonly acting: boolean;
  readonly commands: boolean;
  /** Whether it writes to a log, whose wording is no behaviour. */
  readonly logs: boolean;
}

export const spyCalls = perRun((): CallRecord[] => []);

/** Whether the code does nothing with an expression's value, not even wait for it. */
export function isDiscarded(node: ts.Node | undefined): boolean {
  const parent = node?.parent;
  if (!parent) return false;
  if (ts.isParenthesizedExpression(parent)) return isDiscarded(parent);
  return ts.isExpressionStatement(parent) || ts.isVoidExpression(parent);
}

/** A function that the test supplies. It records its calls, and returns a sample of its type. */
export function spy(slot: Slot): FunctionValue {
  return native(variadic(({ run, args, open, self, site }) => {
    const signatures = slot.variant.type?.getCallSignatures() ?? [];
    const declared = signatures[0]?.declaration?.type;
    const chains = declared?.kind === ts.SyntaxKind.ThisType && self?.origin === slot.origin.parent;
    const discarded = isDiscarded(site);
    const awaited = site && ts.isAwaitExpression(site.parent) && isDiscarded(site.parent);
    let result: Value = UNDEFINED;
    const work = transactionOf(run, slot, args);
    if (work) {
      const call = { slot, args, certain: run.certain && !open, acting: run.acting };
      spyCalls(run).push({ ...call, commands: false, logs: false });
      return work();
    }
    if (chains && self && !endsChain(run, site)) {
      slot.returnsThis = true;
      result = self;
    } else {
      // Every call takes its turn, so a result that is not used still needs a place in the list.
      const next = discarded || (awaited && signatures.length === 0)
        ? unused(run, slot)
        : resultOf(run, slot, signatures, site, args[0]);
      slot.results.push(next);
      result = next.value;
    }
    const reads = result.kind === "primitive" ? result.value !== undefined : args.length === 0;
    const commands = discarded || awaited || !reads;
    const logs = isLogging(slot.origin.key);
    const certain = run.certain && !open;
    spyCalls(run).push({ slot, args, certain, acting: run.acting, commands, logs });
    return result;
  }));
}

/** Whether a call gives a query, which the code then waits for in the place of refining it. */
function endsChain({ checker }: Run, site: ts.Node | undefined): boolean {
  if (!site || isDiscarded(site)) return false;
  const { parent } = site;
  const isRefined = ts.isPropertyAccessExpression(parent) &&
    !(parent.name.text in Promise.prototype);
  const isKept = ts.isVariableDeclaration(parent) || ts.isBinaryExpression(parent);
  return !isRefined && !isKept && !!asPromise(checker, checker.getTypeAtLocation(site));
}

/** A transaction runs the work that it is given, and ends as that does. */
function transactionOf(run: Run, slot: Slot, args: readonly Value[]): (() => Value) | undefined {
  const { name, key, parent } = slot.origin;
  if (!/transaction(al)?$/i.test(name) || run.hints.get(key)?.inert) return undefined;
  const at = args.findIndex((arg) => arg.kind === "function" && arg.node && !arg.member);
  // One spy cannot serve both forms of the method in one test.
  if (slot.runs === undefined ? at >= 0 && slot.results.length > 0 : slot.runs !== at) {
    run.hint(key, { inert: true });
  }
  const work = args[at];
  const isTyped = run.premises.typesSpies && !(parent && run.slots.get(parent.key)?.spied);
  if (work?.kind !== "function" || isTyped) return undefined;
  slot.runs = at;
  const signature = run.checker.getSignatureFromDeclaration(work.node as ts.SignatureDeclaration);
  const given = parametersOf(run.checker, signature).slice(0, 1)
    .map(({ name, type }) => partOf(run, slot, "work", { name, label: name, type }).value);
  return () => work.call({ run, args: given });
}

function unused(run: Run, { origin }: Slot): Slot {
  const key = `${origin.key}()unused`;
  return slotFor(run, { key, name: "", label: "" }, { kind: "literal", value: undefined });
}

/** Whether the type of a call's result depends on the call. */
export function isSimple(signatures: readonly ts.Signature[]): boolean {
  return signatures.length === 1 && !signatures[0].typeParameters?.length;
}

/** An `any` that stands for a type parameter must still be an object if that one has to. */
function honourConstraint(
  run: Run,
  key: string,
  type: ts.Type | undefined,
  signatures: readonly ts.Signature[],
): void {
  const content = (outer: ts.Type | undefined): [string, Variant | undefined] => {
    const [variant] = shapeOf(run.checker, outer).variants;
    const wraps = variant?.kind === "promise" || variant?.kind === "stream";
    return wraps
      ? [`${key}/value`, shapeOf(run.checker, variant.element).variants[0]]
      : [key, variant];
  };
  const [leaf, actual] = content(type);
  const constrained = signatures.every((each) =>
    content(each.getReturnType())[1]?.kind === "object"
  );
  if (actual?.kind === "any" && constrained && !run.hints.has(leaf)) {
    run.hints.set(leaf, { variant: { kind: "object" }, constrained: true });
  }
}

const firstAsked = perRun(() => new Map<Origin, string>());

/** An argument's `get` gives something else for each name, as a form does. */
function otherAsked(run: Run, origin: Origin, given: Value | undefined): string {
  const name = origin.name === "get" && origin.key.startsWith("arg:") && stringOf(given);
  if (!name) return "";
  if (!firstAsked(run).has(origin)) firstAsked(run).set(origin, name);
  return firstAsked(run).get(origin) === name ? "" : `(${name.replace(/\W/g, "")})`;
}

const typeNames = new WeakMap<ts.Type, string>();

function resultOf(
  run: Run,
  { origin }: Slot,
  signatures: readonly ts.Signature[],
  site: ts.Node | undefined,
  first: Value | undefined,
): Slot {
  const { checker } = run;
  const atSite = site && !isSimple(signatures) && signatures.length > 0;
  const type = atSite ? checker.getTypeAtLocation(site) : signatures[0]?.getReturnType();
  let place = "";
  if (type && atSite) {
    if (!typeNames.has(type)) typeNames.set(type, checker.typeToString(type));
    place = typeNames.get(type)!;
  }
  // An untyped result may be used as something else by each caller.
  if (site && isUntyped(checker, type)) place = `@${site.pos}-${site.end}`;
  // What `get("id")` gives is an id.
  const asked = /^get(OrThrow|Item)?$/.test(origin.name) && site && ts.isCallExpression(site) &&
    site.arguments[0] &&
    ts.isStringLiteral(site.arguments[0]) &&
    /^(?:[\w-]+\.)*([a-z]\w*)$/i.exec(stringOf(first) ?? "")?.[1];
  const noun = asked ||
    origin.name.replace(/^(get|find|load|fetch|read|create)(?!By|One|All)(?=[A-Z])/, "");
  const key = `${origin.key}(${place})${otherAsked(run, origin, first)}`;
  const promise = run.hints.get(key)?.variant ? undefined : asPromise(checker, type);
  if (promise) run.hints.set(key, { ...run.hints.get(key), variant: promise });
  if (atSite) honourConstraint(run, key, type, signatures);
  return slotFor(run, {
    key,
    name: variableName(noun),
    label: origin.label,
    verb: "returns",
    parent: origin,
    type,
  });
}
