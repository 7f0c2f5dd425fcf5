import { set } from "../../../interpreter/access.ts";
import { Attached } from "../../../interpreter/attached.ts";
import { apply } from "../../../interpreter/calls.ts";
import { truthOf } from "../../../interpreter/conditions.ts";
import { Dead, perRun, type Run, Thrown } from "../../../interpreter/run.ts";
import {
  maybeOneOf,
  type ObjectValue,
  same,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { eitherOf, sureSince } from "../doubt.ts";

/** How often a signal has changed for sure, and how often it may have. */
interface Version {
  readonly sure: number;
  readonly unsure: number;
}

/** Something whose changes can be tracked. */
export interface Producer {
  /** The version that it has reached, which may be behind. */
  readonly reached: Version;
  /** Brings it up to date. */
  version(): Version;
  /** Its version, if finding that would compute nothing. */
  restingVersion(): Version | undefined;
}

const contextOf = perRun((): { consumer?: Consumer } => ({}));

export function track(run: Run, producer: Producer): void {
  contextOf(run).consumer?.note(producer);
}

export function untracked<T>(run: Run, work: () => T, consumer?: Consumer): T {
  const context = contextOf(run);
  const outer = context.consumer;
  context.consumer = consumer;
  try {
    return work();
  } finally {
    context.consumer = outer;
  }
}

/** Code that runs again when a signal that it has read changes. */
export class Consumer {
  readonly #run: Run;
  readonly #sure: () => boolean;
  readonly #read = new Map<Producer, { version: Version; sure: boolean }>();
  #ran: boolean | undefined = false;

  constructor(run: Run, readonly mayWrite = false) {
    this.#run = run;
    this.#sure = sureSince(run);
  }

  note(producer: Producer): void {
    const sure = this.#sure() || !!this.#read.get(producer)?.sure;
    this.#read.set(producer, { version: producer.version(), sure });
  }

  /** Whether it has to run, if that is known. */
  isStale(): boolean | undefined {
    if (this.#ran === false) return true;
    let stale = this.#ran ? false : undefined;
    for (const [producer, { version, sure }] of [...this.#read]) {
      if (sure && producer.reached.sure !== version.sure) return true;
      let now = version;
      const next = sure && stale === false && producer.reached.unsure === version.unsure;
      this.#run.when(next, () => void (now = producer.version()));
      if (sure && now.sure !== version.sure) return true;
      if (now.sure !== version.sure || now.unsure !== version.unsure) stale = undefined;
    }
    return stale;
  }

  isAtRest(): boolean {
    return this.#ran === true &&
      [...this.#read].every(([producer, { version }]) => producer.restingVersion() === version);
  }

  /** Runs its code, and notes what that reads. */
  record<T>(work: () => T): T {
    if (this.#sure()) this.#read.clear();
    else for (const entry of this.#read.values()) entry.sure = false;
    this.#ran = this.#sure() || undefined;
    return untracked(this.#run, work, this);
  }
}

/** `Object.is`, if that can be known. */
function identical(a: Value, b: Value): boolean | undefined {
  if (a.kind === "unknown" || b.kind === "unknown") return undefined;
  // What `eitherOf` gives stands for two objects.
  if ([a, b].some((each) => "epoch" in each && each.epoch < 0)) return undefined;
  return same(a, b);
}

const states = new Attached<ObjectValue, SignalState>();

/** What a test would read from the signal of a cell, if that is known without computing it. */
export function shownBy(cell: ObjectValue): Value {
  return states.get(cell)?.shown() ?? UNKNOWN;
}

/** The state of a signal. Its cell holds the `value`, if it has one yet. */
export class SignalState implements Producer {
  readonly run: Run;
  readonly cell: ObjectValue;
  readonly #equal?: Value;
  #version: Version = { sure: 0, unsure: 0 };
  #stored?: Value;
  /** Whether its first value came from code that may not have run. */
  #mayBeEmpty = false;

  constructor(run: Run, cell: ObjectValue, equal?: Value) {
    this.run = run;
    this.cell = cell;
    this.#equal = equal;
    this.#stored = this.held;
    states.set(cell, this);
  }

  get reached(): Version {
    return this.#version;
  }

  get held(): Value | undefined {
    return this.cell.props.get("value");
  }

  version(): Version {
    // Code that cannot be followed has been at the cell.
    if (this.held !== this.#stored) this.changed(false);
    return this.#version;
  }

  restingVersion(): Version | undefined {
    return this.held === this.#stored ? this.#version : undefined;
  }

  shown(): Value | undefined {
    return this.held;
  }

  read(): Value | undefined {
    track(this.run, this);
    return this.held;
  }

  /** Code that cannot be followed may read it and write it. */
  forget(): void {
    if (this.cell.open) return;
    this.cell.open = true;
    this.run.whenever(() => {
      this.version();
      this.mayCompare();
    });
  }

  write(value: Value): void {
    if (contextOf(this.run).consumer?.mayWrite === false) {
      throw new Dead("it writes to a signal while it computes one");
    }
    this.version();
    this.store(value, true);
  }

  /** Takes a value unless it equals the one that it has. */
  protected store(value: Value, written: boolean, old = this.held): void {
    const { run, cell } = this;
    const sure = run.changes(cell);
    let equal: boolean | undefined = false;
    const compare = (): Value => untracked(run, () => apply(run, this.#equal, old!, value));
    if (old && !this.#equal) equal = identical(old, value);
    else if (old && !this.#mayBeEmpty) equal = truthOf(compare());
    else if (old) equal = truthOf(run.maybe(compare)) === false ? false : undefined;
    this.#mayBeEmpty = !sure && (!old || this.#mayBeEmpty);
    // Without a comparison of its own, the value is the new one either way.
    const taken = !old || !this.#equal || equal === false
      ? value
      : equal
      ? old
      : eitherOf(run, old, value);
    if (written) set(run, cell, "value", taken);
    else cell.props.set("value", sure || !old ? taken : eitherOf(run, old, taken));
    if (equal) this.#stored = this.held;
    else this.changed(sure && equal === false);
  }

  protected mayCompare(): void {
    const { run } = this;
    run.maybe(() => untracked(run, () => apply(run, this.#equal, UNKNOWN, UNKNOWN)));
  }

  protected changed(isSure: boolean): void {
    const { sure, unsure } = this.#version;
    this.#version = isSure ? { sure: sure + 1, unsure } : { sure, unsure: unsure + 1 };
    this.#stored = this.held;
  }
}

/** A signal that is computed when it is read, unless nothing that it read has changed. */
export class Derived extends SignalState {
  readonly #consumer: Consumer;
  readonly #compute: (previous?: Value) => Value;
  /** What its last computation threw, or may have. */
  #failure?: { readonly error: Value; readonly sure: boolean };
  #busy = false;
  #written = false;

  constructor(run: Run, compute: (previous?: Value) => Value, equal?: Value) {
    super(run, run.object(), equal);
    this.#consumer = new Consumer(run);
    this.#compute = compute;
  }

  override version(): Version {
    if (this.cell.open && !this.#busy) this.changed(false);
    this.#refresh();
    return super.version();
  }

  override restingVersion(): Version | undefined {
    const rests = !this.#failure && !this.cell.open && this.#consumer.isAtRest();
    return rests ? super.restingVersion() : undefined;
  }

  /** Being computed is no change that the code made. */
  override shown(): Value | undefined {
    return this.#written && this.restingVersion() ? this.held : undefined;
  }

  override read(): Value {
    this.#refresh();
    // A consumer asks for the version, which must not compute it a second time.
    this.#busy = true;
    const value = super.read() ?? UNKNOWN;
    this.#busy = false;
    if (this.#failure?.sure) throw new Thrown(this.#failure.error);
    if (this.#failure) this.run.flow.mayHaveThrown = true;
    return this.cell.open ? maybeOneOf([value]) : value;
  }

  override write(value: Value): void {
    this.#refresh();
    this.#written = true;
    if (this.#failure) {
      // Its `equal` is handed a marker in place of a value, and may choke on it.
      this.cell.props.set("value", UNKNOWN);
      this.run.flow.mayHaveThrown = true;
    }
    this.#busy = true;
    try {
      super.write(value);
    } finally {
      this.#busy = false;
    }
    if (!this.#failure) return;
    this.#failure = { ...this.#failure, sure: false };
    this.changed(false);
  }

  #refresh(): void {
    if (this.#busy) return;
    this.#busy = true;
    try {
      const stale = this.#consumer.isStale();
      this.run.given(this.cell.open ? undefined : stale, () => this.#recompute());
    } finally {
      this.#busy = false;
    }
  }

  #recompute(): void {
    const { run } = this;
    const { mayHaveThrown } = run.flow;
    const failed = this.#failure;
    const sure = run.changes(this.cell);
    try {
      const previous = failed ? failed.sure ? undefined : UNKNOWN : this.held;
      const value = this.#consumer.record(() => this.#compute(previous));
      const mayFail = run.flow.mayHaveThrown !== mayHaveThrown || (failed && !sure);
      run.flow.mayHaveThrown = mayHaveThrown;
      this.#failure = mayFail ? { error: UNKNOWN, sure: false } : undefined;
      if (!failed && !mayFail) return this.store(value, false);
      if (!failed?.sure) this.mayCompare();
      this.cell.props.set("value", sure && !mayFail && failed?.sure ? value : maybeOneOf([value]));
      this.changed(sure && !!failed?.sure);
    } catch (signal) {
      if (!(signal instanceof Thrown)) throw signal;
      const known = run.flow.mayHaveThrown === mayHaveThrown;
      run.flow.mayHaveThrown = mayHaveThrown;
      this.#failure = { error: known ? signal.value : UNKNOWN, sure };
      this.changed(sure);
    }
  }
}
