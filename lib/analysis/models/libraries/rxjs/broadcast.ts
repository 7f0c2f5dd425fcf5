import { truthOf } from "../../../interpreter/conditions.ts";
import { takes } from "../../../interpreter/declared.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import { Dead, type Run, Thrown } from "../../../interpreter/run.ts";
import {
  maybeOneOf,
  type Model,
  native,
  numberOf,
  type Observer,
  oneOf,
  procedure,
  type StreamValue,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { sureSince } from "../doubt.ts";
import { inRound, type Sink } from "./sink.ts";
import { ownMembers } from "./stream_members.ts";
import { operating, stream, vagueStream } from "./streams.ts";

/** What a subject gives a newcomer: its `current` value, or its last `replays` values. */
export interface Memory {
  readonly current?: Value;
  readonly replays?: number;
}

/** The workings of a subject. */
export class Broadcast implements Observer {
  readonly #run: Run;
  readonly #sure: () => boolean;
  readonly #replays: number;
  readonly #sinks = new Set<Sink>();
  /** The ways in which it has or may have ended. */
  readonly #ends = new Map<"error" | "complete", Value>();
  #current?: Value;
  #buffer: Value[] = [];
  /** How many of the last values in the buffer are sure to be there. Nothing, if all are. */
  #trusted?: number;
  #ended = false;
  #loose = false;

  constructor(run: Run, { current, replays = 0 }: Memory = {}) {
    this.#run = run;
    this.#sure = sureSince(run);
    this.#current = current;
    this.#replays = replays;
  }

  get observed(): boolean {
    return this.#sinks.size > 0;
  }

  /** What `getValue` gives. */
  get value(): Value {
    const error = this.#ends.get("error");
    if (error && this.#ended && this.#ends.size === 1) throw new Thrown(error);
    if (error && !this.#loose) this.#run.flow.mayHaveThrown = true;
    const value = this.#current ?? UNKNOWN;
    return this.#loose ? maybeOneOf([value]) : value;
  }

  next = (value: Value): void => {
    if (this.#run.flow.untimed && !this.#sure()) this.loosen();
    this.#current &&= this.#sure() ? value : oneOf([this.#current, value]);
    if (this.#ended) return;
    if (this.#replays > 0) {
      this.#buffer = [...this.#buffer, value].slice(-this.#replays);
      if (!this.#sure() || this.#ends.size > 0) this.#trusted = 0;
      else if (this.#trusted !== undefined) this.#trusted++;
    }
    this.#send(this.#ends.size === 0, (sink) => sink.next(value));
  };

  error = (error: Value): void => this.#end("error", error);
  complete = (): void => this.#end("complete", UNDEFINED);

  connect = (sink: Sink): void => {
    const run = this.#run;
    if (this.#loose) vagueStream({ run, args: [] }).connect(sink);
    if (!this.#ended) {
      this.#sinks.add(sink);
      sink.add(() => void (sink.closed && this.#sinks.delete(sink)));
      const current = this.#current;
      if (current) run.when(this.#ends.size === 0, () => sink.next(current));
    }
    const buffer = this.#buffer;
    if ((this.#trusted ?? Infinity) >= this.#replays) {
      for (const each of buffer) {
        sink.next(each);
      }
    } else run.maybe(() => sink.next(maybeOneOf(buffer)));
    const sure = this.#ended && this.#ends.size === 1;
    for (const [how, value] of [...this.#ends]) run.when(sure, () => sink[how](value));
  };

  /** From now on it may do anything. */
  loosen = (): void => {
    if (this.#loose) return;
    const run = this.#run;
    // Asking tells the run of the change, in case a module holds this subject.
    this.#sure();
    this.#loose = true;
    for (const sink of [...this.#sinks]) vagueStream({ run, args: [] }).connect(sink);
  };

  #end(how: "error" | "complete", value: Value): void {
    if (this.#ended) {
      // RxJS 6 gives newcomers an error that came after the end, and RxJS 7 does not.
      if (how === "error") this.#ends.set(how, oneOf([this.#ends.get(how) ?? value, value]));
      return;
    }
    if (this.#run.flow.untimed && !this.#sure()) this.loosen();
    const first = this.#ends.size === 0;
    this.#ended = this.#sure();
    this.#ends.set(how, oneOf([this.#ends.get(how) ?? value, value]));
    this.#send(first, (sink) => sink[how](value));
  }

  #send(sure: boolean, event: (sink: Sink) => void): void {
    const run = this.#run;
    inRound(run, () => run.when(sure, () => [...this.#sinks].forEach(event)));
  }
}

/** A `Subject`, an `EventEmitter` or an output. */
export function subject(
  run: Run,
  broadcast = new Broadcast(run),
  connect = broadcast.connect,
): StreamValue {
  const self = stream(run, connect, true);
  const sure = sureSince(run);
  let disposed: boolean | undefined = false;
  const usable = (work: (value: Value) => void): Value =>
    procedure((value) => {
      run.given(disposed, () => {
        throw new Dead("it uses a subject that was unsubscribed");
      });
      work(value);
    });
  const members: Record<string, Value> = {
    next: usable(broadcast.next),
    emit: usable(broadcast.next),
    error: usable(broadcast.error),
    complete: usable(broadcast.complete),
    getValue: native(takes(0, () => broadcast.value)),
    unsubscribe: procedure(() => void (disposed ||= sure() || undefined)),
  };
  for (const [name, member] of Object.entries(members)) self.props.set(name, member);
  ownMembers.set(self, (name) => name === "value" ? broadcast.value : undefined);
  self.forget = broadcast.loosen;
  return self;
}

function looseSubject(run: Run): Value {
  const broadcast = new Broadcast(run);
  broadcast.loosen();
  return subject(run, broadcast);
}

/** The size of a replay buffer. */
export function bufferSize(size: Value | undefined): number | undefined {
  const count = !size || size === UNDEFINED ? Infinity : numberOf(size);
  return count === undefined ? undefined : Math.max(count, 1);
}

const replaySubject: Model = ({ run, args: [size, ...window] }) => {
  const replays = bufferSize(size);
  return replays && window.length === 0
    ? subject(run, new Broadcast(run, { replays }))
    : looseSubject(run);
};

/** An asynchronous emitter hands each event to each subscriber in a timer of its own. */
const eventEmitter: Model = (invocation) => {
  const { run, args: [mode = UNDEFINED] } = invocation;
  const delays = truthOf(mode);
  if (!delays) return delays === false ? subject(run) : looseSubject(run);
  const broadcast = new Broadcast(run);
  const delayed = operating({ run, args: [] }, (it) => {
    it.listen(stream(run, broadcast.connect), {
      next: (value) => it.after(0, () => it.out.next(value)),
      error: (error) => it.after(0, () => it.out.error(error)),
      complete: () => it.after(0, it.out.complete),
    });
  });
  return subject(run, broadcast, delayed.connect);
};

export const SUBJECTS: Models = {
  functions: {
    "new rxjs#Subject": takes(0, ({ run }) => subject(run)),
    "new rxjs#BehaviorSubject": takes(
      1,
      ({ run, args: [current = UNDEFINED] }) => subject(run, new Broadcast(run, { current })),
    ),
    "new rxjs#ReplaySubject": variadic(replaySubject),
    "new rxjs#AsyncSubject": takes(0, ({ run }) => looseSubject(run)),
    "new @angular/core#EventEmitter": takes(1, eventEmitter),
    "@angular/core#output": takes(1, ({ run }) => subject(run)),
  },
};
