/** What a test does to a rendered view, and expects of it. */
import type { Firing, HostElement, Locator, Sight, ViewFacts } from "../analysis/page_facts.ts";
import { fingerprint } from "../fingerprint.ts";
import type { Code, Statement } from "./code.ts";
import { equality } from "./expectations.ts";
import {
  call,
  construct,
  expectation,
  fieldOfSubject,
  FIXTURE,
  fromPackage,
  global,
  literal,
  member,
  perform,
} from "./make_code.ts";
import type { SampleNames } from "./sample_names.ts";
import type { Claim, Saying } from "./sketch.ts";
import type { InputValue, Rendering } from "./spec_plan.ts";

const ROOT = member(FIXTURE, "nativeElement");
export const PAGE_TEXT: Code = member(ROOT, "textContent");
export const DETECT_CHANGES: Code = call(member(FIXTURE, "detectChanges"));

export function renderingOf({ common, forms, animates, host, ...rest }: ViewFacts): Rendering {
  return {
    ...rest,
    imports: [
      // A testing module has all of `CommonModule`.
      ...(rest.standalone ? common : []).map((name) => fromPackage("@angular/common", name)),
      ...forms ? [fromPackage("@angular/forms", "ReactiveFormsModule")] : [],
    ],
    modules: animates
      ? [fromPackage("@angular/platform-browser/animations", "NoopAnimationsModule")]
      : [],
    hosted: host !== undefined,
  };
}

/** The view that holds a directive, and binds each input to the host's field of its name. */
export function hostView(
  { tag, attributes, isStructural, content }: HostElement,
  inputs: readonly InputValue[],
): string {
  const element = (written: readonly string[]): string =>
    `<${[tag, ...written].join(" ")}>${content || tag === "textarea" ? `${content}</${tag}>` : ""}`;
  const fixed = attributes.filter(([name]) => !inputs.some(({ alias }) => alias === name))
    .map(([name, value]) => value ? `${name}="${value}"` : name);
  const all = [...fixed, ...inputs.map(({ alias, name }) => `[${alias}]="${name}"`)];
  if (!isStructural) return element(all);
  return all.length === 1 && attributes.length === 1
    ? element([`*${all[0].replace(/^\[(.*?)\]/, "$1")}`])
    : `<ng-template ${all.join(" ")}>${element([])}</ng-template>`;
}

function found({ selector, text, index }: Locator): Code {
  if (selector === "") return member(FIXTURE, "debugElement");
  const args = [selector, ...index ? ["", index] : text ? [text] : []];
  return call(
    { kind: "specFunction", name: "find" },
    FIXTURE,
    ...args.map((each) => literal(each)),
  );
}

export function typing({ entries }: Firing): Statement[] {
  return entries.map(({ on, text }) =>
    perform(call({ kind: "specFunction", name: "enter" }, found(on), literal(text)))
  );
}

/** `sample` is the event, where the listener reads it. Before Angular 14, one is always needed. */
export function firing(
  { on, event, how }: Firing,
  sample: Code | undefined,
  angular: number,
): Code {
  const native = member(found(on), "nativeElement");
  if (how === "click") return call(member(native, "click"));
  if (how === "listener") {
    const given = sample ? [sample] : angular < 14 ? [literal(null)] : [];
    return call(member(found(on), "triggerEventHandler"), literal(event), ...given);
  }
  const made = construct(global("Event"), literal(event));
  const whole = sample ? call(member(global("Object"), "assign"), made, sample) : made;
  return call(member(how === "element" ? native : global(how), "dispatchEvent"), whole);
}

export function sightClaims(
  sights: readonly Sight[],
  names: SampleNames,
  { host }: ViewFacts,
): Claim[] {
  const isHidden = (sight: Sight): number => Number("shown" in sight && !sight.shown);
  const claims = sights.toSorted((a, b) => isHidden(a) - isHidden(b)).map((sight): Claim => ({
    ...saying(sight, host !== undefined),
    assert: expectationsOf(sight, names),
    leads: sight.decides && names.trace.worth !== "main",
    loose: true,
  })).filter(({ assert }) => assert.length > 0);
  const distinct = [
    ...new Map(claims.toReversed().map((claim) => [fingerprint(claim.assert), claim])).values(),
  ];
  return claims.filter((claim) => distinct.includes(claim));
}

function saying(sight: Sight, hosted: boolean): Saying {
  if (sight.kind === "count") return { verb: "show", object: sight.words };
  if (sight.kind === "link") {
    return { verb: "set", object: `the ${sight.name}`, detail: `of ${sight.on.words}` };
  }
  if ("shown" in sight) return { verb: sight.shown ? "show" : "hide", object: sight.words };
  const { kind, name, on, value } = sight;
  const isOff = value.kind === "primitive" && !value.value;
  if (name === "disabled") return { verb: isOff ? "enable" : "disable", object: on.words };
  const detail = hosted || on.selector === ""
    ? undefined
    : `${kind === "class" ? "on" : "of"} ${on.words}`;
  if (kind === "class") {
    return { verb: isOff ? "leave out" : "set", object: `the class ${name}`, detail };
  }
  return kind === "property" && on.words.startsWith("<")
    ? { verb: "pass", object: name, detail: `to ${on.words}` }
    : { verb: "set", object: `the ${name}`, detail };
}

function expectationsOf(sight: Sight, names: SampleNames): Statement[] {
  if (sight.kind === "text") {
    const text = sight.within
      ? member(member(found(sight.within), "nativeElement"), "textContent")
      : PAGE_TEXT;
    return [{ ...expectation(text, "toContain", literal(sight.text)), not: !sight.shown }];
  }
  if (sight.kind === "element") {
    const element = call(member(ROOT, "querySelector"), literal(sight.selector));
    return [{ ...expectation(element, "toBeNull"), not: sight.shown }];
  }
  if (sight.kind === "count") {
    const all = call(member(ROOT, "querySelectorAll"), literal(sight.selector));
    return [expectation(member(all, "length"), "toBe", literal(sight.count))];
  }
  if (sight.kind === "link") {
    const actual = member(member(found(sight.on), "properties"), sight.name, true);
    return [expectation(actual, "toBeDefined")];
  }
  const { kind, on, name, value, held } = sight;
  const native = member(found(on), "nativeElement");
  if (kind === "class") {
    const isOn = value.kind === "primitive" && value.value === true;
    return [
      expectation(
        call(member(member(native, "classList"), "contains"), literal(name)),
        "toBe",
        literal(isOn),
      ),
    ];
  }
  const actual = kind === "property"
    ? member(member(found(on), "properties"), name, true)
    : kind === "style"
    ? member(member(native, "style"), name)
    : call(member(native, "getAttribute"), literal(name));
  if (!held) return equality(actual, value, names);
  const field = fieldOfSubject(held.field);
  return [expectation(actual, "toBe", held.isSignal ? call(field) : field)];
}
