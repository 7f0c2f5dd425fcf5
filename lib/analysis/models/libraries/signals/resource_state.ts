import type ts from "typescript";
import { type Flip, flip } from "../../../interpreter/choice.ts";
import { perRun, type Run, Thrown } from "../../../interpreter/run.ts";
import { lend } from "../../../interpreter/unfollowed.ts";
import {
  maybeOneOf,
  primitive,
  same,
  some,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { CALL } from "../../../trace.ts";
import { injectorOf } from "../angular.ts";
import { sureSince } from "../doubt.ts";
import type { Facet } from "../facets.ts";
import { backendOf } from "../http/backend.ts";
import { Teardown } from "../rxjs/sink.ts";
import { LIBRARY_ERROR } from "../rxjs/streams.ts";
import { Derived, type Producer, SignalState, untracked } from "./reactive_graph.ts";

type Status = "idle" | "loading" | "reloading" | "resolved" | "local" | "error";

/** How a load ends: with a value or with an error. */
export type Delivery = { readonly value: Value } | { readonly error: Value };

/** Starts a load, which `flight` cancels. A stream may deliver more than once. */
export type Loader = (request: Value, flight: Teardown, deliver: (given: Delivery) => void) => void;

/** The key of the choice to let resources load before the act. */
export const LOADED = "resources";

export const LOADING: Flip = { key: LOADED, pick: { kind: "present" }, label: "loading is over" };

export const resourcesOf = perRun((): Resource[] => []);

/** A resource goes as Angular's does while all its events are sure. After that it is lost. */
export class Resource {
  readonly #params: Derived;
  /** Tells those who have read its state that this has changed. */
  readonly #changes: SignalState;
  readonly #sure: () => boolean;
  #computations = 0;
  #seen?: { readonly version: Producer["reached"]; readonly computations: number };
  #request: Value = UNDEFINED;
  #status: Status = "idle";
  #held?: Delivery;
  #flight?: Teardown;
  #due = true;
  #loads = 0;
  #lost = false;
  /** Whether nothing can have given it a value yet. */
  #fresh = true;
  #mayFail = false;
  /** Whether the act has changed its state. */
  #stirred = false;
  /** The choices that would make its last load fail. */
  #failures: Flip[] = [];

  constructor(
    readonly run: Run,
    params: () => Value,
    readonly loader: Loader,
    readonly fallback: Value,
    readonly site?: ts.Node,
  ) {
    this.#params = new Derived(run, () => (this.#computations++, params()));
    this.#changes = new SignalState(run, run.object({ value: UNDEFINED }));
    this.#sure = sureSince(run);
    resourcesOf(run).push(this);
    injectorOf(run).effects.push(() => untracked(run, () => this.#load()));
  }

  /** Whether it may start a load when effects next run. */
  get mayBeDue(): boolean {
    return this.#due || (!this.#lost && !this.#isAtRest());
  }

  value(): Value {
    const status = this.status();
    if (status === "error") throw new Thrown(LIBRARY_ERROR);
    this.run.flow.mayHaveThrown ||= this.#mayFail;
    return this.#value();
  }

  /** Nothing, if it is not known. */
  status(): Status | undefined {
    this.#update();
    if (this.#loads === 0 || this.#status === "loading") this.run.offer([LOADING]);
    return this.#lost ? undefined : this.#status;
  }

  /** The status, for code that tells a failure from a success. */
  outcome(): Status | undefined {
    const status = this.status();
    this.run.reached.add(`${this.site?.pos} is ${status}`);
    if (status === "resolved") this.run.offer(this.#failures);
    return status;
  }

  error(): Value {
    if (!this.outcome()) return UNKNOWN;
    return this.#held && "error" in this.#held ? this.#held.error : UNDEFINED;
  }

  set(value: Value): void {
    const status = untracked(this.run, () => this.status());
    if (!status) lend(this.run, value, []);
    this.#change(() => {
      this.#flight?.unsubscribe();
      [this.#status, this.#held, this.#due] = ["local", { value }, this.#due && this.#lost];
    });
  }

  reload(): Value {
    const status = untracked(this.run, () => this.status());
    if (!status || same(this.#request, UNDEFINED)) return status === "idle" ? FALSE : this.#vague();
    if (status === "loading" || status === "reloading") return FALSE;
    this.#change(() => void ([this.#status, this.#due] = ["reloading", true]));
    return primitive(true);
  }

  /** With `keepsDefault`, its value is still known until it loads or is set. */
  lose(keepsDefault = false): void {
    if (this.#lost && (keepsDefault || !this.#fresh)) return;
    this.#lost = true;
    this.#mayFail ||= this.#status === "error";
    this.#fresh &&= keepsDefault;
    this.#notify();
  }

  /** What a test would read now, as far as that is known without computing the request. */
  facets(): Facet[] {
    const known = !this.#lost && this.#isAtRest();
    const status = known ? primitive(this.#status) : UNKNOWN;
    const failed = this.#status === "error";
    const derived = !this.#stirred;
    return [
      { route: ["value", CALL], value: known && !failed ? this.#value() : UNKNOWN, derived },
      { route: ["status", CALL], value: status, derived: derived || !failed },
    ];
  }

  #vague(): Value {
    this.lose();
    this.#due = true;
    return some("Boolean");
  }

  #value(): Value {
    const value = this.#held && "value" in this.#held ? this.#held.value : this.fallback;
    return this.#lost && !this.#fresh ? maybeOneOf([value, this.fallback]) : value;
  }

  #isAtRest(): boolean {
    return !!this.#seen && this.#params.restingVersion() === this.#seen.version;
  }

  #notify(): void {
    // Those who read a lost resource may have to compute again, and need not.
    untracked(this.run, () => this.#changes.write(this.#lost ? UNKNOWN : this.run.object()));
  }

  #change(work: () => void): void {
    if (!this.#sure() || this.run.flow.untimed) this.lose();
    this.#fresh = false;
    this.#stirred ||= this.run.acting;
    work();
    this.#notify();
  }

  /** A new request drops what the last one gave. */
  #update(): void {
    const { run } = this;
    this.#changes.read();
    const { mayHaveThrown } = run.flow;
    let request: Value = UNKNOWN;
    try {
      request = this.#params.read();
      this.#mayFail ||= run.flow.mayHaveThrown && !mayHaveThrown;
    } catch (signal) {
      if (!(signal instanceof Thrown)) throw signal;
      this.#mayFail = true;
    }
    const [before, version] = [this.#seen, this.#params.reached];
    this.#seen = { version, computations: this.#computations };
    const isNone = same(request, UNDEFINED);
    // Versions of Angular differ on whether an equal request loads again.
    const repeats = before?.version === version && before.computations !== this.#computations &&
      !(isNone && this.#status === "idle");
    const isUnsure = before && before.version.unsure !== version.unsure;
    const mayBeNone = request.kind === "unknown" && !request.present && !request.of &&
      !request.spelling;
    if (repeats || isUnsure || mayBeNone || this.#mayFail) this.lose(true);
    if (before?.version === version) return;
    this.#request = request;
    this.#status = isNone ? "idle" : "loading";
    this.#held = undefined;
    this.#due = true;
  }

  #load(): void {
    const { run } = this;
    this.#update();
    if (!this.#due) return;
    if (!this.#sure() || this.#lost) this.lose();
    this.#fresh = this.#due = false;
    run.when(!this.#lost, () => this.#flight?.unsubscribe());
    if (same(this.#request, UNDEFINED)) return;
    const flight = this.#flight = new Teardown(run);
    const known = [run.slots.size, backendOf(run).sent.length];
    if (this.#loads++ > 0 && this.site) run.visit(this.site, "=again");
    const request = this.#request;
    const deliver = (given: Delivery): void => {
      if (flight.closed) return;
      untracked(run, () => this.#update());
      if (this.#due) return;
      const failed = "error" in given;
      if (this.site) run.visit(this.site, `=${failed}`);
      this.#change(() =>
        void ([this.#status, this.#held] = [failed ? "error" : "resolved", given])
      );
      this.#mayFail ||= failed && this.#lost && given.error !== UNKNOWN;
    };
    run.when(!this.#lost, () => this.loader(request, flight, deliver));
    const awaited = [...run.slots.values()].slice(known[0])
      .filter(({ variant: { kind } }) => kind === "stream" || kind === "promise");
    const failures = [...awaited, ...backendOf(run).sent.slice(known[1])]
      .filter(({ origin }) => !run.choices.has(origin.key))
      .map(({ origin }) => flip(origin, { kind: "fails" }));
    if (failures.length > 0) this.#failures = failures;
    // A rendering that does not wait could not show the failure.
    const waits = !injectorOf(run).rendering || run.choices.has(LOADED);
    if (!this.#lost && waits) run.offer(failures);
  }
}

const FALSE = primitive(false);
