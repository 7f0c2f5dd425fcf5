import type { Field } from "../analysis/trace.ts";
import type { Code, Statement } from "./code.ts";
import { containing } from "./expected.ts";
import {
  arrow,
  call,
  expectation,
  global,
  helper,
  literal,
  local,
  member,
  perform,
  SETTLE,
} from "./make_code.ts";
import { mentions } from "./mentions.ts";
import type { Occasion } from "./titles.ts";

/** What a title says that a test expects: `call`, `cart.submit`. */
export interface Saying {
  readonly verb: string;
  readonly object: string;
  /** Such as "to true", for a title that has room. */
  readonly detail?: string;
}

/** One thing that a test expects, besides how its act ends. */
export interface Claim extends Saying {
  readonly prepare?: readonly Statement[];
  /** Statements that come straight after the act. */
  readonly follow?: readonly Statement[];
  readonly assert: readonly Statement[];
  /** The key of a function that must be a spy. */
  readonly spies?: string;
  /** Whether it is about something that the act leaves as it was. */
  readonly incidental?: boolean;
  /** Whether the act's own statements expect it, as `expectOne` does. */
  readonly implicit?: boolean;
  /** Whether it is of a call that is made for its effect. */
  readonly commands?: boolean;
  /** Whether a title names it first. */
  readonly leads?: boolean;
  /** Whether it is vague on purpose, so that a run must not make it exact. */
  readonly loose?: boolean;
  /** Whether it is a guess, which stays only if a run bears it out. */
  readonly tentative?: boolean;
}

/** What a test does to its subject. */
export interface Act {
  readonly trigger: "construct" | "effects" | "call" | "read" | "set" | "render" | "fire";
  /** An expression, or an assignment. Building has none: the set-up does that. */
  readonly does?: Code | { readonly kind: "assign"; readonly target: Code; readonly value: Code };
  readonly awaits: boolean;
  readonly subscribes: boolean;
  /** Lets promises settle and timers fire. */
  readonly waiting: readonly Statement[];
  /** What has to be cleared away before the test ends. */
  readonly last?: readonly Statement[];
  /** The variable for what it gives. */
  readonly result: string;
  /** The variable for its promise, where that is awaited only once the clock has moved. */
  readonly promise?: string;
}

type Entries = readonly (readonly [string, Code])[];

/** How the act ends. `assert` is about the result, or the errors of a stream. */
export interface Ending {
  readonly kind: "gives" | "throws" | "unsure";
  readonly assert: readonly Statement[];
  /** The class of what it throws. */
  readonly error?: Code;
  /** What the error holds, such as its message. */
  readonly details?: Entries;
  /** Whether it throws `undefined`, which leaves nothing to match. */
  readonly blank?: boolean;
  readonly says?: Saying;
}

/** The decisions from which a test's title, act and expectations follow. */
export interface Sketch {
  readonly occasion: Occasion;
  readonly prepare: readonly Statement[];
  readonly act: Act;
  readonly claims: readonly Claim[];
  readonly ending: Ending;
}

/** What a run needs in order to settle what the plan of a test leaves open. */
export interface Openings {
  readonly sketch: Sketch;
  /** The act's declared result. */
  readonly gives: "promise" | "stream" | "value";
  readonly isVoid: boolean;
  readonly fields: readonly Field[];
  /** The calls and states that an earlier test expects, by what a title calls them. */
  readonly repeats: readonly string[];
  /** Whether the test is kept only if a run finds something for it to expect. */
  readonly spare: boolean;
  /** Why it is a todo unless it is run. */
  readonly doubt?: string;
}

function expects({ assert, implicit }: Claim): boolean {
  return assert.length > 0 || !!implicit;
}

export function isMeaningful({ claims, ending }: Pick<Sketch, "claims" | "ending">): boolean {
  return claims.some(expects) || ending.says !== undefined;
}

/** The statements of a sketched test, from the point where its subject is built. */
export function statementsOf(
  sketch: Sketch,
): Record<"prepare" | "act" | "assert", readonly Statement[]> {
  const { claims } = sketch;
  const { act, assert } = actAndEnding(sketch);
  return {
    prepare: [...sketch.prepare, ...claims.flatMap(({ prepare }) => prepare ?? [])],
    act,
    assert: [...claims.flatMap((claim) => claim.assert), ...assert],
  };
}

/** What follows the act: before its promise is awaited, and after that. */
export function aftermath({ act, claims }: Sketch): [Statement[], Statement[]] {
  const all = [...claims.flatMap(({ follow }) => follow ?? []), ...act.waiting];
  // It is awaited as soon as the clock has moved, so that no rejection goes unhandled.
  const at = !act.promise ? 0 : all.at(-1) === SETTLE ? all.length - 1 : all.length;
  return [all.slice(0, at), [...all.slice(at), ...act.last ?? []]];
}

/** The act as an expression. */
export function expressionOf(does: NonNullable<Act["does"]>): Code {
  if (does.kind !== "assign") return does;
  const { target, name } = does.target as Code & { kind: "member" };
  const set = member(global("Reflect"), "set");
  return call(set, target, literal(name), does.value);
}

/** What an error is expected to be: its class, or a matcher for that and its details. */
export function errorOf({ error, details }: Ending): Code | undefined {
  if (!details?.length) return error;
  const isPlain = !error || (error.kind === "global" && error.name === "Error");
  return containing([...isPlain ? [] : [["constructor", error] as const], ...details]);
}

function actAndEnding(sketch: Sketch): Record<"act" | "assert", readonly Statement[]> {
  const { act: { does, awaits, subscribes, result, promise }, ending, claims } = sketch;
  const [before, after] = aftermath(sketch);
  const start: Statement[] = does && promise
    ? [{ kind: "const", name: promise, value: expressionOf(does) }, ...before]
    : [];
  const acting = (statement: Statement, assert: readonly Statement[] = []) => (
    { act: [...start, statement, ...after], assert }
  );
  if (!does) return { act: after, assert: [] };
  if (does.kind === "assign" && ending.kind !== "throws") return acting(does);
  const made = promise ? local(promise) : expressionOf(does);
  const waited = (value: Code): Code => awaits ? { kind: "await", value } : value;
  const collector = ending.kind === "gives" ? "collect" : "collectErrors";
  const value = subscribes ? helper(collector, [waited(made)]) : waited(made);
  const isRead = ending.assert.length > 0 || mentions(claims).locals.has(result);
  if (isRead) return acting({ kind: "const", name: result, value }, ending.assert);
  const caught = (word: string): Code => waited(call(member(made, "catch"), arrow(literal(word))));
  if (ending.blank && awaits) {
    return acting(expectation(caught("rejected"), "toBe", literal("rejected")));
  }
  if (ending.kind === "throws") {
    const error = errorOf(ending);
    return acting(
      awaits
        ? { kind: "settles", promise: made, outcome: "rejects", error }
        : expectation(arrow(made), "toThrow", ...error ? [error] : []),
    );
  }
  if (ending.kind === "unsure" && !subscribes) return acting(perform(caught("tolerated")));
  if (claims.some(expects)) return acting(perform(value));
  const completes: Statement = awaits
    ? { kind: "settles", promise: made, outcome: "resolves" }
    : { ...expectation(arrow(value), "toThrow"), not: true };
  return after.length ? acting(completes) : { act: [], assert: [completes] };
}
