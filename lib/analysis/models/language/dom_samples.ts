import ts from "typescript";
import { get } from "../../interpreter/access.ts";
import type { Models } from "../../interpreter/model_table.ts";
import { Dead, type Run } from "../../interpreter/run.ts";
import type { Slot } from "../../interpreter/slot.ts";
import { type Invocation, partsOf, type Value } from "../../interpreter/value.ts";

/** The events that every DOM can construct. */
const EVENTS = /^(|UI|Mouse|Keyboard|Focus|Input|Wheel|Custom)Event$/;

/** The types that a `div` has. */
const ANY_ELEMENT = /^(Node|ParentNode|ChildNode|Element|HTMLElement)$/;

function isOfDom(node: ts.Node | undefined): boolean {
  return /\/lib\.dom[\w.]*$/.test(node?.getSourceFile().fileName ?? "");
}

/** The name of the DOM's type that a sample is a stub of. */
function stubbedType({ variant: { kind, type }, spied }: Slot): string | undefined {
  const symbol = kind === "object" && !spied ? type?.symbol : undefined;
  return isOfDom(symbol?.declarations?.[0]) ? symbol!.name : undefined;
}

function tagOf({ checker }: Run, name: string): string | undefined {
  if (ANY_ELEMENT.test(name)) return "div";
  const map = checker.resolveName("HTMLElementTagNameMap", undefined, ts.SymbolFlags.Type, false);
  return map && checker.getDeclaredTypeOfSymbol(map).getProperties()
    .find((tag) => checker.getTypeOfSymbol(tag).symbol?.name === name)?.name;
}

/** Starts again with a real object for a sample, or refuses the path if there is none. */
function makeReal(run: Run, { origin, variant: { type } }: Slot, made: string | undefined): never {
  const { variant, ...others } = run.hints.get(origin.key) ?? {};
  if (made && variant?.kind !== "built" && run.premises.platform !== "node") {
    run.hints.set(origin.key, others);
    run.hint(origin.key, { variant: { kind: "built", type, class: made } });
  }
  throw new Dead(`a library would need a real ${origin.label}, which the test cannot make`);
}

/** A library, like the DOM itself, refuses a stub of a node, in its options too. */
function needsRealNode(run: Run, value: Value, depth = 1): void {
  const slot = run.slotOf(value);
  if (!slot) {
    const isLiteral = value.kind === "array" || (value.kind === "object" && !value.class);
    if (depth > 0 && isLiteral) partsOf(value).forEach((part) => needsRealNode(run, part, 0));
    return;
  }
  if (slot.variant.kind === "any" && slot.origin.name === "nativeElement") {
    makeReal(run, slot, "<div>");
  }
  const name = stubbedType(slot);
  if (!name || !(slot.variant.type!.getProperty("nodeType") || /RenderingContext/.test(name))) {
    return;
  }
  // A simulated canvas has no context to draw on.
  const blank = name === "HTMLCanvasElement" && run.premises.platform !== "browser";
  const tag = blank ? undefined : tagOf(run, name);
  makeReal(run, slot, tag && `<${tag}>`);
}

function isEvent(slot: Slot | undefined): slot is Slot {
  return slot?.variant.kind === "object" &&
    !!slot.variant.type?.getProperty("stopImmediatePropagation");
}

/** The DOM dispatches nothing but a real event. */
function needsRealEvent({ run, site, args: [event] }: Invocation): undefined {
  const slot = event && run.slotOf(event);
  if (!isEvent(slot) || !site?.expression.getText().endsWith("dispatchEvent")) return;
  const name = stubbedType(slot) ?? "";
  makeReal(run, slot, EVENTS.test(name) ? name : undefined);
}

export const DOM_SAMPLES: Models = {
  standIn: needsRealEvent,
  onLend(run, value): void {
    needsRealNode(run, value);
    // A library that is handed an event is likely to stop it.
    if (!isEvent(run.slotOf(value))) return;
    for (const name of ["preventDefault", "stopPropagation"]) get(run, value, name);
  },
};
