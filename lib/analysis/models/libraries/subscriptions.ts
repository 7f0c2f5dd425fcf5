import ts from "typescript";
import type { Models } from "../../interpreter/model_table.ts";
import { perRun, type Run } from "../../interpreter/run.ts";
import { shapeOf } from "../../shape.ts";

/** The fields whose subscriptions the act is sure to end. */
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
  if (renewed || !symbol || (held && run.slotOf(held))) return;
  const { variants, nullish } = shapeOf(run.checker, run.checker.getTypeOfSymbol(symbol));
  if (variants[0]?.type?.symbol?.name !== "Subscription") return;
  if (nullish.length > 0) run.hint(`field:${name}`, { needed: true });
  else if (held && held.kind !== "primitive") unsubscribedFields(run).add(name);
}

export const SUBSCRIPTIONS: Models = { onCall: noteUnsubscribe };
