import type { Observed, Sample, Subject, Trace, Trigger } from "../analysis/subject.ts";
import type { Code, Statement } from "./code.ts";
import { type Claim, emitted, equality } from "./expectations.ts";
import { expected } from "./expected.ts";
import {
  array,
  arrow,
  call,
  expectation,
  fieldOfSubject,
  helper,
  imported,
  literal,
  local,
  member,
  perform,
  SUBJECT,
  testBed,
} from "./make_code.ts";
import { nounFor, type SampleNames } from "./sample_names.ts";

/** What a test needs to know about its subject in order to act on it. */
export interface Actor {
  readonly subject: Subject;
  /** The method of `TestBed` that runs pending effects. */
  readonly flush: string;
}

export const SETTLE: Statement = perform({ kind: "await", value: helper("settle", []) });

/** The act of a test, and what it expects of the outcome. */
export interface Act {
  statements(parts: {
    readonly args: readonly Code[];
    readonly resultArgs: readonly Code[];
    /** Whether the test expects nothing else. */
    readonly alone: boolean;
    /** What comes straight after the act, before promises settle and timers fire. */
    readonly follow: readonly Statement[];
  }): { act: Statement[]; assert: Statement[] };
  readonly claim?: Pick<Claim, "verb" | "object">;
}

function invocation(
  actor: Actor,
  trigger: Trigger,
  trace: Trace,
  args: readonly Code[],
  resultArgs: readonly Code[],
): Code {
  if (!("member" in trigger)) return testBed(actor.flush);
  const { outline, callable, making } = actor.subject;
  const owner = trigger.member.static
    ? member(imported(outline.reference), trigger.member.name)
    : fieldOfSubject(trigger.member);
  const first = trigger.kind === "read" ? owner : call(callable ? SUBJECT : owner, ...args);
  const whole = trace.resultArgs ? call(first, ...resultArgs) : first;
  // `build()` gives a function its context, but not the function that this one returns.
  const wraps = callable ? making.injects && trace.resultArgs : trace.injects;
  return wraps ? call({ kind: "contextRunner" }, arrow(whole)) : whole;
}

function errorClass(error: Observed): Code | undefined {
  return error.kind === "object" && error.instanceOf ? imported(error.instanceOf) : undefined;
}

/** Plans the act. Samples that it expects get their variables now, before any are written. */
export function planAct(actor: Actor, trigger: Trigger, trace: Trace, names: SampleNames): Act {
  const { outcome, awaits, subscribes } = trace;
  const waiting: Statement[] = [
    ...trace.settles ? [SETTLE] : [],
    ...trace.advance === undefined
      ? []
      : [{ kind: "advance", milliseconds: trace.advance } as const],
    ...trace.settles && trace.advance !== undefined ? [SETTLE] : [],
  ];
  const name = names.claim(
    subscribes ? outcome.kind === "throws" ? "errors" : "emitted" : "result",
  );
  const result = local(name);
  let assert: Statement[] = [];
  let claim: Act["claim"];
  if (outcome.kind === "throws") {
    const error = subscribes ? expected(outcome.error, names) : undefined;
    if (subscribes) {
      assert = [
        error
          ? expectation(result, "toEqual", array([error]))
          : expectation(member(result, "length"), "toBe", literal(1)),
      ];
    }
    const type = outcome.error.kind === "object" ? outcome.error.instanceOf : undefined;
    const what = typeof type === "object" ? type.name : "";
    claim = {
      verb: subscribes ? "fail" : awaits ? "reject" : "throw",
      object: what && (awaits || subscribes ? `with ${what}` : what),
    };
  } else if (outcome.kind === "emits") {
    assert = emitted(result, outcome, names);
    if (assert.length) {
      claim = {
        verb: "emit",
        object: outcome.values.length ? describe(outcome.values[0], names) : "nothing",
      };
    }
  } else if (outcome.kind === "returns" && "member" in trigger && trigger.kind !== "set") {
    const nothing = outcome.value.kind === "primitive" && outcome.value.value === undefined;
    const isVoid = nothing && !/\| undefined/.test(trigger.member.returnType);
    assert = isVoid ? [] : equality(result, outcome.value, names, outcome.misfit);
    if (assert.length) {
      claim = {
        verb: trigger.kind === "read" ? "be" : awaits ? "resolve to" : "return",
        object: describe(outcome.value, names),
      };
    }
  }

  const promise = trace.awaitsLate ? names.claim("promise") : undefined;
  const statements: Act["statements"] = ({ args, resultArgs, alone, follow }) => {
    const after = [...follow, ...waiting];
    if (trigger.kind === "construct" || trigger.kind === "render") {
      return { act: after, assert: [] };
    }
    if (trigger.kind === "set") {
      return {
        act: [{ kind: "assign", target: fieldOfSubject(trigger.member), value: args[0] }, ...after],
        assert: [],
      };
    }
    const made = invocation(actor, trigger, trace, args, resultArgs);
    if (!promise) return ending(made, after, alone);
    // The promise is awaited as soon as the clock has moved, so that no rejection goes unhandled.
    const start: Statement = { kind: "const", name: promise, value: made };
    const end = ending(local(promise), after.slice(-1), alone);
    return { ...end, act: [start, ...after.slice(0, -1), ...end.act] };
  };
  const ending = (
    made: Code,
    after: Statement[],
    alone: boolean,
  ): ReturnType<Act["statements"]> => {
    const waited: Code = awaits ? { kind: "await", value: made } : made;
    const fails = outcome.kind === "throws" || outcome.kind === "unsure";
    const value = subscribes ? helper(fails ? "collectErrors" : "collect", [waited]) : waited;
    if (assert.length) return { act: [{ kind: "const", name, value }, ...after], assert };
    if (outcome.kind === "throws") {
      // `rejects` needs a reason to match, and `Promise.reject()` gives none.
      if (awaits && outcome.error.kind === "primitive" && outcome.error.value === undefined) {
        const caught = call(member(made, "catch"), arrow(literal("rejected")));
        const check = expectation({ kind: "await", value: caught }, "toBe", literal("rejected"));
        return { act: [check, ...after], assert: [] };
      }
      const error = errorClass(outcome.error);
      const check: Statement = awaits
        ? { kind: "settles", promise: made, outcome: "rejects", error }
        : expectation(arrow(made), "toThrow", ...error ? [error] : []);
      return { act: [check, ...after], assert: [] };
    }
    if (outcome.kind === "unsure" && !subscribes) {
      const tolerated = call(member(made, "catch"), arrow(literal("tolerated")));
      return {
        act: [perform(awaits ? { kind: "await", value: tolerated } : tolerated), ...after],
        assert: [],
      };
    }
    if (!alone) return { act: [perform(value), ...after], assert: [] };
    const completes: Statement = awaits
      ? { kind: "settles", promise: made, outcome: "resolves" }
      : { ...expectation(arrow(value), "toThrow"), not: true };
    return after.length
      ? { act: [completes, ...after], assert: [] }
      : { act: [], assert: [completes] };
  };
  return { statements, claim };
}

/** A value in a few words, for a title. */
function describe(value: Observed, names: SampleNames): string {
  if (value.kind === "primitive") {
    if (value.member) return `${value.member.enum.name}.${value.member.name}`;
    if (typeof value.value !== "string") return String(value.value);
    return value.value === ""
      ? "an empty string"
      : /^[\w ./:-]{1,30}$/.test(value.value)
      ? `"${value.value}"`
      : "a string";
  }
  if (value.kind === "array") return value.items.length ? "a list" : "an empty list";
  if (value.kind === "reference") return value.reference.name;
  if (value.kind === "subject") return "itself";
  if (value.kind === "sample") {
    const sample: Sample | undefined = names.sample(value.key);
    return `the ${names.locals.get(value.key) ?? (sample ? nounFor(sample) : "result")}`;
  }
  return typeof value.instanceOf === "object" ? `a new ${value.instanceOf.name}` : "the result";
}
