import * as ng from "@angular/compiler";
import type ts from "typescript";
import { typeOfMember } from "../explore/fields.ts";
import { truthOf } from "../interpreter/conditions.ts";
import { Dead, type Run } from "../interpreter/run.ts";
import { type Slot, slotFor } from "../interpreter/slot.ts";
import type { Value } from "../interpreter/value.ts";
import type { ClassFacts } from "../class_facts.ts";
import { signatureOf } from "../members.ts";
import type { Firing, ViewEvent } from "../page_facts.ts";
import { locate } from "./locators.ts";
import { isElement, type Page, type PageElement, type PageListener, within } from "./page.ts";
import { partsIn } from "./survey.ts";
import { assign, binding, ownMember, unwrapped } from "./view_expressions.ts";

/** An event that a user could fire on a page, with its element. */
export interface Reachable extends ViewEvent {
  readonly element: PageElement;
  /** All that hear it there, in their order. */
  readonly listeners: readonly PageListener[];
}

/** The members of an `Event` that a test cannot give another value. */
const FIXED =
  /^(type|(current)?[tT]arget|preventDefault|stop\w*Propagation|composedPath|timeStamp)$/;

export function reachable(page: Page, facts: ClassFacts): Reachable[] {
  return within([page.root]).filter(isElement).filter((element) =>
    element.listeners.length > 0 && disabledness(element) !== true
  )
    .filter((element) => locate(page, element))
    .flatMap((element) => {
      const heard = element.listeners.filter(({ name, target }) =>
        !target || (/^(window|document)$/.test(target) && !name.includes("."))
      );
      return heard.flatMap((first) => {
        const listeners = heard.filter(({ name, target }) =>
          name === first.name && target === first.target
        );
        const handler = listeners.flatMap(ownCalls).map(([name]) => name).find((name) =>
          facts.members.has(name) && !facts.members.get(name)!.signal
        );
        return listeners[0] === first ? [{ site: first.site, handler, element, listeners }] : [];
      });
    });
}

/** Runs the listeners. Gives the sample of the event, if one reads that, and what the last returns. */
export function fire(
  run: Run,
  { listeners }: Reachable,
  facts: ClassFacts,
): { args: Slot[]; result: Value } {
  const [{ target }] = listeners;
  const args = listeners.filter(readsEvent).slice(0, 1).map((reader) =>
    slotFor(run, { key: "arg:$event:0", ...eventOrigin(run, reader, facts) })
  );
  const result = listeners.map(({ handler, isTwoWay, locals: outer }) => {
    const locals = outer.child();
    for (const { value } of args) locals.declare("$event", value);
    if (isTwoWay) assign(handler, args[0].value, locals, true);
    return isTwoWay ? args[0].value : binding(handler, locals);
  }).at(-1)!;
  if (
    target &&
    args.some(({ value, parts }) =>
      value.kind !== "object" || [...parts.keys()].some((name) => FIXED.test(name))
    )
  ) {
    throw new Dead("no sample can be dispatched as its event");
  }
  return { args, result };
}

/** The closest that a test can come to a user, without a side effect of the browser's own. */
export function mannerOf(
  { view }: Page,
  { element, listeners }: Reachable,
): Pick<Firing, "how" | "event"> {
  const [{ name: event, target }] = listeners;
  if (target) return { how: target as "window" | "document", event };
  if (listeners.some(readsEvent)) return { how: "listener", event };
  if (view.forms && event === "ngSubmit") return { how: "element", event: "submit" };
  const around = (each?: PageElement): PageElement[] => each ? [each, ...around(each.parent)] : [];
  const all = around(element);
  const has = (each: PageElement, name: string): boolean =>
    each.attributes.has(name) || each.varying.has(name);
  const hasOwnEffect = all.some((each) =>
    /^(label|input|summary|svg|select|option)$/.test(each.tag) ||
    (each.tag === "a" && has(each, "href")) || disabledness(each) !== false ||
    (each.tag === "button" && each.attributes.get("type") !== "button" &&
      (has(each, "form") || all.some(({ tag }) => tag === "form")))
  );
  const heard = all.flatMap(({ listeners }) => listeners).filter(({ name }) => name === "click");
  return {
    how: event === "click" && !hasOwnEffect && heard.length === 1 ? "click" : "listener",
    event,
  };
}

function disabledness({ attributes, varying, bindings }: PageElement): boolean | undefined {
  if (!varying.has("disabled")) return attributes.has("disabled");
  const bound = bindings.find(({ name }) => name === "disabled");
  return bound && truthOf(bound.value);
}

function isEvent(ast: object): boolean {
  return ast instanceof ng.PropertyRead && ast.name === "$event" &&
    ast.receiver instanceof ng.ImplicitReceiver;
}

function readsEvent({ handler, isTwoWay }: PageListener): boolean {
  return isTwoWay || partsIn(handler).some(isEvent);
}

function ownCalls({ handler, locals }: PageListener): [string, ng.Call][] {
  return partsIn(handler).filter((part) => part instanceof ng.Call).flatMap(
    (call): [string, ng.Call][] => {
      const name = ownMember(call.receiver, locals);
      return name === undefined ? [] : [[name, call]];
    },
  );
}

/** An event is named and typed as the parameter or the field that gets it. */
function eventOrigin(
  run: Run,
  listener: PageListener,
  facts: ClassFacts,
): { name: string; label: string; type?: ts.Type } {
  const { checker } = run;
  for (const [member, { args }] of ownCalls(listener)) {
    const parameter = signatureOf(checker, facts, member)?.parameters[args.findIndex(isEvent)];
    if (parameter) {
      return {
        name: parameter.name.replace(/^\$/, ""),
        label: parameter.name,
        type: checker.getTypeOfSymbol(parameter),
      };
    }
  }
  const ast = unwrapped(listener.handler);
  const isStored = ast instanceof ng.Binary && ast.operation === "=" && isEvent(ast.right);
  const place = listener.isTwoWay ? ast : isStored ? ast.left : undefined;
  if (!(place instanceof ng.PropertyRead)) return { name: "event", label: "the event" };
  const declared = ownMember(place, listener.locals) && typeOfMember(run, facts, place.name);
  const type = declared
    ? declared.getProperty("set") && declared.getCallSignatures()[0]?.getReturnType() || declared
    : undefined;
  return { name: place.name, label: `the new ${place.name}`, type };
}
