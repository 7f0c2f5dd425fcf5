import { truthOf } from "../../../interpreter/conditions.ts";
import { takes } from "../../../interpreter/declared.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import { type Model, UNDEFINED, type Value } from "../../../interpreter/value.ts";
import { numberOr, option, sureSince } from "../doubt.ts";
import { Broadcast, bufferSize } from "./broadcast.ts";
import { Sink, Teardown } from "./sink.ts";
import { operatorValue, rxjsOf, stream, toStream, vagueOperator, vagueStream } from "./streams.ts";

interface Policy {
  readonly replays: number;
  /** Whether the source is dropped when nothing listens. */
  readonly counts: boolean;
}

/** One subscription to the source for all. Only a replaying one outlasts the source's completion. */
export function sharing(run: Run, { replays, counts }: Policy): Value {
  return operatorValue(run, (source) => {
    const sure = sureSince(run);
    let current: { broadcast: Broadcast; connection?: Teardown; ended?: boolean } | undefined;
    let listeners = 0;
    let doubted = false;
    const isExact = (): boolean => !(doubted ||= !sure());

    const leave = (): void => {
      const exact = isExact();
      if ((--listeners > 0 && exact) || !counts || current?.ended) return;
      const connection = current?.connection;
      if (exact) current = undefined;
      if (connection) run.when(exact, connection.unsubscribe);
    };

    return stream(run, (sink) => {
      // RxJS 6 may start the source even for a subscriber that has left.
      doubted ||= sink.closed && rxjsOf(run).legacy;
      if (!isExact()) {
        // It may join the others, or start the source afresh.
        const broadcast = current?.broadcast;
        const joined = broadcast ? [stream(run, broadcast.connect)] : [];
        return vagueStream({ run, args: joined }, source).connect(sink);
      }
      listeners++;
      const { broadcast } = current ??= { broadcast: new Broadcast(run, { replays }) };
      sink.add(leave);
      broadcast.connect(sink);
      // A subscriber that only may have left may still start the source.
      if (!current || current.connection || (listeners === 0 && !doubted)) return;
      let connected = false;
      const end = (resets: boolean): void => {
        const exact = isExact();
        // The `share` of RxJS 6 drops the source before it passes the end on.
        if (connected && replays === 0 && legacy) connection.unsubscribe();
        if (!exact) return;
        if (resets) current = undefined;
        else if (current) current.ended = true;
      };
      const hold = current.connection = new Teardown(run);
      const { legacy } = rxjsOf(run);
      // RxJS 6 cannot drop a source that it is still subscribing to.
      const connection: Sink = new Sink(run, {
        next: broadcast.next,
        error: (error) => (end(true), broadcast.error(error)),
        complete: () => (end(replays === 0), broadcast.complete()),
      }, legacy ? undefined : hold);
      run.when(!doubted, () => toStream(run, source).connect(connection));
      connected = true;
      if (legacy) hold.add(connection.unsubscribe);
    });
  });
}

const shareReplay: Model = (call) => {
  const [given] = call.args;
  const replays = bufferSize(given?.kind === "object" ? option(given, "bufferSize") : given);
  const counts = truthOf(option(given, "refCount") ?? UNDEFINED);
  return replays && counts !== undefined
    ? sharing(call.run, { replays, counts })
    : vagueOperator(call);
};

export const SHARING: Models = {
  functions: within("rxjs", {
    share: takes(0, ({ run }) => sharing(run, { replays: 0, counts: true })),
    shareReplay: takes([numberOr("bufferSize", "refCount")], shareReplay),
  }),
};
