import type { Subject, Trigger } from "../analysis/subject.ts";
import type { Trace } from "../analysis/trace.ts";
import type { Code, Statement } from "./code.ts";
import type { Draft } from "./drafts.ts";
import {
  arrow,
  call,
  fieldOfSubject,
  helper,
  imported,
  member,
  perform,
  SUBJECT,
  testBed,
} from "./make_code.ts";
import type { Act } from "./sketch.ts";

/** What a test needs to know about its subject in order to act on it. */
export interface Actor {
  readonly subject: Subject;
  /** The method of `TestBed` that runs pending effects. */
  readonly flush: string;
}

export const SETTLE: Statement = perform({ kind: "await", value: helper("settle", []) });

/** The act of a test, with its arguments and those of the function that it gives. */
export function planAct(
  actor: Actor,
  { trigger, trace, result, promise }: Draft,
  args: readonly Code[],
  resultArgs: readonly Code[],
): Act {
  const { awaits, subscribes, settles, advance } = trace;
  const settling = settles ? [SETTLE] : [];
  const waiting: Statement[] = advance === undefined
    ? settling
    : [...settling, { kind: "advance", milliseconds: advance }, ...settling];
  const does = invocation(actor, trigger, trace, args, resultArgs);
  return { trigger: trigger.kind, does, awaits, subscribes, waiting, result, promise };
}

function invocation(
  actor: Actor,
  trigger: Trigger,
  trace: Trace,
  args: readonly Code[],
  resultArgs: readonly Code[],
): Act["does"] {
  if (!("member" in trigger)) return trigger.kind === "effects" ? testBed(actor.flush) : undefined;
  const { outline, callable, making } = actor.subject;
  const owner = trigger.member.static
    ? member(imported(outline.reference), trigger.member.name)
    : fieldOfSubject(trigger.member);
  if (trigger.kind === "set") return { kind: "assign", target: owner, value: args[0] };
  const inner = (callee: Code): Code => trace.through ? member(callee, trace.through) : callee;
  const callee = callable && !trigger.member.static ? SUBJECT : owner;
  const first = trigger.kind === "read"
    ? owner
    : call(trace.resultArgs ? callee : inner(callee), ...args);
  const whole = trace.resultArgs ? call(inner(first), ...resultArgs) : first;
  // `build()` gives a function its context, but not the function that this one returns.
  const wraps = callable ? making.injects && trace.resultArgs : trace.injects;
  return wraps ? call({ kind: "contextRunner" }, arrow(whole)) : whole;
}
