import type { Outline } from "../analysis/outline.ts";
import { LATER, type Subject, type Trigger } from "../analysis/subject.ts";
import type { Sample } from "../analysis/test_values.ts";
import type { Step } from "../analysis/trace.ts";
import { type Actor, flush, planAct } from "./act.ts";
import type { Statement } from "./code.ts";
import type { Defaults, Doubles, Unit } from "./doubles.ts";
import type { Draft } from "./drafts.ts";
import { expected } from "./expected.ts";
import {
  call,
  construct,
  fieldOfSubject,
  fromPackage,
  global,
  helper,
  literal,
  member,
  memberType,
  object,
  perform,
  SETTLE,
  SUBJECT,
} from "./make_code.ts";
import { along, patching, typeOfSubject } from "./obtaining.ts";
import { DETECT_CHANGES, hostView, renderingOf, typing } from "./page_code.ts";
import { isNothing, type SampleWriter, someSample } from "./sample_code.ts";
import { entering, sequelStatements } from "./sequel_code.ts";
import { isMeaningful, type Openings, type Sketch, statementsOf } from "./sketch.ts";
import type { InputValue, Test } from "./spec_plan.ts";
import { isSpiedOn, surroundings } from "./surroundings.ts";
import { occasionOf, titlesOf, todoTitle } from "./titles.ts";

/** What all tests of one subject share. */
export interface Suite extends Actor {
  readonly doubles: Doubles;
  readonly defaults: Defaults;
  readonly writer: SampleWriter;
}

export const EMPTY_TEST = {
  samples: [],
  given: [],
  relies: [],
  inputs: [],
  prepare: [],
  act: [],
  assert: [],
} as const;

export function inputValues(
  { inputs }: Outline,
  units: readonly Unit[],
  writer: SampleWriter,
): InputValue[] {
  return units.flatMap(({ double, member, sample }) => {
    const input = double === undefined ? inputs.find(({ name }) => name === member) : undefined;
    return input
      ? [{ name: input.name, alias: input.alias, form: input.form, value: writer.code(sample) }]
      : [];
  });
}

/** Writes a draft out, now that the defaults are known. One that is `tried` keeps its openings. */
export function testOfDraft(suite: Suite, draft: Draft, tried: boolean): Test {
  const { subject, doubles, defaults } = suite;
  const { trigger, trace, names, claims, ending, todo } = draft;
  const occasion = occasionOf(trigger, trace, subject.callable);
  const { by, injects, callee } = subject.making;
  const head = {
    occasion,
    group: occasion.group,
    member: "member" in trigger
      ? trigger.member.name
      : trigger.kind === "fire"
      ? trigger.event.handler
      : undefined,
    rendering: "view" in trigger ? renderingOf(trigger.view) : undefined,
    builds: (by !== "import" || injects || !!callee) &&
      (trace.injects || !("member" in trigger && trigger.member.static)),
  };
  if (todo !== undefined && !tried) {
    const title = todoTitle({ ...occasion, conditions: [] });
    return {
      ...head,
      ...EMPTY_TEST,
      title,
      meaningful: false,
      todo,
      optional: "view" in trigger || undefined,
    };
  }

  const writer = suite.writer.with(names.locals);
  const [before, after] = [true, false].map((early) => surroundings(trace, writer, early));
  const spiedOn = new Set(
    trace.globals.filter(isSpiedOn).map(({ sample }) => sample),
  );
  const declared = names.declared().filter((sample) => !spiedOn.has(sample))
    .map((sample) => declaration(subject, draft, sample, writer));
  const act = planAct(suite, draft, writer);
  const sequel = trace.sequel ? sequelStatements(trace.sequel, names, writer, draft.answer) : [];
  const entry = trace.entry ? [entering(trace.entry, writer)] : [];
  const sketch: Sketch = {
    occasion,
    prepare: [
      ...after,
      ...trace.steps.flatMap((step) => stepStatements(suite, step, draft, writer)),
      ...trace.firing ? typing(trace.firing) : [],
    ],
    act: { ...act, waiting: [...entry, ...act.waiting, ...sequel] },
    claims,
    ending,
  };
  const { fields } = subject;
  const inputs = inputValues(subject.outline, defaults.own(draft), writer);
  const host = "view" in trigger ? trigger.view.host : undefined;
  // A host has no defaults, since each test writes its view.
  if (host) inputs.unshift(...inputValues(subject.outline, defaults.shared(draft), writer));
  const openings = {
    sketch,
    fields,
    repeats: trace.repeats,
    ...givenBy(trigger),
    spare: !!draft.spare,
    doubt: todo,
  };
  return {
    ...head,
    ...sketched(sketch),
    ...tried && { openings },
    optional: isOptional(subject, draft),
    ...typeof trace.sequel?.target === "object" && { callsBack: true },
    samples: [...declared, ...before],
    given: defaults.own(draft).flatMap((unit) => doubles.arrangement(unit, writer)),
    relies: defaults.shared(draft).flatMap((unit) => doubles.arrangement(unit, suite.writer)),
    inputs,
    host: host && hostView(host, inputs),
    arrangesEarly: before.length > 0 ||
      defaults.own(draft).some((unit) => defaults.isNeededToBuild(unit)),
  };
}

const MODELLED = /^@angular\/(forms|cdk|material)\b|#\w*[rR]esource$/;

/**
 * A spec must not become stale because SCuri has learnt more. So it is asked only for tests that
 * any version would find: those that need no mutant, and no model of forms or of a package.
 */
function isOptional(
  { libraryCalls, behaviours }: Subject,
  { trigger, trace, claims, ending }: Draft,
): boolean {
  const isModelled = trace.globals.some(({ owner, exported }) => owner || exported) ||
    libraryCalls.some((name) => MODELLED.test(name));
  const isLater = (libraryCalls.includes(LATER) && trigger.kind !== "call") ||
    behaviours.some(({ optional, traces }) => optional && traces.includes(trace));
  return isLater || trace.varied ||
    (!ending.says && claims.every(({ incidental }) => incidental)) ||
    (isModelled && trigger.kind !== "call" && trigger.kind !== "fire");
}

/** The parts of a test that follow from its sketch. */
export function sketched(
  sketch: Sketch,
): Pick<Test, "title" | "titles" | "meaningful" | "prepare" | "act" | "assert"> {
  const [title, ...titles] = titlesOf(sketch);
  return { title, titles, meaningful: isMeaningful(sketch), ...statementsOf(sketch) };
}

function givenBy(trigger: Trigger): Pick<Openings, "gives" | "isVoid"> {
  const type = "member" in trigger && trigger.kind !== "set" ? trigger.member.returnType : "void";
  const isVoid = /^(void|undefined|never|Promise<void>)$/.test(type);
  if (/^(Observable|\w*Subject)</.test(type)) return { gives: "stream", isVoid };
  return { gives: /^\w*Promise\w*</.test(type) ? "promise" : "value", isVoid };
}

function declaration(
  subject: Subject,
  { trigger, trace, names }: Draft,
  sample: Sample,
  writer: SampleWriter,
): Statement {
  const name = names.locals.get(sample.key)!;
  let { type } = sample;
  const index = trace.args.indexOf(sample);
  const untyped = sample.kind === "object" && (sample.fit === "untyped" || sample.fit === "error");
  const isStatic = "member" in trigger && trigger.member.static;
  const owner = isStatic ? ["typeof ", subject.outline.reference] : typeOfSubject(subject);
  if (!type && index >= 0 && "member" in trigger && !untyped && owner) {
    const callee = subject.callable && !isStatic ? owner : memberType(owner, trigger.member.name);
    const access = trace.through && !trace.resultArgs ? memberType(callee, trace.through) : callee;
    const parameter = trigger.kind === "set" ? access : ["Parameters<", ...access, `>[${index}]`];
    type = sample.reachable ? parameter : ["NonNullable<", ...parameter, ">"];
  }
  // A variable without an annotation gives a signal nothing to keep a literal type by.
  const value = writer.value({ ...sample, type }, sample.kind === "signal" ? "erased" : "whole");
  // Without null checks, `null` and `[]` would give the variable an implicit `any`.
  const isBlank = (part: Sample): boolean =>
    isNothing(part) || (part.kind === "array" && part.items.length === 0);
  if (!type && !trace.strict && value.kind === "object" && someSample(sample, isBlank)) {
    return { kind: "const", name, value: helper("stub", [value]) };
  }
  // Anything but a literal says its own type.
  const annotated = value.kind === "object" || value.kind === "array" ||
    (sample.kind === "built" && /Map|Set/.test(sample.class));
  // Spelling out an object type only repeats the literal, unless that would be inferred too wide.
  const repeats = type?.[0] === "{ " && (trace.strict || !someSample(sample, isBlank)) &&
    trace.changes.every(({ place }) => place.kind !== "property") &&
    !someSample(
      sample,
      (part) =>
        part.literal === true || (part.kind === "array" && part.items.length === 0) ||
        part.kind === "built",
    );
  const constant = !someSample(
    sample,
    ({ changed, kind }) => !!changed || !/^(primitive|object|array)$/.test(kind),
  );
  return { kind: "const", name, type: annotated && !repeats ? type : undefined, value, constant };
}

function stepStatements(
  suite: Suite,
  step: Step,
  { names, requests }: Draft,
  writer: SampleWriter,
): Statement[] {
  if (step.kind === "settle") return [SETTLE];
  if (step.kind === "detectChanges") return [perform(DETECT_CHANGES)];
  if (step.kind === "exchange") return requests.statements(step.exchange, writer);
  if (step.kind === "flush") return [perform(flush(suite))];
  if (step.kind === "call") {
    const found = member(SUBJECT, step.member);
    const given = step.reads ? found : call(found, ...step.args.map((arg) => writer.code(arg)));
    return [perform(step.subscribes ? helper("collect", [given]) : given)];
  }
  if (step.kind === "patchState") {
    const entries = step.args.map((sample) => [sample.name, writer.code(sample)] as const);
    return [perform(patching(suite.subject, step, object(entries)))];
  }
  const target = fieldOfSubject(step.field);
  if (step.kind === "perform") {
    return [perform(call(along(target, step.route), ...step.values.map((each) => literal(each))))];
  }
  if (step.kind === "resetForm") return [perform(call(member(target, "reset")))];
  if (step.kind === "fillForm") {
    return [perform(call(member(target, "patchValue"), expected(step.values, names)!))];
  }
  const value = writer.code(step.sample);
  if (step.kind === "define") {
    // The decorator may have left a getter with no setter.
    const args = [SUBJECT, literal(step.field.name), object([["value", value]])];
    return [perform(call(member(global("Object"), "defineProperty"), ...args))];
  }
  if (step.kind === "fillQuery") {
    const list = construct(fromPackage("@angular/core", "QueryList"));
    return [{ kind: "assign", target, value: list }, perform(call(member(target, "reset"), value))];
  }
  if (step.kind === "setSignal") return [perform(call(member(target, "set"), value))];
  if (step.kind === "assign" && !step.field.readonly) return [{ kind: "assign", target, value }];
  const replacement = step.kind === "assign"
    ? value
    : call(fromPackage("@angular/core", "signal"), value);
  return [
    perform(
      call(member(global("Object"), "assign"), SUBJECT, object([[step.field.name, replacement]])),
    ),
  ];
}
