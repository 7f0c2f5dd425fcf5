import { gives, throwing } from "../../plan/ending.ts";
import { imported, local } from "../../plan/make_code.ts";
import { type Act, type Ending, errorOf, type Openings } from "../../plan/sketch.ts";
import { primitiveInWords } from "../../plan/titles.ts";
import type { Recorder } from "./recorder.ts";
import { distinct, type Review } from "./review.ts";
import { at, type Seen, valueOf } from "./sighting.ts";

/** What the engine throws when code goes wrong, as it does on a sample that does not suit it. */
const CRASH = /^(Type|Reference|Range|Syntax|URI)Error$/;

export type Ended =
  | { readonly act: Act; readonly ending: Ending }
  /** Why it is no test. */
  | { readonly fault: string };

/** How the act really ended. `source` is the text of the subject's file. */
export function reviseEnding(
  openings: Openings,
  review: Review,
  recorder: Recorder,
  source: string,
): Ended {
  const { act, ending } = openings.sketch;
  const { sighting } = review;
  const thrown = at(sighting, "thrown");
  const how = valueOf(at(sighting, "how"));
  // The probe subscribed of its own accord, and the test will not.
  if (how === "fails" && !act.subscribes) return { act, ending };
  if (!thrown) return given(openings, review);

  const text = valueOf(at(sighting, "error"));
  const fault = `it ${how === "at once" || !how ? "throws" : `${how} with`} ${text ?? "an error"}`;
  if (how === undefined) return { fault: "it throws on some runs only" };
  const name = thrown.kind === "object" ? thrown.class ?? "" : "";
  const failing = {
    ...act,
    awaits: how === "rejects" || (how === "fails" && act.awaits),
    subscribes: how === "fails",
  };
  const isForeseen = ending.error?.kind === "global" && ending.error.name === name;
  if (ending.kind === "gives" || (CRASH.test(name) && !isForeseen)) return { fault };
  const isAsPlanned = failing.awaits === act.awaits && failing.subscribes === act.subscribes &&
    (!errorOf(ending) || valueOf(at(sighting, "holds", 0)) === true) &&
    ending.assert.every((statement) => review.holds(statement));
  if (ending.kind === "throws" && isAsPlanned) return { act, ending };

  const known = thrown.kind === "object" ? recorder.classOf(thrown) : undefined;
  if (!known && !isDeliberate(thrown, text, source)) {
    return ending.kind === "unsure" && how !== "at once" && !openings.doubt && !openings.spare
      ? { act, ending }
      : { fault };
  }
  if (ending.kind === "throws") review.corrected++;
  else review.recorded++;
  const type = known?.reference ?? (name === "Error" ? name : undefined);
  const value = type && { kind: "matcher", name: "any", args: [imported(type)] } as const;
  return { act: failing, ending: throwing(failing, local(act.result), type, value) };
}

/** Whether it is a sample of the test's, or an error whose first words stand in the source. */
function isDeliberate(thrown: Seen, text: unknown, source: string): boolean {
  if (typeof text !== "string") return thrown.kind !== "vague";
  const start = /^Error: (\S+)/.exec(text)?.[1];
  return start === "failure" ||
    (start !== undefined && ["'", '"', "`"].some((quote) => source.includes(quote + start)));
}

function given({ sketch, isVoid }: Openings, review: Review): Ended {
  const { sighting } = review;
  const emitted = at(sighting, "emitted");
  const hasEmitted = emitted?.kind === "array" && emitted.length > 0;
  const act = {
    ...sketch.act,
    awaits: sketch.act.awaits || valueOf(at(sighting, "settled")) === true,
    subscribes: sketch.act.subscribes || hasEmitted,
  };
  const seen = act.subscribes ? emitted : at(sighting, "result");
  const spot = { code: local(act.result), opaque: act.subscribes };
  const planned = sketch.ending.kind === "gives" ? sketch.ending : { assert: [], says: undefined };
  if (sketch.ending.kind === "throws") review.corrected++;
  const isSound = planned.assert.every((statement) => review.holds(statement));
  let assert = distinct(planned.assert.flatMap((each) => review.value(each, act.subscribes)));

  const saysValue = assert.some((each) =>
    each.kind === "expect" && each.matcher !== "toBeInstanceOf" &&
    !(each.actual.kind === "member" && each.actual.name === "length")
  );
  // Silence and `undefined` are mostly what a double gives when nothing is arranged.
  const isBlank = act.subscribes
    ? !hasEmitted
    : isVoid || (seen?.kind === "primitive" && seen.value === undefined);
  const recorded = seen && !saysValue && !isBlank ? review.record(spot, seen) : [];
  if (recorded.length > 0) assert = recorded;
  if (assert.length === 0) {
    return {
      act: { ...act, subscribes: sketch.act.subscribes },
      ending: { kind: "gives", assert },
    };
  }
  const first = act.subscribes && seen?.kind === "array" ? seen.items[0] : seen;
  const says = isSound && planned.says || gives(act, inWords(first, review.recorder));
  return { act, ending: { kind: "gives", assert, says } };
}

function inWords(seen: Seen | undefined, recorder?: Recorder): string {
  if (!seen) return "nothing";
  if (seen.kind === "array") return seen.length > 0 ? "a list" : "an empty list";
  if (seen.kind === "built") return `a ${seen.class.toLowerCase()}`;
  if (seen.kind === "named") return seen.role === "subject" ? "itself" : `the ${seen.name}`;
  const known = seen.kind === "object" && recorder?.classOf(seen);
  if (known) return `a new ${known.reference.name}`;
  if (seen.kind !== "primitive") return "the result";
  const { value } = seen;
  if (typeof value === "number" && String(value).length > 10) {
    return `about ${+value.toPrecision(4)}`;
  }
  const isSecret = typeof value === "string" && recorder?.secrets.split(value).length !== 1;
  return isSecret ? "a string" : primitiveInWords(value);
}
