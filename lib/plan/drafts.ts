import type { Behaviour, Trigger } from "../analysis/subject.ts";
import type { Call, Trace } from "../analysis/trace.ts";
import { fingerprint } from "../fingerprint.ts";
import type { Code } from "./code.ts";
import { planEnding } from "./ending.ts";
import { ExchangeCode } from "./exchange_code.ts";
import { callClaims, changeClaims, emissionClaims, unsubscribeClaims } from "./expectations.ts";
import { expectation, local, member } from "./make_code.ts";
import { sightClaims } from "./page_code.ts";
import { someSample } from "./sample_code.ts";
import { SampleNames } from "./sample_names.ts";
import { sequelClaims } from "./sequel_code.ts";
import { type Claim, type Ending, isMeaningful } from "./sketch.ts";

const MAX_POSSIBLE = 3;

/** A test whose expectations are decided, and whose samples are not written yet. */
export interface Draft {
  readonly trigger: Trigger;
  readonly trace: Trace;
  readonly names: SampleNames;
  readonly requests: ExchangeCode;
  readonly claims: readonly Claim[];
  /** The variable for what the act gives. */
  readonly result: string;
  readonly promise?: string;
  /** The variable for what its sequel gives. */
  readonly answer: string;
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
  const candidates = traces.map((trace) => draft(trigger, trace, traces));
  if (trigger.kind === "render" || candidates.length === 0) return candidates;
  for (const candidate of candidates) {
    const [main] = drafts;
    const next = { ...candidate, claims: [...candidate.claims, ...omissions(candidate, main)] };
    const print = expectations(next);
    const { worth } = next.trace;
    // A test of a call that expects nothing still kills the mutants that would crash.
    const worthwhile = worth === "kills"
      ? isMeaningful(next) || trigger.kind === "call"
      : worth !== "spare" && !seen.has(print) &&
        (isMeaningful(next) || (trigger.kind === "call" && !main));
    if (next.todo === undefined && worthwhile) drafts.push(next);
    else if (next.trace.outcome.kind !== "unarrangeable") spares.push({ ...next, spare: true });
    seen.add(print);
  }
  if (drafts.length > 1 && !isMeaningful(drafts[0]) && drafts.some(isMeaningful)) {
    spares.unshift({ ...drafts.shift()!, spare: true });
  }
  if (drafts.length === 0 && trigger.kind === "call") drafts.push(candidates[0]);
  const others = spares.filter(({ trace }) => trace !== drafts[0]?.trace);
  return [...drafts, ...others.map(withPossibleCalls)];
}

/** A run watches the doubles' methods by itself. A function within an argument has to be named for it. */
function withPossibleCalls(draft: Draft): Draft {
  const { trace, names } = draft;
  const claims = trace.possible.filter(({ key }) => key.startsWith("arg:")).slice(-MAX_POSSIBLE)
    .flatMap(({ key, label }): Claim[] => {
      const spy = names.reach(key);
      const assert = spy ? [expectation(spy, "toHaveBeenCalled")] : [];
      return spy ? [{ verb: "call", object: label, assert, spies: key, tentative: true }] : [];
    });
  return { ...draft, claims: [...draft.claims, ...claims] };
}

/** Equal for two tests that expect the same. */
export function expectations({ claims, ending }: Pick<Draft, "claims" | "ending">): string {
  return fingerprint([
    claims.map(({ assert, implicit, object }) => implicit ? [object, assert] : assert),
    ending.assert,
    ending.says,
  ]);
}

function draft(trigger: Trigger, trace: Trace, siblings: readonly Trace[]): Draft {
  const names = new SampleNames(trace);
  // Arguments keep their parameters' names.
  for (
    const { key, kind, type } of [
      ...trace.args,
      ...trace.resultArgs ?? [],
      ...trace.sequel?.args ?? [],
    ]
  ) {
    if (
      kind === "function" || kind === "real" || (type && (kind === "object" || kind === "array"))
    ) names.reach(key);
  }
  const { outcome, subscribes } = trace;
  const result = names.claim(
    subscribes ? outcome.kind === "throws" ? "errors" : "emitted" : "result",
  );
  const ending = planEnding(trigger, trace, names, local(result));
  const promise = trace.awaitsLate ? names.claim("promise") : undefined;
  const answer = names.claim(typeof trace.sequel?.target === "string" ? "afterwards" : "answer");
  const requests = new ExchangeCode(names, siblings);
  const claims = outcome.kind === "unarrangeable"
    ? []
    : claimsOf(trigger, trace, names, ending, { result, answer, requests });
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
    requests,
    claims,
    result,
    promise,
    answer,
    ending,
    todo: outcome.kind === "unarrangeable" ? outcome.reason : doubt,
  };
}

/** What to expect. Calls that only read, and the console's, stand in when there is nothing else. */
function claimsOf(
  trigger: Trigger,
  trace: Trace,
  names: SampleNames,
  ending: Ending,
  { result, answer, requests }: Pick<Draft, "result" | "answer" | "requests">,
): Claim[] {
  if (trigger.kind === "render") return sightClaims(trace.sights, names, trigger.view);
  const builds = trigger.kind === "construct";
  const prints = ({ key }: Call): boolean => key.startsWith("global:console.");
  const isRequest = ({ key }: Call): boolean =>
    trace.globals.some(({ exported, sample }) => exported && key.startsWith(sample.key));
  const matters = (each: Call): boolean =>
    !prints(each) &&
    (each.telling || each.commands || isRequest(each) || names.isMethodOfDouble(each.key) ||
      // What a constructor looks up may go into a field that no test can see.
      (builds && each.args.length > 0));
  const others = [
    ...trigger.kind === "fire" ? sightClaims(trace.sights, names, trigger.view) : [],
    ...callClaims(trace, names, matters),
    ...emissionClaims(trace, names),
    ...changeClaims(
      trace,
      names,
      !builds
        ? "keep"
        : trace.steps.some(({ kind }) => kind === "resetForm")
        ? "restore"
        : trace.varied
        ? "have"
        : "start with",
      local(result),
    ),
    ...unsubscribeClaims(trace, names),
    ...sequelClaims(trace.sequel, names, answer),
  ];
  const claims = [...requests.claims(!isMeaningful({ claims: others, ending })), ...others];
  if (builds || trace.omitted.length > 0 || isMeaningful({ claims, ending })) return claims;
  return [...claims, ...callClaims(trace, names, (each) => !matters(each))];
}

/** The calls that a mutant would make and the code does not; or else some of the main path's. */
function omissions(draft: Draft, main: Draft | undefined): Claim[] {
  const { trace } = draft;
  const omitted = trace.omitted.flatMap((key) => {
    const [name, method] = key.slice("double:".length).split("/");
    const root = trace.doubles.get(name);
    if (root?.kind !== "object" || !root.spied) return [];
    return [notCalled(member({ kind: "double", name }, method), `${root.name}.${method}`, key)];
  });
  const isTold = trace.worth === "kills" && isMeaningful(draft);
  if (omitted.length > 0 || isTold || !main || trace.outcome.kind === "unsure") return omitted;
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
    return spy && spy.kind !== "local" ? [notCalled(spy, object, key)] : [];
  }).slice(-2);
}

function notCalled(spy: Code, object: string, key: string): Claim {
  const assert = [{ ...expectation(spy, "toHaveBeenCalled"), not: true }];
  return { verb: "not call", object, assert, spies: key, incidental: true };
}
