import type { Subject, Trigger } from "../analysis/subject.ts";
import type { Trace } from "../analysis/trace.ts";
import type { Code, Statement } from "./code.ts";
import type { Draft } from "./drafts.ts";
import { CLEAR_REQUESTS } from "./exchange_code.ts";
import {
  arrow,
  call,
  fieldOfSubject,
  fromPackage,
  imported,
  member,
  object,
  perform,
  SETTLE,
  SUBJECT,
  testBed,
} from "./make_code.ts";
import { DETECT_CHANGES, firing } from "./page_code.ts";
import type { SampleWriter } from "./sample_code.ts";
import type { Act } from "./sketch.ts";

/** What a test needs to know about its subject in order to act on it. */
export interface Actor {
  readonly subject: Subject;
  /** Its major version. */
  readonly angular: number;
}

/** Runs the pending effects. */
export function flush({ angular }: Actor): Code {
  return testBed(angular >= 20 ? "tick" : "flushEffects");
}

/** The act of a test, and all that it waits for. */
export function planAct(actor: Actor, draft: Draft, writer: SampleWriter): Act {
  const { trigger, trace, result, promise, requests } = draft;
  const { awaits, subscribes, settles, advance, exchanges, strays, sights } = trace;
  const [args, resultArgs] = [trace.args, trace.resultArgs ?? []]
    .map((samples) => samples.map((sample) => writer.code(sample)));
  const settling = settles && trigger.kind !== "render" ? [SETTLE] : [];
  const served = (late: boolean, round?: number): Statement[] =>
    exchanges.filter((each) => !!each.late === late && each.round === round).flatMap((each) =>
      requests.statements(each, writer)
    );
  const clock: Statement[] = advance === undefined
    ? []
    : [...settling, { kind: "advance", milliseconds: advance }];
  const effects = perform(trigger.kind === "fire" ? DETECT_CHANGES : flush(actor));
  const loading = Array.from({ length: trace.loads })
    .flatMap((_, round) => [effects, ...served(false, round), SETTLE]);
  const waiting = [
    ...served(false),
    ...clock,
    ...served(true),
    ...settling,
    ...loading,
    ...trigger.kind === "fire" && sights.length > 0 ? [perform(DETECT_CHANGES)] : [],
  ];
  const does = invocation(actor, trigger, trace, args, resultArgs);
  const last = strays ? [CLEAR_REQUESTS] : [];
  return { trigger: trigger.kind, does, awaits, subscribes, waiting, last, result, promise };
}

function invocation(
  actor: Actor,
  trigger: Trigger,
  trace: Trace,
  args: readonly Code[],
  resultArgs: readonly Code[],
): Act["does"] {
  if (trigger.kind === "render") return DETECT_CHANGES;
  if (trigger.kind === "fire") return trace.firing && firing(trace.firing, args[0], actor.angular);
  if (trigger.kind === "effects") return flush(actor);
  if (!("member" in trigger)) return undefined;
  const { outline, callable, making } = actor.subject;
  const { intercepts: verb } = trace;
  if (verb) {
    const client = callable
      ? SUBJECT
      : testBed("inject", fromPackage("@angular/common/http", "HttpClient"));
    return call(member(client, verb), ...args, ...verb.startsWith("p") ? [object([])] : []);
  }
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
