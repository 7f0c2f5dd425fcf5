import ts from "typescript";
import { get } from "../../../interpreter/access.ts";
import { Attached } from "../../../interpreter/attached.ts";
import { apply, call } from "../../../interpreter/calls.ts";
import { flip, type Origin } from "../../../interpreter/choice.ts";
import { takes } from "../../../interpreter/declared.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import { perRun, type Run } from "../../../interpreter/run.ts";
import { isHidden, type Slot } from "../../../interpreter/slot.ts";
import {
  type ObjectValue,
  primitive,
  procedure,
  some,
  type Value,
} from "../../../interpreter/value.ts";
import { shapeOf } from "../../../shape.ts";
import { type Sink, Teardown } from "./sink.ts";

/** The subscriber behind what the producer of an Observable is given. */
export const sinkOf = new Attached<Value, Sink>();

/** Adds a function, or anything with `unsubscribe`, to what ends with a subscription. */
export function addTeardown(teardown: Teardown, value: Value): void {
  const { run } = teardown;
  if (value.kind === "primitive") return;
  teardown.add(() => {
    if (value.kind === "function") return void apply(run, value);
    if (value.kind === "unknown") {
      for (const each of value.candidates ?? []) {
        if (each.kind === "function") run.maybe(() => apply(run, each));
      }
    }
    const unsubscribe = get(run, value, "unsubscribe");
    if (unsubscribe.kind !== "primitive") call(unsubscribe, { run, self: value, args: [] });
  });
}

export function subscriptionValue(teardown: Teardown): ObjectValue {
  const { run } = teardown;
  const doubt = (): void => void run.maybe(teardown.unsubscribe);
  const value: ObjectValue = {
    ...run.object({
      unsubscribe: procedure(teardown.unsubscribe),
      add: procedure((part) => addTeardown(teardown, part)),
      remove: procedure(doubt),
    }),
    open: true,
    forget: doubt,
    // Knowing that it is open would make a test stub the field that holds it, to no gain.
    model: (name) =>
      name !== "closed" ? undefined : teardown.closed ? primitive(true) : some("Boolean"),
  };
  return value;
}

/** The subscribers of each sample stream that had one before the act. */
export const subscribers = perRun(() => new Map<Slot, Sink[]>());

export function noteSubscriber(run: Run, slot: Slot, sink: Sink): void {
  subscribers(run).set(slot, [...subscribers(run).get(slot) ?? [], sink]);
}

/** The sample streams that have emitted their one value, the latest last. */
export const emittingOnce = perRun(() => new Set<Origin>());

/** For an operator that does its work only from a second value on. */
export function wantSecondValue(run: Run): void {
  const latest = [...emittingOnce(run)].at(-1);
  if (latest) run.offer([flip(latest, { kind: "again" }, "emits twice")]);
}

/** The public fields whose subscriptions the act is sure to end. */
export const unsubscribedFields = perRun(() => new Set<string>());

/**
 * Notes `this.field.unsubscribe()` on a subscription that was there before the act, so that the test
 * can expect it. A field that may be empty gets a stub, since a spec cannot spy on it without a check.
 */
function noteUnsubscribe(run: Run, { expression: callee }: ts.CallExpression): void {
  if (!run.acting || !run.built || !run.certain || !ts.isPropertyAccessExpression(callee)) return;
  const owner = ts.isNonNullExpression(callee.expression)
    ? callee.expression.expression
    : callee.expression;
  if (callee.name.text !== "unsubscribe" || !ts.isPropertyAccessExpression(owner)) return;
  if (owner.expression.kind !== ts.SyntaxKind.ThisKeyword || !ts.isIdentifier(owner.name)) return;
  const name = owner.name.text;
  const held = run.subject?.props.get(name);
  const renewed = run.writes.slice(run.writesBefore).some((write) =>
    write.object === run.subject && write.name === name
  );
  const symbol = run.checker.getSymbolAtLocation(owner);
  if (renewed || !symbol || isHidden(symbol) || (held && run.slotOf(held))) return;
  const { variants, nullish } = shapeOf(run.checker, run.checker.getTypeOfSymbol(symbol));
  if (variants[0]?.type?.symbol?.name !== "Subscription") return;
  if (nullish.length > 0) run.hint(`field:${name}`, { needed: true });
  else if (held && held.kind !== "primitive") unsubscribedFields(run).add(name);
}

export const SUBSCRIPTIONS: Models = {
  onCall: noteUnsubscribe,
  functions: {
    "new rxjs#Subscription": takes(1, ({ run, args: [first] }) => {
      const teardown = new Teardown(run);
      if (first) addTeardown(teardown, first);
      return subscriptionValue(teardown);
    }),
  },
};
