import type { Reference } from "../analysis/reference.ts";
import type { Trigger } from "../analysis/subject.ts";
import type { Observed, Sample } from "../analysis/test_values.ts";
import type { Trace } from "../analysis/trace.ts";
import type { Code } from "./code.ts";
import { emitted, equality } from "./expectations.ts";
import { expected, isVague } from "./expected.ts";
import { array, expectation, imported, literal, member } from "./make_code.ts";
import { nounFor, type SampleNames } from "./sample_names.ts";
import type { Act, Ending, Saying } from "./sketch.ts";
import { primitiveInWords } from "./titles.ts";

type Manner = Pick<Act, "trigger" | "awaits" | "subscribes">;

/** What a test expects of its act's end. Samples that it names get their variables now. */
export function planEnding(
  trigger: Trigger,
  trace: Trace,
  names: SampleNames,
  result: Code,
): Ending {
  const { outcome } = trace;
  const manner = { ...trace, trigger: trigger.kind };
  if (outcome.kind === "throws") {
    const { error } = outcome;
    const type = error.kind === "object" ? error.instanceOf : undefined;
    const value = trace.subscribes ? expected(error, names) : undefined;
    const blank = error.kind === "primitive" && error.value === undefined;
    const details = trace.subscribes ? [] : detailsOf(error, names);
    return { ...throwing(manner, result, type, value), details, blank };
  }
  if (outcome.kind === "unsure") return { kind: "unsure", assert: [] };
  const giving = (assert: Ending["assert"], value?: Observed): Ending => ({
    kind: "gives",
    assert,
    says: assert.length ? gives(manner, value ? describe(value, names) : "nothing") : undefined,
  });
  const [first] = outcome.kind === "emits" ? outcome.values : [];
  const { reply } = trace.exchanges.at(-1) ?? {};
  // That an empty response is passed on is not the subject's doing.
  if (
    first?.kind === "primitive" && first.value === null && reply && !reply.body && !reply.failure
  ) return giving([]);
  if (outcome.kind === "emits") return giving(emitted(result, outcome, names), outcome.values[0]);
  if (outcome.kind !== "returns" || !("member" in trigger) || trigger.kind === "set") {
    return giving([]);
  }
  const { value, misfit } = outcome;
  const nothing = value.kind === "primitive" && value.value === undefined;
  const isVoid = nothing && !/\| undefined/.test(trigger.member.returnType);
  const ending = giving(isVoid ? [] : equality(result, value, names, misfit), value);
  const updated = ending.says && updatedEntries(trace.args[0], value);
  return updated ? { ...ending, says: { verb: "update", object: updated } } : ending;
}

/** Names what differs in a result that is a copy of the first argument, as a reducer's is. */
function updatedEntries(given: Sample | undefined, value: Observed): string | undefined {
  if (given?.kind !== "object" || value.kind !== "object" || !value.exact) return undefined;
  const before = new Map(given.entries);
  if (before.size !== value.entries.length || value.entries.some(([name]) => !before.has(name))) {
    return undefined;
  }
  const updated = value.entries.filter(([name, now]) => {
    const was = before.get(name)!;
    return now.kind === "primitive"
      ? was.kind !== "primitive" || !Object.is(was.value, now.value)
      : now.kind !== "sample" || now.key !== was.key;
  }).map(([name]) => name);
  const [first, ...others] = updated;
  if (!first) return undefined;
  return others.length > 1 ? `${first} and ${others.length} more` : updated.join(" and ");
}

/** The properties by which a caller tells one error from another. */
const ERROR_DETAILS = ["message", "response", "status", "code"];

function detailsOf(error: Observed, names: SampleNames): Ending["details"] {
  const entries = error.kind === "object" ? error.entries : [];
  return entries.flatMap(([name, part]) => {
    const code = ERROR_DETAILS.includes(name) && expected(part, names);
    const tells = code && !isVague(code) && !(code.kind === "literal" && !code.value);
    return tells ? [[name, code] as const] : [];
  });
}

/** The ending of an act that fails with an instance of `type`. A stream's errors are in `result`. */
export function throwing(
  { awaits, subscribes }: Manner,
  result: Code,
  type: Reference | string | undefined,
  value?: Code,
): Ending {
  const what = typeof type === "object" ? type.name : "";
  const errors = value
    ? expectation(result, "toEqual", array([value]))
    : expectation(member(result, "length"), "toBe", literal(1));
  return {
    kind: "throws",
    assert: subscribes ? [errors] : [],
    error: type === undefined ? undefined : imported(type),
    says: {
      verb: subscribes ? "fail" : awaits ? "reject" : "throw",
      object: what && (awaits || subscribes ? `with ${what}` : what),
    },
  };
}

/** What a title says of an act that gives `object`. */
export function gives({ trigger, awaits, subscribes }: Manner, object: string): Saying {
  const plain = trigger === "read" ? "be" : awaits ? "resolve to" : "return";
  return { verb: subscribes ? "emit" : plain, object };
}

/** A value in a few words, for a title. */
export function describe(value: Observed, names: SampleNames): string {
  if (value.kind === "primitive") {
    const constant = value.member;
    return constant ? `${constant.enum.name}.${constant.name}` : primitiveInWords(value.value);
  }
  if (value.kind === "array") return value.items.length ? "a list" : "an empty list";
  if (value.kind === "reference") return value.reference.name;
  if (value.kind === "subject") return "itself";
  if (value.kind === "date") return "a date";
  if (value.kind === "collection") return `a ${value.class.toLowerCase()}`;
  if (value.kind === "sample") {
    const sample: Sample | undefined = names.sample(value.key);
    return `the ${names.locals.get(value.key) ?? (sample ? nounFor(sample) : "result")}`;
  }
  return typeof value.instanceOf === "object" ? `a new ${value.instanceOf.name}` : "the result";
}
