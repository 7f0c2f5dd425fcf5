import type { Observed } from "../analysis/test_values.ts";
import type { Call, Change, Emissions, Trace } from "../analysis/trace.ts";
import { fingerprint } from "../fingerprint.ts";
import type { Code, Statement } from "./code.ts";
import { expected, isVague } from "./expected.ts";
import {
  array,
  call,
  expectation,
  fieldOfSubject,
  global,
  helper,
  imported,
  literal,
  local,
  member,
  memberIfThere,
  perform,
} from "./make_code.ts";
import { along } from "./obtaining.ts";
import type { SampleNames } from "./sample_names.ts";
import type { Claim } from "./sketch.ts";
import { primitiveInWords } from "./titles.ts";

export const MAX_CALLS = 12;
export const MAX_CHANGES = 12;
/** The calls of one spy whose arguments are expected: as a rule, and where they catch a mutant. */
export const MAX_LISTS = 3;
const MAX_TELLING_LISTS = 6;

/** Expects `actual` to be a value, unless nothing telling is known of that value. */
export function equality(
  actual: Code,
  value: Observed,
  names: SampleNames,
  misfit = false,
): Statement[] {
  const code = expected(value, names);
  const type = value.kind === "object" && value.instanceOf && typeof value.instanceOf !== "string"
    ? [expectation(actual, "toBeInstanceOf", imported(value.instanceOf))]
    : [];
  if (!code || isVague(code)) return type;
  if (code.kind === "literal" && code.value === null) return [expectation(actual, "toBeNull")];
  if (code.kind === "literal" && code.value === undefined) {
    return [expectation(actual, "toBeUndefined")];
  }
  const identical = code.kind === "literal" || value.kind === "subject";
  const untyped = !names.trace.strict && code.kind === "literal" && !code.value;
  const matcher = identical ? "toBe" : "toEqual";
  return [...type, { ...expectation(actual, matcher, code), untyped, misfit }];
}

export function emitted(list: Code, { values, exact }: Emissions, names: SampleNames): Statement[] {
  const items = values.map((value) => expected(value, names));
  if (exact && !items.includes(undefined)) {
    return [expectation(list, "toEqual", array(items as Code[]))];
  }
  const first = values.length > 0 ? equality(member(list, 0), values[0], names) : [];
  return first.length > 0 || !exact
    ? first
    : [expectation(member(list, "length"), "toBe", literal(values.length))];
}

/** The calls that a trace is sure to make, of those that `wanted` lets through. */
export function callClaims(
  trace: Trace,
  names: SampleNames,
  wanted: (call: Call) => boolean,
): Claim[] {
  const calls = trace.calls.filter(wanted);
  const keys = [...new Set(calls.map(({ key }) => key))].slice(0, MAX_CALLS);
  return keys.flatMap((key): Claim[] => {
    const own = calls.filter((each) => each.key === key);
    const [{ label, calledBefore, times, logs, commands }] = own;
    // After an earlier call, only the count shows that the act made one too.
    const spy = calledBefore && times === undefined ? undefined : names.reach(key);
    if (!spy) return [];
    const lists = own.slice(0, own[0].telling ? MAX_TELLING_LISTS : MAX_LISTS).map(({ args }) =>
      args.map((arg) => expected(arg, names))
    )
      .filter((args) => !args.includes(undefined)) as Code[][];
    const distinct = [...new Map(lists.map((args) => [fingerprint(args), args])).values()];
    const assert = distinct.map((args) => expectation(spy, "toHaveBeenCalledWith", ...args));
    const counts = times !== undefined && (calledBefore || (times > 1 && distinct.length < times));
    if (counts) assert.push(expectation(spy, "toHaveBeenCalledTimes", literal(times)));
    if (assert.length === 0) assert.push(expectation(spy, "toHaveBeenCalled"));
    return [{ verb: "call", object: label, assert, spies: key, loose: logs, commands }];
  });
}

export function emissionClaims(trace: Trace, names: SampleNames): Claim[] {
  return trace.emissions.flatMap(
    (emissions): Claim[] => {
      const name = names.claim(emissions.field.name.replace(/\$$/, ""));
      const assert = emitted(local(name), emissions, names);
      const prepare: Statement & { kind: "const" } = {
        kind: "const",
        name,
        value: helper("collect", [fieldOfSubject(emissions.field)]),
      };
      // Subscribing is part of what the other expectations count on, even if nothing is known of the values.
      const claim = {
        verb: !assert.length ? "" : emissions.values.length ? "emit" : "not emit",
        incidental: emissions.unchanged,
        object: emissions.field.name,
        [emissions.made ? "follow" : "prepare"]: [assert.length ? prepare : perform(prepare.value)],
        assert,
      };
      return assert.length || emissions.made ? [claim] : [];
    },
  );
}

export function unsubscribeClaims(trace: Trace, names: SampleNames): Claim[] {
  return trace.unsubscribed.map((field) => {
    const name = names.claim("unsubscribe");
    return {
      verb: "unsubscribe",
      object: field.name,
      prepare: [{ kind: "spyOn", name, target: fieldOfSubject(field), method: "unsubscribe" }],
      assert: [expectation(local(name), "toHaveBeenCalled")],
    };
  });
}

export function reading(
  { place, optional }: Change,
  names: SampleNames,
  result: Code,
): Code | undefined {
  switch (place.kind) {
    case "result":
      return call(member(result, "getRawValue"));
    case "field": {
      const field = fieldOfSubject(place.field);
      return place.via === "signal"
        ? call(field)
        : place.via === "form"
        ? call(memberIfThere(field, "getRawValue", optional))
        : field;
    }
    case "facet": {
      const { owner, route } = place;
      return along(
        typeof owner === "string" ? { kind: "double", name: owner } : fieldOfSubject(owner),
        route,
      );
    }
    case "errors": {
      const form = place.field ? fieldOfSubject(place.field) : result;
      if (!place.path) return memberIfThere(form, "errors", optional);
      const control = call(memberIfThere(form, "get", optional), literal(place.path));
      return memberIfThere(control, "errors", true);
    }
    case "subscribers": {
      const stream = names.reach(place.key, true);
      return stream &&
        (place.counted
          ? member(member(stream, "observers"), "length")
          : member(stream, "observed"));
    }
    case "storage":
      return call(member(global(place.storage), "getItem"), literal(place.item));
    case "signal": {
      const signal = names.reach(place.key, true);
      return signal && call(signal);
    }
    case "property": {
      const owner = names.sample(place.key)?.kind === "object"
        ? names.reach(place.key, true)
        : undefined;
      return owner &&
        (place.declared
          ? member(owner, place.name)
          : call(member(global("Reflect"), "get"), owner, literal(place.name)));
    }
  }
}

const VERBS: Partial<Record<Change["place"]["kind"], string>> = {
  subscribers: "unsubscribe from",
  result: "return",
};

/** `usual` is the verb for what the act leaves as it is. */
export function changeClaims(
  trace: Trace,
  names: SampleNames,
  usual: string,
  result: Code,
): Claim[] {
  return trace.changes.filter(({ value }) => value.kind !== "unknown" || value.spelling)
    .slice(0, MAX_CHANGES)
    .flatMap((change): Claim[] => {
      const { place, label, value, misfit, unchanged: incidental } = change;
      const actual = reading(change, names, result);
      const object =
        place.kind === "property" && actual?.kind === "member" && actual.target.kind === "local"
          ? `${actual.target.name}.${place.name}`
          : label;
      const assert = actual ? equality(actual, value, names, misfit) : [];
      const isJudged = usual === "keep" && place.kind === "errors";
      const verb = isJudged ? "have" : incidental ? usual : VERBS[place.kind] ?? "set";
      const words = value.kind === "primitive" && !value.member && primitiveInWords(value.value);
      const isPlain = words && words !== "a string" && place.kind !== "subscribers";
      const isEmpty = value.kind === "array" && value.items.length === 0 && place.kind === "field";
      if (isEmpty && assert.length && verb !== "keep") {
        return [{
          ...verb === "set" ? { verb: "empty", object } : { verb, object: `no ${object}` },
          assert,
          incidental,
        }];
      }
      const detail = isPlain ? `${/^(set|restore)$/.test(verb) ? "to" : "as"} ${words}` : undefined;
      return assert.length ? [{ verb, object, detail, assert, incidental }] : [];
    });
}
