import type ts from "typescript";
import type { Naming } from "../naming.ts";
import { Attached } from "./attached.ts";
import type { Flip, Hint, Origin, Pick } from "./choice.ts";
import type { ModelTable } from "./model_table.ts";
import type { Mutant } from "./mutation.ts";
import type { Slot } from "./slot.ts";
import {
  type ArrayValue,
  type Holder,
  type Invocation,
  maybeOneOf,
  type ObjectValue,
  oneOf,
  UNKNOWN,
  type Value,
} from "./value.ts";

/** Evaluation steps after which a run gives up. Real methods need a few thousand. */
const MAX_STEPS = 60_000;
/** Turns after which a loop of unknown length has shown all that it can change. */
const MAX_UNSURE_TURNS = 8;
const MAX_ITEMS = 10_000;
/** Values that are remembered of one expression. */
const MAX_MET = 6;

/** Counts among the covered places when a test can see what the act did. */
export const VISIBLE = "visible";

/** The code throws this value on purpose. */
export class Thrown {
  constructor(readonly value: Value) {}
}

/** The path cannot be a test: it would fail on its samples, or harm the test run. */
export class Dead {
  constructor(readonly reason: string, readonly evenIfUnsure = false) {}
}

/** A hint changed a sample, so the run starts again. */
export class Restart {}

/** Something that is evaluated once, as its module loads. */
export type Loaded = ts.Symbol | ts.Node;

/** What all runs of one subject share. */
export interface Premises {
  readonly naming: Naming;
  readonly strictNulls: boolean;
  /** Where the tests run: a real browser, a simulated one with or without Node's globals, or none. */
  readonly platform: "browser" | "jsdom" | "bare-jsdom" | "node";
  /** The major version of the project's Angular. */
  readonly angular?: number;
  /** Whether a spec can mock a package, and so replace its exports. */
  readonly mocksModules?: boolean;
  /** Whether a bare spy's arguments are `unknown`, as those of an imported `jest.fn()` are. */
  readonly typesSpies?: boolean;
  /** Why no test may even import the subject. */
  readonly refusal?: string;
  /** The files whose statements count as the subject's own. */
  readonly ownFiles: ReadonlySet<ts.SourceFile>;
  /** What modules hold that some test of the spec changes. Runs add to it. */
  readonly changedState: Set<Loaded>;
  /** Gives the double for what `inject()` asks for. */
  inject(invocation: Invocation): Value;
  /** Notes a call of a library function. */
  uses(library: string): void;
}

/** Where the walk is, and how sure it is to get there. */
export interface Flow {
  /** The stretch of certainty that the code is in. */
  epoch: number;
  /** How many enclosing branches may not be taken. */
  unsure: number;
  /** Whether something may have been thrown, so that all that follows is in doubt. */
  mayHaveThrown: boolean;
  /** Whether the code waited for something that may never come, with the same effect. */
  stalled?: boolean;
  /** Whether the code may run at any later time, so that what it reads may have changed by then. */
  untimed?: boolean;
  /** Why a branch that may be taken would fail. */
  risk?: string;
  /** How many enclosing constructs handle errors. */
  guarded: number;
  /** How many calls enclose the code. It is 0 while a module loads. */
  depth: number;
  /** The functions that are being followed, innermost last. */
  stack: readonly ts.Node[];
}

/** The values that were given up in one sweep, wholly or only if plain. None needs it twice. */
export type Seen = Record<"all" | "plain", Set<Value>>;

export function nothingSeen(): Seen {
  return { all: new Set(), plain: new Set() };
}

const places = new WeakMap<ts.Node, { readonly file: ts.SourceFile; readonly name: string }>();

function placeOf(node: ts.Node): NonNullable<ReturnType<typeof places.get>> {
  if (!places.has(node)) {
    const file = node.getSourceFile();
    places.set(node, { file, name: `${file.fileName}:${node.pos}-${node.end}:${node.kind}` });
  }
  return places.get(node)!;
}

function newFlow(): Flow {
  return { epoch: 0, unsure: 0, mayHaveThrown: false, guarded: 0, depth: 0, stack: [] };
}

/** Gives a module state of its own in each run. */
export function perRun<T>(create: () => T): (run: Run) => T {
  const states = new Attached<Run, T>();
  return (run) => states.get(run) ?? states.set(run, create()).get(run)!;
}

/** The state of one walk through a subject's code. Nothing of the subject is executed. */
export class Run {
  readonly checker: ts.TypeChecker;
  readonly slots = new Map<string, Slot>();
  readonly flips: Flip[] = [];
  readonly writes: { readonly object: ObjectValue; readonly name: string }[] = [];
  /** The subject's own statements and sides of branches that the act is sure to run. */
  readonly covered = new Set<string>();
  /** Every side of a branch that the act takes. */
  readonly reached = new Set<string>();

  /** The subject's own code that the act is sure to run, with what it gave. */
  readonly met = new Map<ts.Node, Value[]>();
  /** The break in the code, if this run is to show what a test would make of it. */
  mutant?: Mutant;

  /** What code that may run at any time can change, and how to give it up again. */
  readonly loose = new Map<unknown, (seen: Seen) => void>();

  /** For each value that ceased to be known, the epoch of the place that held it. */
  readonly #losses: number[] = [];
  /** The epochs in which a module loads something. What is made in them outlives a test. */
  readonly #loads = new Map<number, Loaded>();

  flow = newFlow();
  /** How many expressions were sure to be evaluated, which shows whether any ran in between. */
  evaluated = 0;
  subject?: ObjectValue;
  /** Whether the subject's constructor has finished. */
  built = false;
  acting = false;
  /** How many writes came before the act. */
  writesBefore = 0;
  /** How much work the walk has taken so far. */
  steps = 0;
  maxSteps = MAX_STEPS;
  #epochs = 0;

  constructor(
    readonly premises: Premises,
    readonly models: ModelTable,
    readonly choices: ReadonlyMap<string, Pick>,
    readonly hints: Map<string, Hint>,
  ) {
    this.checker = premises.naming.checker;
  }

  get certain(): boolean {
    return this.flow.unsure === 0 && this.isSureIn(this.flow.epoch);
  }

  /**
   * Whether the code is sure to run, given that what was made in `epoch` exists. All state asks
   * this before it changes, so here a change to a module's state shows, and the run starts again.
   */
  isSureIn(epoch: number): boolean {
    if (epoch === this.flow.epoch) return !this.flow.mayHaveThrown && !this.flow.stalled;
    const owner = this.#loads.get(epoch);
    const { changedState } = this.premises;
    if (!owner || owner === this.#loads.get(this.flow.epoch) || changedState.has(owner)) {
      return false;
    }
    changedState.add(owner);
    throw new Restart();
  }

  /** The flow in which a module loads something, before any test. */
  loading(what: Loaded): Flow {
    this.#loads.set(++this.#epochs, what);
    return { ...newFlow(), epoch: this.#epochs };
  }

  /** Whether a module made it as it loaded, so that it outlives a test. */
  isShared({ epoch }: Holder): boolean {
    return this.#loads.has(epoch);
  }

  step(): void {
    if (++this.steps > this.maxSteps) throw new Dead("its code is too long to follow", true);
  }

  limitItems(count: number): void {
    if (count > MAX_ITEMS) throw new Dead("its code is too long to follow", true);
  }

  /** Follows code that may or may not run: its uses are arranged, and nothing is expected of it. */
  maybe(work: () => Value | void): Value {
    const { epoch, unsure } = this.flow;
    this.doubt();
    try {
      return work() ?? UNKNOWN;
    } catch (signal) {
      this.absorb(signal);
      return UNKNOWN;
    } finally {
      Object.assign(this.flow, { epoch, unsure });
    }
  }

  /** Notes how code that may not run has failed. */
  absorb(signal: unknown): void {
    if (signal instanceof Dead && !signal.evenIfUnsure) this.flow.risk ??= signal.reason;
    else if (!(signal instanceof Thrown)) throw signal;
    this.flow.mayHaveThrown = true;
  }

  /** Follows code in another flow, as when an async function goes on where it left off. */
  within(flow: Flow, work: () => void): void {
    const outer = this.flow;
    this.flow = flow;
    try {
      work();
    } finally {
      outer.risk ??= flow.risk;
      this.flow = outer;
    }
  }

  /** Follows what the test itself does before it acts. Gives nothing if that may fail. */
  beforehand(work: () => Value): Value | undefined {
    const { acting, flow } = this;
    const own = { ...newFlow(), depth: 1 };
    Object.assign(this, { acting: false, flow: own });
    try {
      const value = work();
      return own.mayHaveThrown ? undefined : value;
    } finally {
      Object.assign(this, { acting, flow });
    }
  }

  /** Counts the turns of a loop of unknown length, until another would lose nothing more. */
  *turns(): Generator<number> {
    const older = this.#epochs;
    for (let turn = 0; turn < MAX_UNSURE_TURNS; turn++) {
      const known = this.#losses.length;
      yield turn;
      if (this.#losses.slice(known).every((epoch) => epoch > older)) return;
    }
  }

  /** Follows code that may run any number of times. */
  repeatedly(work: () => Value | void): Value {
    return maybeOneOf(Array.from(this.turns(), () => this.maybe(work)));
  }

  /** Follows code that may run any number of times, now or later. */
  whenever(work: () => Value | void): Value {
    const { untimed } = this.flow;
    this.flow.untimed = true;
    try {
      return this.maybe(work);
    } finally {
      this.flow.untimed = untimed;
    }
  }

  /** Notes that code which cannot be followed has had a chance to run. */
  passTime(): void {
    const seen = nothingSeen();
    for (const giveUp of this.loose.values()) giveUp(seen);
  }

  /** Notes that something made in an epoch is no longer known. */
  loses(epoch: number): void {
    this.#losses.push(epoch);
  }

  /** What a place that was made in `epoch` holds after a write, which may not be sure to happen. */
  written(epoch: number, old: Value, value: Value): Value {
    if (this.isSureIn(epoch)) return value;
    const either = oneOf([old, value]);
    const known = old.kind !== "unknown" || old.present || old.of || old.truth !== undefined;
    if (known && either !== old) this.loses(epoch);
    return either;
  }

  /** Makes what follows uncertain, until a caller restores `unsure` and `epoch`. */
  doubt(): void {
    const owner = this.#loads.get(this.flow.epoch);
    this.flow.unsure++;
    this.flow.epoch = ++this.#epochs;
    if (owner) this.#loads.set(this.flow.epoch, owner);
  }

  /** Runs `work` if a condition holds, and as unsure if it may. */
  given(truth: boolean | undefined, work: () => void): void {
    if (truth !== false) this.when(truth === true, work);
  }

  /** Runs `work` as sure or unsure as said. */
  when(certain: boolean, work: () => Value | void): void {
    if (certain) work();
    else this.maybe(work);
  }

  /** Runs `work` as code whose failures something `handles`, which makes them worth a test. */
  handling<T>(handles: boolean, work: () => T): T {
    this.flow.guarded += Number(handles);
    try {
      return work();
    } finally {
      this.flow.guarded -= Number(handles);
    }
  }

  /** Notes a change to a holder, and says whether it is sure to happen. */
  changes(holder: Holder): boolean {
    return this.isSureIn(holder.epoch);
  }

  /** Starts again with a better sample, unless this was already known. */
  hint(key: string, hint: Hint): void {
    const known = this.hints.get(key) ?? {};
    if (!Object.keys(hint).every((name) => name in known)) this.rehint(key, hint);
  }

  /** Starts again with another sample. A mutant must do with those of its original. */
  rehint(key: string, hint: Hint): void {
    if (this.mutant) return;
    this.hints.set(key, { ...this.hints.get(key), ...hint });
    throw new Restart();
  }

  offer(flips: readonly Flip[] | undefined): void {
    for (const flip of flips ?? []) if (this.acting || flip.repair) this.flips.push(flip);
  }

  /** Notes that a statement or one side of a branch runs. */
  visit(node: ts.Node, side = ""): void {
    if (!this.acting || this.mutant) return;
    const { file, name } = placeOf(node);
    const place = name + side;
    this.reached.add(this.certain ? place : `${place}?`);
    if (this.certain && this.premises.ownFiles.has(file)) this.covered.add(place);
  }

  /** Notes what a statement or an expression gave, so that its mutants can be tried. */
  meet(node: ts.Node, value: Value): void {
    if (!this.acting || this.mutant || this.flow.depth === 0 || !this.certain) return;
    if (!this.premises.ownFiles.has(placeOf(node).file)) return;
    const values = this.met.get(node) ?? [];
    if (values.length < MAX_MET) this.met.set(node, [...values, value]);
  }

  /** The mutant, if it is at this node and of this kind. */
  mutantAt<Kind extends Mutant["kind"]>(
    node: ts.Node,
    kind: Kind,
  ): (Mutant & { kind: Kind }) | undefined {
    const { mutant } = this;
    return mutant?.node === node && mutant.kind === kind
      ? mutant as Mutant & { kind: Kind }
      : undefined;
  }

  slotOf(value: Value): Slot | undefined {
    const slot = value.origin && this.slots.get(value.origin.key);
    return slot?.origin === value.origin ? slot : undefined;
  }

  /** The origin that a value was chosen for, as long as another run could choose again. */
  choosable(value: Value): Origin | undefined {
    return value.origin && !this.choices.has(value.origin.key) ? value.origin : undefined;
  }

  object(props: Record<string, Value> = {}): ObjectValue {
    return { kind: "object", props: new Map(Object.entries(props)), epoch: this.flow.epoch };
  }

  array(items: readonly Value[], open = false): ArrayValue {
    this.limitItems(items.length);
    return { kind: "array", items: [...items], epoch: this.flow.epoch, open };
  }
}
