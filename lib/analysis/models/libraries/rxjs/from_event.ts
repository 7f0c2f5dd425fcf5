import ts from "typescript";
import { get } from "../../../interpreter/access.ts";
import { takes } from "../../../interpreter/declared.ts";
import { expectForm } from "../../../interpreter/hints.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import { perRun, type Run } from "../../../interpreter/run.ts";
import { lookUp, type Model, stringOf, UNKNOWN } from "../../../interpreter/value.ts";
import type { Sink } from "./sink.ts";
import { stream, vagueStream } from "./streams.ts";

/** The methods that dispatch events at once, and the events that each may set off. */
const DISPATCHERS: Readonly<Record<string, RegExp>> = {
  dispatchEvent: /^/,
  emit: /^/,
  click: /^(click|input|change|submit|reset)$/,
  focus: /^(focus|blur)/,
  blur: /^(blur|focusout)$/,
  requestSubmit: /^(submit|invalid)$/,
  reset: /^reset$/,
  checkValidity: /^invalid$/,
  reportValidity: /^invalid$/,
  abort: /^abort$/,
};

interface Listening {
  readonly sink: Sink;
  readonly event?: string;
  /** Whether its target may be an emitter of Node's kind. */
  readonly emitter: boolean;
  /** Whether it is being followed, so that a handler's own events do not start it again. */
  busy?: boolean;
}

const listeningOf = perRun((): Listening[] => []);

const fromEvent: Model = (call) => {
  const { run, args: [target = UNKNOWN, event] } = call;
  // RxJS takes anything with these two methods as an event target.
  for (const name of ["addEventListener", "removeEventListener"]) {
    if (target.kind === "object" || target.origin) {
      expectForm(run, get(run, target, name), { kind: "function" });
    }
  }
  const slot = run.slotOf(target);
  // A stub keeps no listeners. A target of the project's own may call them whenever it likes.
  if (slot && slot.variant.kind !== "built") return stream(run, () => {});
  if (target.kind === "object" && target.class?.kind !== "unknown" && !slot) {
    return vagueStream({ run, args: [] });
  }
  const emitter = !slot &&
    !(target.kind === "unknown" && /^#(?!process)/.test(target.library ?? ""));
  return stream(
    run,
    (sink) => void listeningOf(run).push({ sink, event: stringOf(event), emitter }),
  );
};

/** Whether an event reaches a target is not followed, so any that the code dispatches may. */
function noteDispatch(run: Run, { expression }: ts.CallExpression): void {
  const method = ts.isPropertyAccessExpression(expression) ? expression.name.text : "";
  const events = lookUp(DISPATCHERS, method);
  if (!events) return;
  for (const each of [...listeningOf(run)]) {
    if (each.busy || (method === "emit" && !each.emitter)) continue;
    if (each.event !== undefined && !events.test(each.event)) continue;
    each.busy = true;
    run.maybe(() => each.sink.next(UNKNOWN));
    each.busy = false;
  }
}

export const FROM_EVENT: Models = {
  onCall: noteDispatch,
  functions: { "rxjs#fromEvent": takes(4, fromEvent) },
};
