import ts from "typescript";
import { fingerprint } from "../../fingerprint.ts";
import type { ClassFacts, ClassMember } from "../class_facts.ts";
import { get } from "../interpreter/access.ts";
import { Dead, type Run } from "../interpreter/run.ts";
import { primitive, UNDEFINED, UNKNOWN, type Value } from "../interpreter/value.ts";
import { storedItems } from "../models/language/storage.ts";
import { type Facet, facetsOf } from "../models/libraries/facets.ts";
import { formErrors, formValue, isForm } from "../models/libraries/forms/form_filling.ts";
import { storeStates } from "../models/libraries/ngrx/component_store.ts";
import { injectedStores, stateSourceOf } from "../models/libraries/ngrx/state_source.ts";
import { isOfLegacy, subscribe } from "../models/libraries/rxjs/streams.ts";
import { subscribers, unsubscribedFields } from "../models/libraries/rxjs/subscriptions.ts";
import { shownBy } from "../models/libraries/signals/reactive_graph.ts";
import { CALL, type Change, type Field, type FieldEmissions } from "../trace.ts";
import { typeText } from "../type_text.ts";
import { asField, fieldsOf, typeOfMember } from "./fields.ts";
import { Listener } from "./listener.ts";
import { isMisfit } from "./misfit.ts";
import { observe } from "./observe.ts";

/** The key of the hint that subscribing to the streams that the act makes would go wrong. */
const NO_FOLLOWING = "following";

type Reading = Pick<Change, "label" | "place"> & Pick<Facet, "value" | "derived">;
type State = Reading & Pick<Change, "unchanged">;

/** What a test can see of the subject and its samples, before and after the act. */
export class Watch {
  /** The form that the act has returned. */
  returnedForm?: Value;
  readonly #run: Run;
  readonly #facts?: ClassFacts;
  readonly #held: ReadonlySet<Value>;
  readonly #hasState: boolean;
  readonly #fields: readonly ClassMember[];
  readonly #before: Map<string, string>;
  /** What the fields' library objects showed at the last look, by the name of the field. */
  #facets = new Map<string, Facet[]>();
  readonly #listeners: { field: Field; listener: Listener; replayed: number }[] = [];

  /** If the act is the building itself, there is no before, and all counts as `unchanged`. */
  constructor(run: Run, facts: ClassFacts | undefined, readonly builds: boolean) {
    this.#run = run;
    this.#facts = facts;
    this.#held = new Set(run.subject?.props.values());
    this.#hasState = !!facts?.type.getProperty("state") && !facts.members.has("state");
    const nameable = ({ internal }: ClassMember): boolean => !internal;
    this.#fields = facts && run.subject ? fieldsOf(facts).filter(nameable) : [];
    if (!run.mutant && !builds) this.look();
    // A mutant's state is compared with its original's, and not with how it began.
    this.#before = new Map(
      (run.mutant ? [] : this.#readings()).map(({ label, value }) => [label, this.#print(value)]),
    );
    const getters = [...facts?.members.values() ?? []].filter((member) =>
      isPlainGetter(member.node)
    );
    for (const member of run.subject ? [...this.#fields, ...getters.filter(nameable)] : []) {
      const value = ts.isGetAccessor(member.node)
        ? run.maybe(() =>
          isPlainGetter(member.node) ? get(run, run.subject!, member.name) : UNKNOWN
        )
        : run.subject!.props.get(member.name);
      if (value?.kind !== "stream" || !value.hot) continue;
      const listener = new Listener(run);
      subscribe(run, value, listener);
      this.#listeners.push({ field: asField(member), listener, replayed: listener.values.length });
    }
  }

  /** Reads the library objects in the fields, which may run the subject's validators. */
  look(): void {
    this.#facets = new Map(this.#fields.flatMap(({ name }) => {
      const found = facetsOf(this.#run.subject!.props.get(name) ?? UNDEFINED);
      return found ? [[name, found]] : [];
    }));
  }

  unsubscribed(): Field[] {
    return this.#fields.filter(({ name }) => unsubscribedFields(this.#run).has(name)).map(asField);
  }

  changed(): boolean {
    return this.states().some(({ unchanged }) => !unchanged) ||
      this.emissions().some(({ unchanged }) => !unchanged);
  }

  states(): State[] {
    return this.#readings().flatMap((reading): State[] => {
      const { label, place, value } = reading;
      const unchanged = this.builds || !!this.#run.mutant || place.kind === "errors" ||
        !!reading.derived ||
        this.#print(value) === (this.#before.get(label) ?? this.#print(UNKNOWN));
      const binding = place.kind === "field" && this.#facts?.members.get(place.field.name)?.binding;
      // Angular or a library gives these their values.
      return unchanged && (binding === "query" || binding === "foreign")
        ? []
        : [{ ...reading, unchanged }];
    });
  }

  changes(wanted: (state: State) => boolean): Change[] {
    return this.states().filter(wanted).map(({ value, derived: _, ...state }) => ({
      ...state,
      value: observe(this.#run, value),
      optional: this.#isOptional(state.place),
      misfit: this.#retypes(state.place) || isMisfit(this.#run, value, this.#typeAt(state.place)),
    }));
  }

  #isOptional(place: Change["place"]): boolean {
    const field = "field" in place ? place.field : undefined;
    const type = field && this.#facts && typeOfMember(this.#run, this.#facts, field.name);
    return !!type && this.#run.premises.strictNulls && type !== type.getNonNullableType();
  }

  /** An untyped sample has the type of its literal, which the code need not keep to. */
  #retypes(place: Change["place"]): boolean {
    return place.kind === "property" && !place.declared &&
      this.#run.slots.get(place.key)!.parts.has(place.name);
  }

  /** The declared type of what a test reads at a place. */
  #typeAt(place: Change["place"]): ts.Type | undefined {
    const { checker, slots } = this.#run;
    if (place.kind !== "field" && place.kind !== "property" && place.kind !== "signal") {
      return undefined;
    }
    if (place.kind === "field") {
      const type = typeOfMember(this.#run, this.#facts!, place.field.name);
      return place.via ? type?.getCallSignatures()[0]?.getReturnType() : type;
    }
    const { variant } = slots.get(place.key)!;
    if (place.kind === "signal") return "element" in variant ? variant.element : undefined;
    const property = variant.type?.getProperty(place.name);
    return property && checker.getTypeOfSymbol(property);
  }

  /** Subscribes to the public streams that the act has made, as a view would. */
  follow(): void {
    const run = this.#run;
    for (const member of run.hints.has(NO_FOLLOWING) ? [] : this.#fields) {
      const value = run.subject!.props.get(member.name);
      const made = value?.kind === "stream" && !value.hot && !member.hidden &&
        !this.#held.has(value);
      if (!made) continue;
      const listener = new Listener(run);
      try {
        subscribe(run, value, listener);
      } catch (signal) {
        if (!(signal instanceof Dead)) throw signal;
        listener.mayFail = true;
      }
      if (listener.failure || listener.mayFail || run.flow.risk) {
        run.hint(NO_FOLLOWING, { needed: true });
      }
      this.#listeners.push({ field: asField(member), listener, replayed: -1 });
    }
  }

  emissions(): FieldEmissions[] {
    return this.#listeners.filter(({ listener }) => !listener.failure)
      .map(({ field, listener, replayed }) => ({
        field,
        made: replayed < 0,
        unchanged: this.builds || listener.values.length <= replayed,
        ...listener.emissions(),
      }));
  }

  #print(value: Value): string {
    return fingerprint(observe(this.#run, value, false));
  }

  #readings(): Reading[] {
    const run = this.#run;
    const readings = this.#fields.filter(({ node }) => !ts.isAccessor(node)).flatMap(
      (member): Reading | Reading[] => {
        const found = this.#facets.get(member.name);
        if (found) return found.map((facet) => facetReading(asField(member), facet));
        const held = run.subject!.props.get(member.name) ?? UNDEFINED;
        const place = { kind: "field", field: asField(member) } as const;
        const label = member.name;
        if (isForm(held)) {
          return { label, place: { ...place, via: "form" }, value: formValue(held) };
        }
        const source = held.kind === "function" && stateSourceOf(held);
        if (source) return { label, place: { ...place, via: "signal" }, value: source.shown() };
        if (held.kind !== "function" || !held.cell) return { label, place, value: held };
        const value = shownBy(held.cell);
        return { label, place: { ...place, via: "signal" }, value };
      },
    );
    const add = (label: string, place: Change["place"], value: Value): void =>
      void readings.push({ label, place, value });
    for (const member of this.#fields) {
      for (const [path, errors] of formErrors(run.subject!.props.get(member.name) ?? UNDEFINED)) {
        add(`the errors of ${member.name}${path && `.${path}`}`, {
          kind: "errors",
          field: asField(member),
          path,
        }, errors);
      }
    }
    if (this.returnedForm) {
      add("a form", { kind: "result" }, formValue(this.returnedForm));
      for (const [path, errors] of formErrors(this.returnedForm)) {
        add(`the errors of ${path || "the form"}`, { kind: "errors", path }, errors);
      }
    }
    for (const [{ origin: { key, label }, variant }, sinks] of subscribers(run)) {
      if (run.choices.get(key)?.kind !== "open") continue;
      const element = "element" in variant && variant.element;
      if (!element || !typeText(run.premises.naming, element)) continue;
      const counted = isOfLegacy(variant.type?.symbol);
      const open = sinks.filter(({ closed }) => !closed);
      const count = primitive(counted ? open.length : open.length > 0);
      const isKnown = open.every(({ mayBeClosed }) => !mayBeClosed);
      add(label, { kind: "subscribers", key, counted }, isKnown ? count : UNKNOWN);
    }
    for (const { origin: { key, label }, value, parts, variant } of run.slots.values()) {
      if (value.kind === "function" && value.cell) {
        const content = value.cell.props.get("value")!;
        if (content !== parts.get("value")?.value) add(label, { kind: "signal", key }, content);
      }
      for (const [name, part] of value.kind === "object" && !value.class ? value.props : []) {
        const original = parts.get(name)?.value;
        if (original && this.#print(original) === this.#print(part)) continue;
        const declared = !!variant.type?.getProperty(name);
        add(`${label}.${name}`, { kind: "property", key, name, declared }, part);
      }
    }
    const state = this.#hasState && storeStates.get(run.subject!);
    if (state) {
      const field = { name: "state", hidden: false, internal: false, readonly: true };
      add("state", { kind: "field", field, via: "signal" }, state());
    }
    for (const [double, store] of injectedStores(run)) {
      for (const [name, { cell }] of stateSourceOf(store.value)?.signals ?? []) {
        if (!store.type.getProperty(name)) continue;
        readings.push(facetReading(double, { route: [name, CALL], value: shownBy(cell!) }));
      }
    }
    for (const storage of ["localStorage", "sessionStorage"]) {
      for (const [item, value] of storedItems(run, storage)) {
        add(`${item} in ${storage}`, { kind: "storage", storage, item }, value);
      }
    }
    return readings;
  }
}

function facetReading(owner: Field | string, { route, ...facet }: Facet): Reading {
  const name = typeof owner === "string" ? owner : owner.name;
  const label = [name, ...route.filter((step) => step !== CALL)].join(".");
  return { ...facet, label, place: { kind: "facet", owner, route } };
}

/** A getter that only gives `this.field.asObservable()`, so that reading it changes nothing. */
function isPlainGetter(node: ts.Node): boolean {
  const body = ts.isGetAccessor(node) ? node.body?.statements : undefined;
  return body?.length === 1 && /^return this\.[\w$#]+\.asObservable\(\);?$/.test(body[0].getText());
}
