import ts from "typescript";
import type { ClassFacts, ClassMember } from "../class_facts.ts";
import { get, set } from "../interpreter/access.ts";
import { apply } from "../interpreter/calls.ts";
import { type Flip, flip, type Origin, quiet, varied } from "../interpreter/choice.ts";
import { flipTo } from "../interpreter/conditions.ts";
import type { Run } from "../interpreter/run.ts";
import { type Slot, slotFor } from "../interpreter/slot.ts";
import {
  type ArrayValue,
  isNullish,
  type ObjectValue,
  UNDEFINED,
  type Value,
} from "../interpreter/value.ts";
import { injectorOf } from "../models/libraries/angular.ts";
import { stateSourceOf } from "../models/libraries/ngrx/state_source.ts";
import { queryList } from "../models/libraries/query_list.ts";
import { givenSignal, onSignalRead } from "../models/libraries/signals/signals.ts";
import { isUntyped, shapeOf } from "../shape.ts";
import type { Field } from "../trace.ts";
import {
  arrangeForm,
  type FormStep,
  isFillable,
  offerFormChoices,
  signalFormOf,
  trialsOf,
} from "./form_choices.ts";

/** A change that the test makes to the built subject. */
export type FieldStep =
  | {
    readonly kind: "input" | "assign" | "define" | "setSignal" | "replaceSignal" | "fillQuery";
    readonly field: Field;
    readonly slot: Slot;
  }
  | FormStep;

/** The members that set each field when they are called, by the field's name. */
export type Writers = ReadonlyMap<string, readonly string[]>;

/** The fields that a spec can name. */
export function fieldsOf(facts: ClassFacts): ClassMember[] {
  return [...facts.members.values()].filter((member) =>
    !member.static &&
    (ts.isPropertyDeclaration(member.node) || ts.isParameter(member.node) || member.input)
  );
}

export function asField({ name, hidden, internal, readonly }: Field): Field {
  return { name, hidden, internal, readonly };
}

export function typeOfMember(run: Run, facts: ClassFacts, name: string): ts.Type | undefined {
  const symbol = facts.type.getProperty(name);
  return symbol ? run.checker.getTypeOfSymbol(symbol) : facts.members.get(name)?.type;
}

function originOf(run: Run, facts: ClassFacts, member: ClassMember, inSignal: boolean): Origin {
  const declared = typeOfMember(run, facts, member.name);
  const [variant] = shapeOf(run.checker, declared).variants;
  const type = inSignal ? variant?.kind === "signal" ? variant.element : undefined : declared;
  return { key: `field:${member.name}`, name: member.name, label: member.name, type };
}

/** The cell of a field's signal, if a spec can call `set` on that field. */
function settableCell(
  run: Run,
  facts: ClassFacts,
  { name, signal }: ClassMember,
): ObjectValue | undefined {
  const held = run.subject?.props.get(name);
  const type = typeOfMember(run, facts, name);
  const declared = signal || !type || isUntyped(run.checker, type) || type.getProperty("set");
  return held?.kind === "function" && held.props.has("set") && declared ? held.cell : undefined;
}

/** Sets the fields that this run's choices and hints ask for, and the required inputs. A host `bindsInputs`. */
export function arrangeFields(
  run: Run,
  facts: ClassFacts,
  subject: ObjectValue,
  bindsInputs = false,
): FieldStep[] {
  return fieldsOf(facts).flatMap((member): FieldStep[] => {
    const key = `field:${member.name}`;
    const field = asField(member);
    const pick = run.choices.get(key);
    const current = subject.props.get(member.name) ?? UNDEFINED;
    if (isFillable(current) && pick && /^(filled|misfilled|typed|reset)$/.test(pick.kind)) {
      return arrangeForm(run, field, originOf(run, facts, member, false), current, pick);
    }
    const selects = bindsInputs && member.input &&
      facts.metadata.get("selector")?.getText().includes(`[${member.input.alias}]`);
    if (!pick && !run.hints.get(key)?.needed && !member.input?.required && !selects) return [];
    const children = queriedList(run, facts, member);
    if (children) {
      set(run, subject, member.name, queryList(run, children.value as ArrayValue));
      return [{ kind: "fillQuery", field, slot: children }];
    }
    const cell = settableCell(run, facts, member);
    const slot = slotFor(run, originOf(run, facts, member, member.signal || !!cell));
    if (member.signal) {
      subject.props.set(member.name, givenSignal(run, current, slot.value));
    } else if (cell) apply(run, get(run, current, "set"), slot.value);
    else set(run, subject, member.name, slot.value);
    if (member.input && (member.signal || member.input.required || bindsInputs)) {
      return [{ kind: "input", field, slot }];
    }
    if (member.binding === "foreign") return [{ kind: "define", field, slot }];
    if (!cell && !member.signal && refusesUndefined(run, slot)) {
      return [{ kind: "assign", field: { ...field, readonly: true }, slot }];
    }
    return [{ kind: member.signal ? "replaceSignal" : cell ? "setSignal" : "assign", field, slot }];
  });
}

/** The items for a field that holds a `QueryList`. A key manager, say, could not use a stub. */
function queriedList(run: Run, facts: ClassFacts, member: ClassMember): Slot | undefined {
  if (member.binding !== "query" || member.readonly || ts.isAccessor(member.node)) return undefined;
  const origin = originOf(run, facts, member, false);
  const { type } = shapeOf(run.checker, origin.type).variants[0] ?? {};
  const isGiven = /^(present|items|empty)$/.test(run.choices.get(origin.key)?.kind ?? "present");
  if (type?.symbol?.name !== "QueryList" || !isGiven) return undefined;
  const [element] = run.checker.getTypeArguments(type as ts.TypeReference);
  return slotFor(run, { ...origin, type: undefined }, { kind: "array", element });
}

/** Under `exactOptionalPropertyTypes`, an optional field has an `undefined` that cannot be assigned. */
function refusesUndefined({ checker }: Run, { origin: { type }, value }: Slot): boolean {
  if (value.kind !== "primitive" || value.value !== undefined || !type?.isUnion()) return false;
  const assignable = checker.getUndefinedType();
  return type.types.some((each) => each.flags & ts.TypeFlags.Undefined && each !== assignable);
}

/**
 * From now on, reading a field that the code has not set offers the ways for a test to set it.
 * Gives the names of the fields that the act reads, as it does so.
 */
export function watchFields(
  run: Run,
  facts: ClassFacts,
  subject: ObjectValue,
  writers: Writers,
): Set<string> {
  const used = new Set<string>();
  const start = run.writes.length;
  const written = (holder: ObjectValue, name: string): boolean =>
    run.writes.some((write, index) =>
      index >= start && write.object === holder && write.name === name
    );

  const read = (member: ClassMember, value: Value, inSignal: boolean): Value => {
    const empty = isNullish(value) || (value.kind === "array" && value.items.length === 0) ||
      (value.kind === "object" && value.props.size === 0 && !value.class && !value.model);
    if (value.origin && run.slotOf(value)) return value;
    const origin = originOf(run, facts, member, inSignal);
    const nameable = !member.name.startsWith("#");
    // Angular sets inputs and queries before the code that reads them runs.
    const bound = member.binding === "input" || member.binding === "foreign" ||
      (member.binding === "query" && !injectorOf(run).rendering);
    const isUnset = value.kind === "primitive"
      ? value.value === undefined
      : member.binding === "foreign" && !subject.props.has(member.name);
    if (nameable && bound && isUnset) {
      run.hint(origin.key, { needed: true });
    }
    if (empty || (member.private && value.kind === "primitive" && !value.value)) {
      run.offer((writers.get(member.name) ?? []).map(after));
    } else if (member.private || value.kind === "function" || "iterate" in value) {
      run.offer((writers.get(member.name) ?? []).map(after).map(varied));
    }
    if (!nameable || run.choices.has(origin.key) || (member.readonly && !inSignal)) return value;
    if (isNullish(value)) {
      run.offer([{ ...flip(origin, { kind: "present" }), repair: member.private }]);
    }
    if (empty && value.kind === "array" && member.binding === "query" && bound) {
      run.offer([varied(flip(origin, { kind: "present" }, "are there"))]);
    }
    if (member.private) return value;
    // What a library has worked out is not known, but a test can put plain data in its place.
    const isVague = value.kind === "unknown"
      ? !value.spelling
      : value.kind === "object" && value.open && !value.class && !value.model;
    if (isVague && !member.binding && isPlainData(run.checker, origin.type)) {
      run.offer([quiet(flip(origin, { kind: "present" }))]);
    }
    if (value.kind === "array") value.origin ??= origin;
    return value.kind === "primitive" ? { ...value, origin } : value;
  };

  const fields = new Map(fieldsOf(facts).map((member) => [member.name, member]));
  for (const member of fields.values()) {
    const value = subject.props.get(member.name);
    if (!value) continue;
    const cell = value.origin ? undefined : settableCell(run, facts, member);
    if (cell) {
      onSignalRead.set(cell, (held) => written(cell, "value") ? held : read(member, held, true));
    }
    if (isFillable(value) && !member.private) {
      offerFormChoices(run, originOf(run, facts, member, false), value);
    }
  }
  subject.onRead = (name, value) => {
    const member = fields.get(name);
    if (member && run.acting && !value.origin) used.add(name);
    if (!member || member.state || ts.isAccessor(member.node) || written(subject, name)) {
      return value;
    }
    if (!member.signal) return read(member, value, false);
    const unset = value.kind === "function" && value.cell?.props.size === 0;
    if (unset && !injectorOf(run).rendering && !name.startsWith("#")) {
      run.hint(`field:${name}`, { needed: true });
    }
    // Code that reads a query's children is there for when it has some.
    const found = value.kind === "function" ? value.cell?.props.get("value") : undefined;
    const isBare = member.binding === "query" && found?.kind === "array" && !found.origin;
    if (isBare && !injectorOf(run).rendering && !name.startsWith("#")) {
      run.hint(`field:${name}`, { needed: true });
    }
    return value;
  };
  return used;
}

function isPlainData(checker: ts.TypeChecker, type: ts.Type | undefined): boolean {
  const [variant] = shapeOf(checker, type).variants;
  if (variant?.kind !== "object") return /^(string|number|literal|array)$/.test(variant?.kind);
  return !!variant.type && !variant.type.isClass() &&
    variant.type.getProperties().every(({ flags }) => !(flags & ts.SymbolFlags.Method));
}

/** The choices that show what the public forms refuse, and what they go back to. */
export function formTrials(run: Run, facts: ClassFacts): Flip[] {
  return fieldsOf(facts).flatMap((member) => {
    const form = run.subject!.props.get(member.name) ?? UNDEFINED;
    return member.internal || !isFillable(form)
      ? []
      : trialsOf(run, originOf(run, facts, member, false), form);
  });
}

/** From now on, a rule of a signal form that compares a field offers the value that it looks for. */
export function watchRules(run: Run, facts: ClassFacts, subject: ObjectValue): void {
  for (const member of fieldsOf(facts)) {
    const form = subject.props.get(member.name) ?? UNDEFINED;
    if (member.internal || !signalFormOf(form)) continue;
    offerFormChoices(run, originOf(run, facts, member, false), form);
  }
}

/** Ways to give the fields that the act resets another value first, so that the reset shows. */
export function contrasts(run: Run, facts: ClassFacts, writers: Writers): Flip[] {
  return fieldsOf(facts).flatMap((member): Flip[] => {
    const held = run.subject?.props.get(member.name);
    const cell = held?.kind === "function" ? held.cell : undefined;
    const reset = run.writes.slice(run.writesBefore).some(({ object, name }) =>
      object === cell || (object === run.subject && name === member.name)
    );
    if (!reset) return [];
    const settable = !member.private && !member.signal &&
      (cell ? settableCell(run, facts, member) : !member.readonly);
    const origin = originOf(run, facts, member, !!cell);
    const now = cell?.props.get("value") ?? held;
    const others = now?.kind === "primitive" && now.value === true && flipTo(run, origin, false);
    return settable && !isUntyped(run.checker, origin.type)
      ? (others || [flip(origin, { kind: "present" })]).map(quiet)
      : (writers.get(member.name) ?? []).map(after);
  });
}

export function after(member: string): Flip {
  return quiet({
    key: `after:${member}`,
    pick: { kind: "after", member },
    label: `${member} ran first`,
  });
}

/** The names of the fields that the act has set, through their signals too. */
export function writtenFields(run: Run, subject: ObjectValue): Set<string> {
  const names = new Set<string>();
  for (const { object, name } of run.writes.slice(run.writesBefore)) {
    const value = object.props.get(name);
    if (!value || (value.kind === "primitive" && !value.value)) continue;
    if (object === subject) names.add(name);
    for (const [field, held] of subject.props) {
      if (held.kind !== "function") continue;
      const signals = [held, ...stateSourceOf(held)?.signals.values() ?? []];
      if (signals.some(({ cell }) => cell === object)) names.add(field);
    }
  }
  return names;
}
