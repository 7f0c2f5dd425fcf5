import { get } from "../interpreter/access.ts";
import { call } from "../interpreter/calls.ts";
import { queueOf } from "../interpreter/promise_queue.ts";
import { Dead, type Run } from "../interpreter/run.ts";
import type { Slot } from "../interpreter/slot.ts";
import type { ObjectValue } from "../interpreter/value.ts";
import { subscribe } from "../models/libraries/rxjs/streams.ts";
import type { CallStep } from "../trace.ts";
import { argumentSamples } from "./arguments.ts";
import type { Stage } from "./scenario.ts";

export type Prelude = Omit<CallStep, "args"> & { readonly args: readonly Slot[] };

/** Uses another member before the act, for the state that this leaves. */
export function playPrelude(run: Run, stage: Stage, subject: ObjectValue, member: string): Prelude {
  const found = get(run, subject, member);
  const reads = found.kind === "stream";
  const args = reads ? [] : argumentSamples(run, member, stage.signature(member), found);
  const values = args.map(({ value }) => value);
  const result = reads ? found : call(found, { run, self: subject, args: values });
  queueOf(run).floating ||= result.kind === "promise";
  const subscribes = result.kind === "stream" && !result.hot;
  if (subscribes) {
    const fail = (): never => {
      throw new Dead(`${member} fails before the test can act`, true);
    };
    subscribe(run, result, { error: fail });
  }
  return { kind: "call", member, args, reads, subscribes };
}
