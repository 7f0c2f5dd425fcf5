import { PAGE_TEXT } from "../../plan/page_code.ts";
import { isLogging } from "../../analysis/logging.ts";
import type { Field } from "../../analysis/trace.ts";
import { fingerprint } from "../../fingerprint.ts";
import type { Code } from "../../plan/code.ts";
import { MAX_CALLS, MAX_CHANGES } from "../../plan/expectations.ts";
import {
  call,
  expectation,
  fieldOfSubject,
  helper,
  literal,
  local,
  member,
} from "../../plan/make_code.ts";
import { type Claim, isMeaningful, type Openings, type Sketch } from "../../plan/sketch.ts";
import type { Review } from "./review.ts";
import { allOf, at, valueOf } from "./sighting.ts";

/** What a run showed that the plan did not foresee, and that no earlier test expects. */
export function furtherClaims(
  sketch: Sketch,
  { fields, repeats }: Openings,
  review: Review,
): Claim[] {
  if (!review.recorder) return [];
  if (sketch.act.trigger === "render") return isMeaningful(sketch) ? [] : shownText(review);
  const said = isMeaningful(sketch) ? repeats : [];
  const open = fields.filter(({ name }) => !said.includes(name));
  const isSaid = ({ assert }: Claim): boolean => assert.length > 0;
  const claims = [...calls(sketch, said, review), ...state(sketch, open, review)].filter(isSaid);
  return claims.length > 0 || isMeaningful(sketch) ? claims : changedSamples(review).filter(isSaid);
}

function calls({ claims }: Sketch, said: readonly string[], review: Review): Claim[] {
  const spoken = new Set(
    claims.flatMap(({ assert }) => assert)
      .map((statement) => statement.kind === "expect" && fingerprint(statement.actual)),
  );
  const room = MAX_CALLS - claims.filter(({ verb }) => verb === "call").length;
  return allOf(review.sighting, "calls").flatMap(([[name, method], seen]) => {
    const spy = member({ kind: "double", name }, method);
    const object = `${name.replace(/^#/, "")}.${method}`;
    const isLog = isLogging(`double:${name}/${method}`);
    if (spoken.has(fingerprint(spy)) || said.includes(object) || isLog) return [];
    return [{ verb: "call", object, spy, seen }];
  }).slice(0, Math.max(room, 0)).map(({ spy, seen, ...saying }) => {
    const assert = review.calls(spy, seen);
    if (assert.length > 0) review.recorded++;
    return { ...saying, assert };
  });
}

function state({ claims }: Sketch, fields: readonly Field[], review: Review): Claim[] {
  const open = fields.filter(({ name }) =>
    !claims.some(({ object, assert }) => object === name && assert.length > 0)
  );
  const emissions = open.flatMap((field): Claim[] => {
    const seen = at(review.sighting, "emits", field.name);
    // The prefix keeps it apart from the test's other variables.
    const name = `emitted${field.name.replace(/\$$/, "").replace(/^./, (c) => c.toUpperCase())}`;
    const value = helper("collect", [fieldOfSubject(field)]);
    const assert = seen ? review.record({ code: local(name), opaque: true }, seen) : [];
    return [{
      verb: "emit",
      object: field.name,
      prepare: [{ kind: "const", name, value }],
      assert,
    }];
  });
  let room = MAX_CHANGES - claims.filter(({ verb }) => verb === "set").length;
  const changes = allOf(review.sighting, "state").flatMap(([[name, via], seen]): Claim[] => {
    const field = open.find((each) => each.name === name);
    // What a library keeps in its own instance is not the subject's state.
    const isForeign = seen.kind === "object" && seen.class !== undefined &&
      seen.readings.length === 0 && !review.recorder?.classOf(seen)?.hidden;
    if (!field || isForeign || room <= 0) return [];
    const assert = review.record({ code: reading(fieldOfSubject(field), via) }, seen);
    room -= Math.sign(assert.length);
    const isFlag = !["field", "signal", "getRawValue"].includes(via);
    return [{ verb: "set", object: isFlag ? `${name}.${via}` : name, assert }];
  });
  return [...emissions, ...changes];
}

function reading(field: Code, via: string): Code {
  if (via === "field") return field;
  if (via === "signal") return call(field);
  return via === "getRawValue" ? call(member(field, via)) : member(field, via);
}

function changedSamples(review: Review): Claim[] {
  return allOf(review.sighting, "local").slice(0, MAX_CHANGES).map(([[name], seen]) => (
    { verb: "change", object: `the ${name}`, assert: review.record({ code: local(name) }, seen) }
  ));
}

function shownText(review: Review): Claim[] {
  const text = valueOf(at(review.sighting, "text"));
  const [first] = review.recorder!.secrets.split(typeof text === "string" ? text : "");
  const words = /\p{L}{2}[^\n]{0,38}/u.exec(first)?.[0].split(/\s{2}/)[0].trim();
  if (!words) return [];
  review.recorded++;
  const shown = expectation(PAGE_TEXT, "toContain", literal(words));
  return [{ verb: "render", object: "", assert: [shown] }];
}
