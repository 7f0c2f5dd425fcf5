import type ts from "typescript";
import type { Replacement } from "../models/outside.ts";
import type { Naming } from "../naming.ts";
import type { Flip, Hint, Origin, Pick } from "./choice.ts";
import type { Slot } from "./slot.ts";
import {
  type ArrayValue,
  type Holder,
  type Invocation,
  type ObjectValue,
  type PromiseValue,
  UNKNOWN,
  type Value,
} from "./value.ts";

/** Evaluation steps after which a run gives up. Real methods need a few thousand. */
const MAX_STEPS = 60_000;
const MAX_ITEMS = 10_000;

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

/** An async function waits for something that never comes. */
export class Suspended {}

/** What all runs of one subject share. */
export interface Setting {
  readonly naming: Naming;
  readonly strictNulls: boolean;
  /** Where the tests run: a real browser, a simulated one with or without Node's globals, or none. */
  readonly platform: "browser" | "jsdom" | "bare-jsdom" | "node";
  /** The files whose statements count as the subject's own. */
  readonly ownFiles: ReadonlySet<ts.SourceFile>;
  /** Gives the double for what `inject()` asks for. */
  inject(invocation: Invocation): Value;
  /** Notes a call of a library function. */
  uses(library: string): void;
}

export interface CallRecord {
  readonly slot: Slot;
  readonly args: readonly Value[];
  readonly certain: boolean;
  readonly acting: boolean;
  readonly commands: boolean;
}

export interface Timer {
  due: number;
  readonly every?: number;
  readonly fire: () => void;
  readonly certain: boolean;
  readonly acting: boolean;
}

/** The state of one walk through a subject's code. Nothing of the subject is executed. */
export class Run {
  readonly checker: ts.TypeChecker;
  readonly slots = new Map<string, Slot>();
  readonly calls: CallRecord[] = [];
  readonly flips: Flip[] = [];
  /** Module-level values, and whatever else a model keeps for the length of a run. */
  readonly memory = new Map<unknown, Value>();
  readonly jobs: (() => void)[] = [];
  readonly timers: Timer[] = [];
  readonly effects: (() => void)[] = [];
  /** What runs when the test's injector is destroyed. */
  readonly teardown: (() => void)[] = [];
  /** What the test replaces outside the subject, by key. */
  readonly replaced = new Map<string, Replacement & { readonly early: boolean }>();
  readonly rejections: PromiseValue[] = [];
  readonly writes: {
    readonly object: ObjectValue;
    readonly name: string;
    readonly awaits: number;
  }[] = [];
  readonly isolation = new Set<"timers" | "localStorage" | "sessionStorage">();
  /** The subject's own statements and sides of branches that the act is sure to run. */
  readonly covered = new Set<string>();
  /** Every side of a branch that the act takes. */
  readonly reached = new Set<string>();

  /** The fields whose subscriptions the act is sure to end. */
  readonly unsubscribed = new Set<string>();

  subject?: ObjectValue;
  /** Whether the subject has handed a double to the constructor of a library's base class. */
  baseHasDoubles = false;
  /** How many writes came before the act. */
  writesBefore = 0;
  /** Lets the scenario arrange a field of the subject when the code reads it. */
  onFieldRead?: (name: string, value: Value) => Value;
  /** The same for a signal that a field holds. */
  onSignalRead?: (cell: ObjectValue, value: Value) => Value;
  /** Whether Angular builds the subject in its real template, with real elements. */
  rendering = false;
  acting = false;
  /** Whether the subject's constructor has finished. */
  built = false;
  /** Whether the act, and not only the constructor, needs an injection context. */
  injectsLate = false;
  epoch = 0;
  /** How many enclosing branches may not be taken. */
  unsure = 0;
  /** Whether something may have been thrown, so that all that follows is in doubt. */
  mayHaveThrown = false;
  /** Why a branch that may be taken would fail. */
  risk?: string;
  /** How many enclosing constructs handle errors. */
  guarded = 0;
  awaits = 0;
  /** Whether work went on in promises that nothing awaits. */
  floating = false;
  /** How many enclosing async functions nothing awaits. */
  detached = 0;
  /** How many awaits may never end. */
  stalls = 0;
  now = 0;
  /** Whether the test has begun to move the clock. */
  ticking = false;
  /** How many calls enclose the code. It is 0 while a module loads. */
  depth = 0;
  #steps = 0;
  #epochs = 0;

  constructor(
    readonly setting: Setting,
    readonly choices: ReadonlyMap<string, Pick>,
    readonly hints: Map<string, Hint>,
  ) {
    this.checker = setting.naming.checker;
  }

  get certain(): boolean {
    return this.unsure === 0 && !this.mayHaveThrown;
  }

  step(): void {
    if (++this.#steps > MAX_STEPS) throw new Dead("its code is too long to follow", true);
  }

  limitItems(count: number): void {
    if (count > MAX_ITEMS) throw new Dead("its code is too long to follow", true);
  }

  /** Follows code that may or may not run: its uses are arranged, and nothing is expected of it. */
  maybe(work: () => Value | void): Value {
    const { epoch, unsure } = this;
    this.doubt();
    try {
      return work() ?? UNKNOWN;
    } catch (signal) {
      if (signal instanceof Thrown) this.mayHaveThrown = true;
      else if (signal instanceof Dead && !signal.evenIfUnsure) this.risk ??= signal.reason;
      else if (!(signal instanceof Suspended)) throw signal;
      return UNKNOWN;
    } finally {
      this.epoch = epoch;
      this.unsure = unsure;
    }
  }

  /** Makes what follows uncertain, until a caller restores `unsure` and `epoch`. */
  doubt(): void {
    this.unsure++;
    this.epoch = ++this.#epochs;
  }

  /** Runs `work` as sure or unsure as said. */
  when(certain: boolean, work: () => Value | void): void {
    if (certain) work();
    else this.maybe(work);
  }

  /** Notes a change to a holder, and says whether it is sure to happen. */
  changes(holder: Holder): boolean {
    if (holder.shared && this.depth > 0) this.hint(holder.shared, { needed: true });
    return holder.epoch === this.epoch && !this.mayHaveThrown;
  }

  /** Starts again with a better sample, unless this was already known. */
  hint(key: string, hint: Hint): void {
    const known = this.hints.get(key) ?? {};
    if (Object.keys(hint).every((name) => name in known)) return;
    this.hints.set(key, { ...known, ...hint });
    throw new Restart();
  }

  offer(flips: readonly Flip[] | undefined): void {
    for (const flip of flips ?? []) if (this.acting || flip.repair) this.flips.push(flip);
  }

  /** Notes that a statement or one side of a branch runs. */
  visit(node: ts.Node, side = ""): void {
    if (!this.acting) return;
    const file = node.getSourceFile();
    const place = `${file.fileName}:${node.pos}:${node.kind}${side}`;
    this.reached.add(this.certain ? place : `${place}?`);
    if (this.certain && this.setting.ownFiles.has(file)) this.covered.add(place);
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
    return { kind: "object", props: new Map(Object.entries(props)), epoch: this.epoch };
  }

  array(items: readonly Value[], open = false): ArrayValue {
    this.limitItems(items.length);
    return { kind: "array", items: [...items], epoch: this.epoch, open };
  }
}
