/** The subject's own functions that it gives away, for a test to run in the place of their receiver. */
import ts from "typescript";
import { grouped } from "../../grouped.ts";
import type { ClassFacts } from "../class_facts.ts";
import type { Run } from "../interpreter/run.ts";
import { INSTANCE, type Slot } from "../interpreter/slot.ts";
import { spyCalls } from "../interpreter/spy.ts";
import { stringOf, type Value } from "../interpreter/value.ts";
import type { Handed, Route } from "../trace.ts";
import { asField, fieldsOf } from "./fields.ts";

/** How deep a field's settings are searched, as in `columns[4].buttons[0].click`. */
const MAX_DEPTH = 4;

export interface Callback {
  readonly handed: Handed;
  readonly value: Value;
  readonly self?: Value;
  readonly node: ts.SignatureDeclaration;
  readonly label: string;
}

/** Those that the act has given to a spy, and all that the subject's fields hold. */
export function callbacksOf(run: Run, facts: ClassFacts | undefined): Callback[] {
  return [...givenToSpies(run), ...heldInFields(run, facts)];
}

/** The code of a function that works whatever it is called on, or on the object that holds it. */
function ownCode(run: Run, value: Value, isHeld: boolean): ts.SignatureDeclaration | undefined {
  if (value.kind !== "function" || value.name || value.member) return undefined;
  const { node } = value;
  const isOwn = node && ts.isFunctionLike(node) && run.premises.ownFiles.has(node.getSourceFile());
  const isLoose = node && ts.isClassLike(node.parent);
  return isOwn && (ts.isArrowFunction(node) || value.bound || (isHeld && !isLoose))
    ? node
    : undefined;
}

/** A spy may be given one alone, or among options. */
function givenToSpies(run: Run): Callback[] {
  // Any other spy is typed by what it gives, or by the global that it replaces.
  const isUntyped = ({ origin: { key, parent }, results, parts }: Slot): boolean =>
    !!(parent && run.slots.get(parent.key)?.spied && !parent.parent) ||
    (!run.premises.typesSpies && (!key.startsWith("global:") || !!parent || parts.has(INSTANCE)) &&
      results.every(({ origin }) => !origin.name));
  const calls = spyCalls(run).filter(({ slot }) =>
    isUntyped(slot) && slot.runs === undefined && !TAKES_BACK.test(slot.origin.name)
  );
  return grouped(calls, ({ slot }) => slot).flatMap(([{ origin }, own]) => {
    const sure = own.findIndex(({ certain }) => !certain);
    return own.slice(0, sure < 0 ? undefined : sure).flatMap(({ args, acting }, call) =>
      args.flatMap((arg, argument) => {
        const isOptions = arg.kind === "object" && !arg.open && !arg.class && !arg.origin;
        const places = isOptions ? [...arg.props] : [[undefined, arg] as const];
        return places.flatMap(([option, value]): Callback[] => {
          const node = ownCode(run, value, isOptions);
          if (!node || !acting) return [];
          const handed = { spy: origin.key, call, argument, option };
          const event = argument > 0 && /^[\w.:-]{1,30}$/.exec(stringOf(args[0]) ?? "")?.[0];
          const label = event && !option
            ? `"${event}" fires`
            : `${origin.label} calls ${option ?? "back"}`;
          return [{ handed, value, node, label, self: isOptions ? arg : undefined }];
        });
      })
    );
  });
}

/** A listener that is being removed is not called. */
const TAKES_BACK = /^(off|un(subscribe|listen|register)|remove\w*Listener)$/;

/** Those within what a view can see, such as the formatter of a grid's column. */
export function heldInFields(run: Run, facts: ClassFacts | undefined): Callback[] {
  const { subject } = run;
  if (!facts || !subject) return [];
  return fieldsOf(facts).filter(({ internal, binding }) => !internal && !binding).flatMap(
    (member) => {
      const field = asField(member);
      const search = (value: Value, route: Route, self: Value): Callback[] => {
        const node = ownCode(run, value, route.length > 0);
        if (node) {
          const path = route.map((step) => typeof step === "number" ? `[${step}]` : `.${step}`);
          const label = `${field.name}${path.join("")} is called`;
          // A field that starts as a function is a member, and has tests of its own.
          return route.length === 0 && (member.node as ts.PropertyDeclaration).initializer
            ? []
            : [{ handed: { field, route }, value, node, label, self }];
        }
        const parts = value.origin || value.name || route.length === MAX_DEPTH
          ? []
          : value.kind === "array" && !value.open
          ? [...value.items.entries()]
          : value.kind === "object" && value.class?.kind !== "function"
          ? [...value.props]
          : [];
        return parts.flatMap(([step, part]) => search(part, [...route, step], value));
      };
      const held = subject.props.get(member.name);
      return held ? search(held, [], subject) : [];
    },
  );
}
