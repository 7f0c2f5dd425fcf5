import { copyInto, get, set } from "../../../interpreter/access.ts";
import { apply } from "../../../interpreter/calls.ts";
import type { Flip } from "../../../interpreter/choice.ts";
import { truthOf } from "../../../interpreter/conditions.ts";
import type { Run } from "../../../interpreter/run.ts";
import { spyCalls } from "../../../interpreter/spy.ts";
import {
  type ArrayValue,
  type FunctionValue,
  isNullish,
  maybeOneOf,
  primitive,
  same,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import type { Primitive } from "../../../test_values.ts";
import { plainEntries } from "../doubt.ts";
import { anyOf } from "../forms/control.ts";
import type { Demands, Leaf } from "../forms/demands.ts";
import { untracked } from "../signals/reactive_graph.ts";
import { signalOf } from "../signals/signals.ts";
import { EACH, type FieldRule, type Schema } from "./form_schema.ts";

type Path = readonly string[];

/** Nested fields past this depth are not followed. */
const MAX_DEPTH = 6;

/** What the analysis knows of a signal form. All of its state follows from its model. */
export class SignalForm {
  readonly schema: Schema = { rules: [], open: false };
  readonly submitting: FunctionValue;
  /** Holds `false` until any field may have been touched or made dirty. */
  readonly marked: FunctionValue;
  /** Holds whether a submission may have left errors. */
  readonly refused: FunctionValue;
  /** The choice that fills it in, when a test can reach it. */
  fill?: Flip;
  /** The choice that gives a field a value, likewise. */
  become?: (path: Path, value: Primitive) => Flip;

  constructor(
    readonly run: Run,
    readonly model: Value,
    /** What the rules of a field are handed. */
    readonly contextAt: (path: Path) => Value,
    /** The options of a `submit` that is given none. */
    readonly submission?: Value,
  ) {
    [this.submitting, this.marked, this.refused] = [1, 2, 3].map(() =>
      signalOf(run, primitive(false))
    );
  }

  valueAt(path: Path): Value {
    const { run } = this;
    return path.reduce(
      (outer, name) => isNullish(outer) ? UNKNOWN : get(run, outer, name),
      apply(run, this.model),
    );
  }

  /** Gives the model a copy of itself that has another value at one place. */
  write(path: Path, value: Value): void {
    const { run } = this;
    const old = untracked(run, () => this.valueAt(path));
    if (path.length === 0) return void apply(run, get(run, this.model, "set"), value);
    if (same(old, value)) return;
    const outer = untracked(run, () => this.valueAt(path.slice(0, -1)));
    const copy = outer.kind === "array" ? run.array(outer.items, outer.open) : run.object();
    if (copy.kind === "object") copyInto(run, copy, outer);
    set(run, copy, path.at(-1), value);
    this.write(path.slice(0, -1), copy);
  }

  /** A field's own errors. The list is open if it may have others. */
  errorsAt(path: Path): ArrayValue {
    const { run } = this;
    const skipped = this.isSkipped(path);
    if (skipped) return run.array([]);
    const found = this.#results(path, "errors")
      .flatMap((each) => each.kind === "array" && !each.open ? each.items : [each])
      .filter((each) => !isNullish(each));
    const sure = found.filter(({ kind }) => kind === "object");
    const open = skipped === undefined || sure.length < found.length || this.#isVague();
    const errors = sure.map((error) => ({ ...error, open: true }));
    return run.array(skipped === undefined ? [] : errors, open);
  }

  /** Whether a field or one within it has an error, if that is known. */
  isInvalid(path: Path): boolean | undefined {
    const skipped = this.isSkipped(path);
    if (skipped !== false) return skipped ? false : undefined;
    const { items, open } = this.errorsAt(path);
    const names = this.#ruledChildren(path);
    const truths = [
      items.length > 0 || (open ? undefined : false),
      ...names?.map((name) => this.isInvalid([...path, name])) ?? [undefined],
    ];
    return anyOf(truths);
  }

  /** Whether a rule of this kind holds for a field, or for one that it is within. */
  is(kind: "disabled" | "hidden" | "readonly", path: Path): boolean | undefined {
    const own = [...path.keys(), path.length]
      .flatMap((length) => this.#results(path.slice(0, length), kind));
    return anyOf([...own.map(truthOf), this.schema.open ? undefined : false]);
  }

  isSkipped(path: Path): boolean | undefined {
    return anyOf((["disabled", "hidden", "readonly"] as const).map((kind) => this.is(kind, path)));
  }

  /** The fields that hold a plain value. */
  leaves(path: Path = []): Leaf[] {
    const value = this.valueAt(path);
    if (value.kind === "primitive") {
      const rules = this.schema.rules.filter((rule) => matches(rule.path, path));
      const demands: Demands = Object.assign({}, ...rules.map(({ demands }) => demands));
      // A box that is required must be ticked.
      demands.requiredTrue = demands.required && typeof value.value === "boolean";
      return value.value === undefined ? [] : [{ path, value, demands }];
    }
    const names = path.length < MAX_DEPTH ? namesIn(value) ?? [] : [];
    return names.flatMap((name) => this.leaves([...path, name]));
  }

  #isVague(): boolean {
    return this.schema.open || truthOf(apply(this.run, this.refused)) !== false;
  }

  /** The children for which there are rules, if all of them are known. */
  #ruledChildren(path: Path): string[] | undefined {
    const wanted = this.schema.rules
      .filter((rule) =>
        rule.path.length > path.length && matches(rule.path.slice(0, path.length), path)
      )
      .map((rule) => rule.path[path.length]);
    if (wanted.length === 0) return [];
    const value = this.valueAt(path);
    if (value.kind === "primitive" || value.kind === "unknown") {
      return value.kind === "primitive" ? [] : undefined;
    }
    const names = wanted.includes(EACH) ? namesIn(value) : [...new Set(wanted)];
    const parts = names?.map((name) => get(this.run, value, name));
    if (parts?.some(({ kind }) => kind === "unknown")) return undefined;
    return names?.filter((_, at) => !same(parts![at], UNDEFINED));
  }

  /** What the rules of one field give. Angular computes them only as needed, and remembers them. */
  #results(path: Path, kind: FieldRule["kind"]): Value[] {
    const { run } = this;
    const calls = spyCalls(run);
    const known = calls.length;
    const results = this.schema.rules
      .filter((rule) => rule.kind === kind && matches(rule.path, path))
      .map(({ guards, evaluate }) => {
        const truths = guards.map((guard) =>
          truthOf(guard.holds(this.contextAt(path.slice(0, guard.path.length))))
        );
        if (truths.includes(false)) return UNDEFINED;
        const result = (): Value => evaluate(this.contextAt(path));
        return truths.includes(undefined) ? maybeOneOf([run.maybe(result)]) : result();
      });
    calls.push(...calls.splice(known).map((call) => ({ ...call, certain: false })));
    return results;
  }
}

function matches(pattern: Path, path: Path): boolean {
  return pattern.length === path.length &&
    pattern.every((name, at) => name === EACH || name === path[at]);
}

function namesIn(value: Value): string[] | undefined {
  if (value.kind === "array") return value.open ? undefined : value.items.map((_, at) => `${at}`);
  const entries = plainEntries(value);
  return entries && [...entries.keys()];
}
