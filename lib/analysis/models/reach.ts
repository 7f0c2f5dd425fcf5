import ts from "typescript";
import type { Invocation } from "../interpreter/value.ts";
import { isUntyped, shapeOf } from "../shape.ts";
import { isForeign } from "./inside_packages.ts";

/**
 * What a call into a package may do, as far as its types and its use tell. One that `leaves` the
 * process must not run. One that is `doubtful` is replaced where a test can do that.
 */
export type Reach = "leaves" | "doubtful" | "stays";

/** How many types are searched for an asynchronous method. A client has one near its top. */
const MAX_TYPES = 200;

/** Listening starts no work. */
const LISTENS = /^(on|once|off|(add|remove)\w*Listener|on[A-Z]\w*)$/;

/** Walking data and changing settings start none either, and later calls may count on them. */
const PREPARES = /^(forEach|each|walk|traverse|use|extend|configure|setOptions|register\w*)$/;

/** What is done with a promise or a stream. */
const WAITS = /^(then|catch|finally|subscribe|pipe|promise)$/;

/** Whether a type's values come later: a promise, an Observable, a stream or an emitter. */
function isDeferred(checker: ts.TypeChecker, type: ts.Type): boolean {
  return shapeOf(checker, type).variants.some(({ kind, type }) =>
    kind === "promise" || kind === "stream" ||
    (kind === "object" && !!type && !isRouter(type) &&
      type.getProperties().some(({ name }) => /^(then|subscribe)$|^__@asyncIterator/.test(name)))
  );
}

/** A router has a `connect` and a `subscribe` too, among the methods of HTTP. */
function isRouter(type: ts.Type): boolean {
  return !!type.getProperty("trace") && !!type.getProperty("patch");
}

function isEmitter(type: ts.Type): boolean {
  return !!(type.getProperty("on") ?? type.getProperty("addEventListener"));
}

/** Whether an object holds a connection, which it may have opened as it was made. */
export function holdsConnection(type: ts.Type): boolean {
  const has = (...names: string[]): boolean => names.some((name) => type.getProperty(name));
  return (has("connect") && !isRouter(type)) ||
    has("disconnect", "reconnect", "quit", "terminate") ||
    (isEmitter(type) && has("close", "end", "pipe"));
}

function takesCallback(checker: ts.TypeChecker, signature: ts.Signature): boolean {
  const last = signature.parameters.at(-1);
  return !!last && /^(callback|cb|done)$/i.test(last.name) &&
    shapeOf(checker, signature.getReturnType()).variants.length === 0;
}

const clients = new WeakMap<ts.Type, boolean>();

/** Whether a package's object has an asynchronous method, at any depth. */
export function isClient(checker: ts.TypeChecker, start: ts.Type): boolean {
  if (!clients.has(start)) clients.set(start, searchClient(checker, start));
  return clients.get(start)!;
}

function searchClient(checker: ts.TypeChecker, start: ts.Type): boolean {
  const types = new Set([checker.getNonNullableType(start)]);
  for (const type of types) {
    const own = type.getProperties().filter(({ declarations }) => isForeign(declarations?.[0]));
    if (own.length > 0 && holdsConnection(type)) return true;
    const parts = own.map((member) => checker.getNonNullableType(checker.getTypeOfSymbol(member)));
    for (const signature of type.getCallSignatures()) {
      if (!isForeign(signature.declaration)) continue;
      const result = signature.getReturnType();
      if (isDeferred(checker, result) || takesCallback(checker, signature)) return true;
      parts.push(result);
    }
    for (const part of parts) {
      const holds = part.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection);
      if (holds && types.size < MAX_TYPES) types.add(part);
    }
  }
  return false;
}

/** Whether the code waits for the value of a call, which is all that tells of an untyped one. */
function isWaitedFor(checker: ts.TypeChecker, node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent)) return isWaitedFor(checker, parent);
  if (ts.isAwaitExpression(parent) || (ts.isForOfStatement(parent) && parent.awaitModifier)) {
    return true;
  }
  if (ts.isPropertyAccessExpression(parent)) return WAITS.test(parent.name.text);
  if (ts.isAsExpression(parent)) return isDeferred(checker, checker.getTypeAtLocation(parent));
  const wanted = checker.getContextualType(node);
  return !!wanted && isDeferred(checker, wanted);
}

export function calledName({ expression }: ts.CallExpression | ts.NewExpression): string {
  return ts.isPropertyAccessExpression(expression) ? expression.name.text : expression.getText();
}

/** How far a call or a `new` of something in a package that may do I/O reaches. */
export function reachOf({ run: { checker }, site, args }: Invocation): Reach {
  if (!site) return "stays";
  const name = calledName(site);
  const type = checker.getTypeAtLocation(site);
  const untyped = isUntyped(checker, type);
  if (ts.isNewExpression(site)) {
    if (/(Error|Exception)$/.test(name)) return "stays";
    if (untyped) return "leaves";
    return holdsConnection(type) ? "leaves" : isClient(checker, type) ? "doubtful" : "stays";
  }
  // A function is named so where it has an asynchronous twin.
  if (/Sync$|^saveAs$/.test(name) || isDeferred(checker, type)) return "leaves";
  if (PREPARES.test(name) && !isWaitedFor(checker, site)) return "stays";
  const calledBack = args.some(({ kind }, index) =>
    kind === "function" && index >= args.length - 2
  );
  if (calledBack && LISTENS.test(name)) return "doubtful";
  const { variants: [result] } = shapeOf(checker, type);
  if (calledBack && (!result || untyped)) return "leaves";
  if (untyped) {
    if (isWaitedFor(checker, site) || /^(connect|create(Client|Connection))/.test(name)) {
      return "leaves";
    }
    const declared = checker.getTypeAtLocation(site.expression).getCallSignatures().length > 0;
    return declared ? "stays" : "doubtful";
  }
  if (result?.kind === "object" && holdsConnection(result.type!)) return "leaves";
  // Without a result, the call is there for an effect that its type does not show.
  return !result || isClient(checker, type) || (calledBack && result.kind === "function")
    ? "doubtful"
    : "stays";
}
