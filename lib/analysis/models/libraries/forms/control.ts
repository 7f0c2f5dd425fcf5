import { Attached } from "../../../interpreter/attached.ts";
import { apply } from "../../../interpreter/calls.ts";
import type { Flip } from "../../../interpreter/choice.ts";
import { truthOf } from "../../../interpreter/conditions.ts";
import { blur } from "../../../interpreter/forgetting.ts";
import { Dead, type Run } from "../../../interpreter/run.ts";
import { lend } from "../../../interpreter/unfollowed.ts";
import {
  type ArrayValue,
  maybeOneOf,
  type ObjectValue,
  primitive,
  type PrimitiveValue,
  some,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { Broadcast } from "../rxjs/broadcast.ts";
import { Teardown } from "../rxjs/sink.ts";
import { subscribe } from "../rxjs/streams.ts";
import { validate } from "./validators.ts";

export const STATUSES = ["VALID", "INVALID", "PENDING", "DISABLED"] as const;
export type Status = typeof STATUSES[number];

/** How far a change spreads. `emits` is absent where that is not known. */
export interface Spread {
  readonly onlySelf?: boolean;
  readonly emits: boolean | undefined;
}

const NULL = primitive(null);

/** The controls that are followed, by the value that stands for each. */
export const controls = new Attached<Value, Control>();

/** What the analysis knows of a real `FormControl`, `FormGroup` or `FormArray`. */
export class Control {
  readonly run: Run;
  /** What the code holds. */
  readonly self: ObjectValue;
  /** The `controls` of a group or an array, which the code can change directly. */
  readonly members?: ObjectValue | ArrayValue;
  readonly valueChanges: Broadcast;
  readonly statusChanges: Broadcast;
  parent?: Control;
  validators: readonly Value[] = [];
  asyncValidators: readonly Value[] = [];
  /** What a single control is reset to. */
  initial: Value = NULL;
  /** The choice that fills it in, when a test can reach it. */
  fill?: Flip;
  /** The choice that gives it a value, likewise. */
  become?: PrimitiveValue["become"];
  #own: Value = NULL;
  #errors: Value = NULL;
  /** Those that it may have. */
  #statuses: ReadonlySet<Status> = new Set(["VALID"]);
  /** The children that its value was last made of. Absent, once one of them has changed. */
  #counted?: readonly Value[];
  #loose = false;
  #pending?: Teardown;

  constructor(run: Run, members?: ObjectValue | ArrayValue) {
    this.run = run;
    this.members = members;
    this.self = { ...run.object(), open: true, forget: () => this.loosen() };
    this.valueChanges = new Broadcast(run);
    this.statusChanges = new Broadcast(run);
    controls.set(this.self, this);
    for (const [, child] of this.children()) this.adopt(child);
  }

  /** Whether nothing of it is known any more, as when the code has assigned to its properties. */
  get loose(): boolean {
    return this.#loose || this.self.props.size > 0 || !!this.members?.open;
  }

  get statuses(): ReadonlySet<Status> {
    return this.loose ? new Set(STATUSES) : this.#statuses;
  }

  get errors(): Value {
    return this.loose ? UNKNOWN : this.#errors;
  }

  is(status: Status): boolean | undefined {
    const { statuses } = this;
    return statuses.has(status) && (statuses.size === 1 || undefined);
  }

  children(): [string, Value][] {
    const { members } = this;
    return members?.kind === "array"
      ? members.items.map((item, at) => [`${at}`, item])
      : [...members?.props ?? []];
  }

  /** Does something to each child that is followed. */
  forEach(work: (child: Control, name: string) => void): void {
    for (const [name, value] of this.children()) {
      const child = controls.get(value);
      if (child) this.run.when(!this.members!.open, () => work(child, name));
      else loosenWithin(value);
    }
  }

  adopt(value: Value): void {
    const child = controls.get(value);
    if (child) child.parent = this;
    else loosenWithin(value);
    // A write to a child that is not followed would go unseen.
    if (!child || child.#loose) this.loosen();
  }

  /** Its `value`, or with `raw` that of its disabled children too. */
  value(raw: boolean): Value {
    const { run, members, fill, become } = this;
    if (!members) {
      const own = this.#own;
      if (this.loose) return maybeOneOf([own]);
      if (own.kind !== "primitive" || own.origin || !(fill || become)) return own;
      const turned = typeof own.value === "boolean" ? become?.(!own.value) : undefined;
      return { ...own, become, flips: turned ?? (!own.value && fill ? [fill] : undefined) };
    }
    const children = this.children();
    const current = this.#counted?.length === children.length &&
      children.every(([, child], at) => child === this.#counted![at]);
    const all = raw || this.is("DISABLED");
    let open = this.loose || !(raw || current);
    const entries = children.flatMap(([name, value]): [string, Value][] => {
      const child = controls.get(value);
      const disabled = child?.is("DISABLED");
      if (!all && disabled !== false && (all === undefined || disabled === undefined)) open = true;
      else if (!all && disabled) return [];
      return [[name, child?.value(raw) ?? UNKNOWN]];
    });
    const whole = members.kind === "array"
      ? run.array(entries.map(([, value]) => value))
      : run.object(Object.fromEntries(entries));
    if (open) blur(run, whole);
    return whole;
  }

  /** Gives a single control a value, and nothing more. */
  hold(value: Value): void {
    this.#own = this.#written(this.#own, value);
    this.#outdate();
  }

  /** `updateValueAndValidity`. */
  update(spread: Spread): void {
    const { run } = this;
    if (this.#loose) this.#lendValidators();
    this.#count();
    const off = this.#allDisabled();
    this.#become(off === undefined ? ["VALID", "DISABLED"] : [off ? "DISABLED" : "VALID"]);
    run.given(off === undefined ? off : !off, () => {
      this.#pending?.unsubscribe();
      this.#errors = this.#written(this.#errors, validate(run, this.validators, this.self));
      const statuses = this.#calculate(false);
      this.#become(statuses);
      if (this.asyncValidators.length === 0 || statuses.every((each) => each === "INVALID")) return;
      run.when(!statuses.includes("INVALID"), () => this.#validateLater());
    });
    this.#emit(spread, true);
    if (!spread.onlySelf) this.parent?.update(spread);
  }

  toggle(off: boolean, spread: Spread): void {
    this.#become([off ? "DISABLED" : "VALID"]);
    if (off) this.#errors = this.#written(this.#errors, NULL);
    this.#counted = undefined;
    this.forEach((child) => child.toggle(off, { ...spread, onlySelf: true }));
    if (off) {
      this.#count();
      this.#emit(spread, true);
    } else this.update({ ...spread, onlySelf: true });
    if (!spread.onlySelf) this.parent?.update(spread);
  }

  setErrors(errors: Value, spread: Spread): void {
    this.#errors = this.#written(this.#errors, errors);
    this.#recalculate(spread);
  }

  /** From now on it may be anything, and so may all that it holds or is held by. */
  loosen(): void {
    if (this.#loose) return;
    this.#loose = true;
    for (const [, child] of this.children()) loosenWithin(child);
    this.parent?.loosen();
    this.valueChanges.loosen();
    this.statusChanges.loosen();
    this.#lendValidators();
  }

  #lendValidators(): void {
    for (const each of [...this.validators, ...this.asyncValidators]) lend(this.run, each, []);
  }

  status(): Value {
    const [first, ...others] = this.statuses;
    return others.length ? some("String") : primitive(first, this.fill && [this.fill]);
  }

  #recalculate(spread: Spread): void {
    const off = this.#allDisabled();
    const statuses = off ? [] : this.#calculate(this.asyncValidators.length > 0);
    this.#become(off === false ? statuses : [...statuses, "DISABLED"]);
    this.#emit(spread, false);
    if (this.parent) this.parent.#recalculate(spread);
  }

  /** What asynchronous validators find, and when, is not known. */
  #validateLater(): void {
    const { run } = this;
    this.#become(["PENDING"]);
    const pending = this.#pending = new Teardown(run);
    const settle = (): void => void run.maybe(() => this.setErrors(UNKNOWN, { emits: undefined }));
    for (const validator of this.asyncValidators) {
      const result = apply(run, validator, this.self);
      const error = (): never => {
        throw new Dead("an error of a validator is left unhandled");
      };
      // It may be one of several, and the first to end may stop the others.
      run.maybe(() => {
        pending.add(subscribe(run, result, { next: settle, error, complete: settle }).unsubscribe);
      });
    }
  }

  #calculate(mayBePending: boolean): Status[] {
    const hasErrors = truthOf(this.errors);
    if (hasErrors) return ["INVALID"];
    const children = this.children().map(([, child]) => controls.get(child));
    const any = (status: Status): boolean | undefined =>
      anyOf(children.map((child) => child?.is(status)));
    const [pending, invalid] = [any("PENDING"), any("INVALID")];
    const possible: Record<Status, boolean> = {
      INVALID: hasErrors === undefined || (!pending && invalid !== false),
      PENDING: mayBePending || pending !== false,
      VALID: !pending && !invalid,
      DISABLED: false,
    };
    return STATUSES.filter((status) => possible[status]);
  }

  #allDisabled(): boolean | undefined {
    const children = this.children().map(([, child]) => controls.get(child)?.is("DISABLED"));
    if (children.length === 0 || this.loose) return this.is("DISABLED");
    return children.includes(false) ? false : children.includes(undefined) ? undefined : true;
  }

  #become(statuses: readonly Status[]): void {
    const was = this.is("DISABLED");
    this.#statuses = new Set(this.#isSure() ? statuses : [...this.#statuses, ...statuses]);
    if (was === undefined || was !== this.is("DISABLED")) this.#outdate();
  }

  /** Makes its value anew from its children's. */
  #count(): void {
    if (this.#isSure()) this.#counted = this.children().map(([, child]) => child);
    this.#outdate();
  }

  #outdate(): void {
    for (let outer = this.parent; outer; outer = outer.parent) outer.#counted = undefined;
  }

  #written(old: Value, value: Value): Value {
    return this.#isSure() ? value : this.run.written(-1, old, value);
  }

  #isSure(): boolean {
    if (this.run.flow.untimed && !this.run.changes(this.self)) this.loosen();
    return this.run.changes(this.self);
  }

  #emit({ emits }: Spread, ofValue: boolean): void {
    this.run.given(emits, () => {
      if (ofValue && this.valueChanges.observed) this.valueChanges.next(this.value(false));
      this.statusChanges.next(this.status());
    });
  }
}

export function anyOf(truths: readonly (boolean | undefined)[]): boolean | undefined {
  return truths.includes(true) || (truths.includes(undefined) ? undefined : false);
}

/** Gives up the control that a value is, or those that it may be. */
function loosenWithin(value: Value): void {
  const options = value.kind === "unknown"
    ? [...value.candidates ?? [], ...value.reach ?? []]
    : [value];
  for (const each of options) controls.get(each)?.loosen();
}
