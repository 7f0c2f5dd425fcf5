import { Dead, perRun, type Run, Thrown } from "../../../interpreter/run.ts";
import { type Observer, UNKNOWN, type Value } from "../../../interpreter/value.ts";
import { sureSince } from "../doubt.ts";

/** `round` numbers each event that the code sets off, with all that follows from it at once. */
export const trafficOf = perRun(() => ({ depth: 0, round: 0 }));

/** A subscription: what runs, in order, when it ends. */
export class Teardown {
  closed = false;
  mayBeClosed = false;
  /** Whether what happens now is sure to happen to it. */
  readonly sure: () => boolean;
  /** Runs after all that was added. */
  onEnd?: () => void;
  readonly #works: { readonly work: () => void; readonly sure: boolean }[] = [];
  #closing = false;
  #round = 0;

  constructor(readonly run: Run) {
    this.sure = sureSince(run);
  }

  add(work: () => void): void {
    if (this.closed) return work();
    this.#works.push({ work, sure: this.sure() });
    if (this.mayBeClosed) this.run.maybe(work);
  }

  unsubscribe = (): void => {
    if (this.closed || this.#closing) return;
    // That it may end here needs following only once in a round.
    const { depth, round } = trafficOf(this.run);
    if (!this.sure() && depth > 0 && this.#round === round) return;
    if (depth > 0) this.#round = round;
    this.run.step();
    const first = this.sure() && !this.mayBeClosed;
    this.closed = this.sure();
    this.mayBeClosed = this.#closing = true;
    try {
      for (const { work, sure } of [...this.#works]) this.run.when(first && sure, work);
      if (this.onEnd) this.run.when(first, this.onEnd);
    } catch (signal) {
      throw signal instanceof Thrown ? new Dead("it throws as a subscription ends") : signal;
    } finally {
      this.#closing = false;
    }
  };
}

/** A subscriber. Once it may have ended, none of its events is certain. */
export class Sink extends Teardown implements Observer {
  readonly #observer: Observer;
  #stopped = false;

  constructor(run: Run, observer: Observer, parent?: Teardown) {
    super(run);
    this.#observer = observer;
    parent?.add(this.unsubscribe);
  }

  next = (value: Value): void => this.#deliver(() => this.#observer.next(value), false);
  error = (error: Value): void => this.#deliver(() => this.#observer.error(error), true);
  complete = (): void => this.#deliver(() => this.#observer.complete(), true);

  #deliver(work: () => void, ends: boolean): void {
    if (this.#stopped || this.closed) return;
    this.run.step();
    const first = this.sure() && !this.mayBeClosed;
    if (ends && this.sure()) this.#stopped = true;
    else if (ends) this.mayBeClosed = true;
    inRound(this.run, () => this.run.when(first, work));
    if (ends) this.unsubscribe();
  }
}

export function inRound(run: Run, work: () => void): void {
  const traffic = trafficOf(run);
  if (traffic.depth++ === 0) traffic.round++;
  try {
    work();
  } finally {
    traffic.depth--;
  }
}

/** Runs a callback of an operator, turning what it throws into an error of the stream. */
export function attempt(run: Run, observer: Pick<Observer, "error">, work: () => void): void {
  const { mayHaveThrown } = run.flow;
  try {
    work();
  } catch (signal) {
    if (!(signal instanceof Thrown)) throw signal;
    observer.error(signal.value);
  }
  if (run.flow.mayHaveThrown === mayHaveThrown) return;
  run.flow.mayHaveThrown = mayHaveThrown;
  run.maybe(() => observer.error(UNKNOWN));
}
