import { get } from "../interpreter/access.ts";
import { call } from "../interpreter/calls.ts";
import type { Flip, Pick } from "../interpreter/choice.ts";
import { drain, outcomeOf, queueOf } from "../interpreter/promise_queue.ts";
import { Dead, type Run, Thrown } from "../interpreter/run.ts";
import type { Slot } from "../interpreter/slot.ts";
import { UNKNOWN, type Value } from "../interpreter/value.ts";
import { subscribe } from "../models/libraries/rxjs/streams.ts";
import type { Observed } from "../test_values.ts";
import type { Handed } from "../trace.ts";
import { argumentSamples } from "./arguments.ts";
import { type Callback, callbacksOf } from "./callbacks.ts";
import { Listener } from "./listener.ts";
import { observe } from "./observe.ts";
import type { Stage } from "./scenario.ts";

/** The key of the choice. A test has one sequel at most. */
export const SEQUEL = "sequel";

type Then = Extract<Pick, { kind: "asks" | "callsBack" }>;

/** What a test does once the act is over: asks the subject, or runs what it handed to a double. */
export class Sequel {
  args: readonly Slot[] = [];
  calls = true;
  awaits = false;
  settles = false;
  listener?: Listener;
  #result: Value = UNKNOWN;

  constructor(readonly run: Run, readonly pick: Then) {}

  play(stage: Stage): void {
    const { run, pick } = this;
    queueOf(run).floating = false;
    try {
      this.#receive(
        pick.kind === "asks" ? this.#ask(pick.member, stage) : this.#callBack(pick, stage),
      );
    } catch (signal) {
      throw signal instanceof Thrown ? new Dead("it throws after the act") : signal;
    }
    drain(run);
    this.settles = queueOf(run).floating;
    if (run.flow.mayHaveThrown || this.listener?.failure || this.listener?.mayFail) {
      throw new Dead("it may throw after the act");
    }
  }

  answer(): Observed {
    const { run, listener } = this;
    if (!listener) return observe(run, this.#result);
    return observe(run, listener.exact ? run.array(listener.values) : UNKNOWN);
  }

  #ask(member: string, stage: Stage): Value {
    const { run } = this;
    const found = get(run, run.subject!, member);
    this.calls = found.kind === "function";
    if (!this.calls) return found;
    this.args = argumentSamples(run, member, stage.signature(member), found);
    return call(found, { run, self: run.subject, args: this.args.map(({ value }) => value) });
  }

  #callBack({ handed }: { readonly handed: Handed }, stage: Stage): Value {
    const { run } = this;
    const found = callbacksOf(run, stage.facts).find((each) =>
      JSON.stringify(each.handed) === JSON.stringify(handed)
    );
    if (!found) throw new Dead("it hands nothing over");
    const signature = run.checker.getSignatureFromDeclaration(found.node);
    this.args = argumentSamples(run, `callback${found.node.pos}`, signature);
    return call(found.value, { run, self: found.self, args: this.args.map(({ value }) => value) });
  }

  #receive(result: Value): void {
    const { run } = this;
    this.#result = result;
    if (result.kind === "stream") subscribe(run, result, this.listener = new Listener(run));
    if (result.kind !== "promise") return;
    drain(run, result);
    if (result.state === "pending" || result.unsure) throw new Dead("it may never settle");
    this.awaits = result.handled = true;
    this.#result = outcomeOf(run, result);
  }
}

/** The choices that run what the act has handed over. `before` is what the fields held already. */
export function callbackFlips(run: Run, { facts }: Stage, before: readonly Callback[]): Flip[] {
  return callbacksOf(run, facts).filter(({ value }) => !before.some((old) => old.value === value))
    .map(({ handed, label }) => ({ key: SEQUEL, pick: { kind: "callsBack", handed }, label }));
}
