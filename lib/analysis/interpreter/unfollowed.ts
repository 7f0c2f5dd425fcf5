import ts from "typescript";
import { forget, forgetEach } from "./forgetting.ts";
import type { Run } from "./run.ts";
import { isDiscarded } from "./spy.ts";
import { type Invocation, partsOf, type UnknownValue, type Value } from "./value.ts";

/** By custom, a function with such a name changes what it is handed or called on. */
const CHANGES =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|add|clear|delete|set|unset|update|patch|reset|next|emit|assign|merge|extend|defaults|define|remove|pull|disable|enable)(In|With|Deep|Value|At|All|Control|Propert\w+|(UTC)?(FullYear|Month|Date|Hours|Minutes|Seconds|Milliseconds|Time))?$/;

/**
 * Code that cannot be followed may call what it is given, at any time, and change it. It is taken
 * to return, and to leave samples and the project's instances alone unless its name says otherwise.
 */
export function callUnknown(invocation: Invocation, callee?: UnknownValue): Value {
  const { run, args, self, site } = invocation;
  const name = site && ts.isPropertyAccessExpression(site.expression)
    ? site.expression.name.text
    : site?.expression.getText() ?? "";
  const changes = CHANGES.test(name);
  const own = self && self.kind !== "unknown" && self !== run.subject ? [self] : [];
  const reach = [...new Set([...args, ...own, ...callee?.reach ?? []])]
    .filter(({ kind }) => kind !== "primitive");
  // What an earlier call was handed may be called or changed now.
  if (callee?.reach?.length) run.passTime();
  if (changes) forgetEach(run, callee?.reach ?? []);
  const harmless = !changes &&
    ((site && ts.isNewExpression(site)) || callee?.library?.startsWith("#"));
  const promises: Value[] = [];
  for (const arg of args) {
    run.models.ask("onLend", run, arg);
    promises.push(...lend(run, arg, reach));
  }
  for (const [at, arg] of harmless ? [] : args.entries()) {
    // `assign(target, source)` changes its first argument, and `target.add(item)` none.
    const target = changes && at === 0 && !!callee?.library;
    forget(
      run,
      arg,
      target || (arg.kind === "array" && !run.isShared(arg) && isDiscarded(site)) ? "all" : "plain",
    );
  }
  for (const value of own) forget(run, value);
  return { kind: "unknown", node: site, reach: [...reach, ...promises] };
}

/**
 * Calls a callback, or those in an object of options, with values that may be parts of `reach`.
 * Gives the promises that the borrower gets hold of, and so may wait for.
 */
export function lend(run: Run, value: Value, reach: readonly Value[], depth = 1): Value[] {
  if (value.kind === "function" && value.node && !value.member) {
    const { mayHaveThrown } = run.flow;
    const part: Value = { kind: "unknown", reach: reach.filter(({ kind }) => kind !== "function") };
    const result = run.whenever(() => {
      const made = value.call({ run, args: [part, part, part] });
      if (made.kind === "stream") lendStream(run, made);
      return made;
    });
    run.flow.mayHaveThrown = mayHaveThrown;
    return result.kind === "promise" ? [result] : [];
  }
  if (value.kind === "promise") return [Object.assign(value, { handled: true })];
  if (value.kind === "stream") run.maybe(() => lendStream(run, value));
  const opens = value.kind === "array" ||
    (value.kind === "object" && !value.class && !run.isShared(value));
  const parts = opens && depth > 0 ? partsOf(value) : [];
  return parts.filter(({ kind }) => value.kind === "object" || kind === "promise").flatMap((each) =>
    lend(run, each, reach, depth - 1)
  );
}

function lendStream(run: Run, stream: Value & { kind: "stream" }): void {
  run.step();
  stream.connect({ next: () => {}, error: () => {}, complete: () => {} });
}
