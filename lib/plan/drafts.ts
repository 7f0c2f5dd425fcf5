import type { Behaviour, Call, Trace, Trigger } from "../analysis/subject.ts";
import type { Statement } from "./code.ts";
import { planEnding } from "./ending.ts";
import { callClaims, changeClaims, emissionClaims, unsubscribeClaims } from "./expectations.ts";
import { call, expectation, fingerprint, literal, local, member } from "./make_code.ts";
import { someSample } from "./sample_code.ts";
import { SampleNames } from "./sample_names.ts";
import { type Claim, type Ending, isMeaningful } from "./sketch.ts";

/** Tests for one member. More branches than this are left to a person. */
export const MAX_TESTS = 5;

/** A test whose expectations are decided, and whose samples are not written yet. */
export interface Draft {
  readonly trigger: Trigger;
  readonly trace: Trace;
  readonly names: SampleNames;
  readonly claims: readonly Claim[];
  /** The variable for what the act gives. */
  readonly result: string;
  readonly promise?: string;
  readonly ending: Ending;
  readonly todo?: string;
  /** Whether the plan has nothing new for it to expect, so that only a run can make it a test. */
  readonly spare?: boolean;
}

/** The tests that one behaviour is worth, then the spare ones. A method gets one, if only a todo. */
export function draftsOf({ trigger, traces }: Behaviour): Draft[] {
  const drafts: Draft[] = [];
  const spares: Draft[] = [];
  const seen = new Set<string>();
  const candidates = traces.map((trace) => draft(trigger, trace));
  for (const candidate of candidates) {
    const [main] = drafts;
    const next = main
      ? { ...candidate, claims: [...candidate.claims, ...omissions(main, candidate)] }
      : candidate;
    const print = expectations(next);
    const worthwhile = isMeaningful(next) || (trigger.kind === "call" && !main);
    if (next.todo === undefined && worthwhile && !seen.has(print)) drafts.push(next);
    else if (next.trace.outcome.kind !== "unarrangeable") spares.push({ ...next, spare: true });
    seen.add(print);
  }
  if (drafts.length === 0 && trigger.kind === "call") drafts.push(candidates[0]);
  const others = spares.filter(({ trace }) => trace !== drafts[0]?.trace);
  return [...drafts, ...others].slice(0, MAX_TESTS);
}

/** Equal for two tests that expect the same. */
export function expectations({ claims, ending }: Pick<Draft, "claims" | "ending">): string {
  return fingerprint([claims.map(({ assert }) => assert), ending.assert, ending.says]);
}

function draft(trigger: Trigger, trace: Trace): Draft {
  const names = new SampleNames(trace);
  // Arguments keep their parameters' names.
  for (const { key, kind, type } of [...trace.args, ...trace.resultArgs ?? []]) {
    if (kind === "function" || (type && (kind === "object" || kind === "array"))) names.reach(key);
  }
  const { outcome, subscribes } = trace;
  const result = names.claim(
    subscribes ? outcome.kind === "throws" ? "errors" : "emitted" : "result",
  );
  const ending = planEnding(trigger, trace, names, local(result));
  const promise = trace.awaitsLate ? names.claim("promise") : undefined;
  const claims = outcome.kind === "unarrangeable" ? [] : claimsOf(trigger, trace, names, ending);
  const tolerable = claims.length > 0 &&
    (trace.subscribes || ("member" in trigger && trigger.member.async));
  const doubt = outcome.kind === "unsure" && !tolerable
    ? `whether it throws depends on a value that cannot be arranged${
      outcome.risk ? `: on one path, ${outcome.risk}` : ""
    }`
    : undefined;
  return {
    trigger,
    trace,
    names,
    claims,
    result,
    promise,
    ending,
    todo: outcome.kind === "unarrangeable" ? outcome.reason : doubt,
  };
}

/** What to expect, in order of preference. The lesser kinds stand in only when nothing else does. */
function claimsOf(trigger: Trigger, trace: Trace, names: SampleNames, ending: Ending): Claim[] {
  const logs = ({ key }: Call): boolean => key.startsWith("global:console.");
  const isRequest = ({ key }: Call): boolean =>
    trace.globals.some(({ exported, sample }) => exported && key.startsWith(sample.key));
  const matters = (each: Call): boolean =>
    !logs(each) && (each.commands || isRequest(each) || names.isMethodOfDouble(each.key));
  if (trigger.kind === "construct") {
    // What a constructor looks up goes into fields, where no other expectation would show it.
    return callClaims(
      trace,
      names,
      (each) => matters(each) || (!logs(each) && each.args.length > 0),
    );
  }
  const calls = callClaims(trace, names, matters);
  if (trigger.kind === "render") return renderingClaims(trace);
  const claims = [
    ...calls,
    ...emissionClaims(trace, names, false),
    ...changeClaims(trace, names, false),
    ...unsubscribeClaims(trace, names),
  ];
  if (isMeaningful({ claims, ending })) return claims;
  const hidden = [...emissionClaims(trace, names, true), ...changeClaims(trace, names, true)];
  return [
    ...claims,
    ...hidden.length > 0 ? hidden : callClaims(trace, names, (each) => !matters(each)),
  ];
}

function renderingClaims({ outcome }: Trace): Claim[] {
  if (outcome.kind !== "renders") return [];
  const element = local("element");
  const [text] = outcome.texts;
  const tag = outcome.tags.find((name) => name.includes("-")) ?? outcome.tags.at(-1);
  const found = (name: string): Statement => ({
    ...expectation(call(member(element, "querySelector"), literal(name)), "toBeNull"),
    not: true,
  });
  const assert = text
    ? [expectation(member(element, "textContent"), "toContain", literal(text))]
    : tag
    ? [found(tag)]
    : [];
  return assert.length ? [{ verb: "render", object: "", assert }] : [];
}

/** The calls of the main path that a branch is sure not to make. */
function omissions(main: Draft, { trace }: Draft): Claim[] {
  if (trace.outcome.kind === "unsure") return [];
  const commands = new Set(main.trace.calls.filter((each) => each.commands).map(({ key }) => key));
  return main.claims.flatMap(({ spies: key, object }): Claim[] => {
    if (!key?.startsWith("double:") || !commands.has(key) || trace.touched.has(key)) return [];
    // A deeper spy exists only if both tests get its member from the defaults.
    const [, double, name] = /^double:([^/(]*)\/?([^/(]*)/.exec(key)!;
    const memberIn = ({ doubles }: Trace): boolean | undefined => {
      const root = doubles.get(double);
      const sample = root?.kind === "object" && root.spied ? new Map(root.entries).get(name) : root;
      return sample && someSample(sample, (part) => part.picked || main.names.locals.has(part.key));
    };
    const exists = main.names.isMethodOfDouble(key) ||
      (memberIn(trace) === undefined && memberIn(main.trace) === false);
    const spy = exists ? main.names.path(key) : undefined;
    if (!spy || spy.kind === "local") return [];
    return [{
      verb: "not call",
      object,
      assert: [{ ...expectation(spy, "toHaveBeenCalled"), not: true }],
      spies: key,
    }];
  }).slice(-2);
}
