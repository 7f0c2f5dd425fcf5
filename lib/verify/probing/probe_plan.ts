import { STILL } from "../../analysis/trace.ts";
import { PAGE_TEXT } from "../../plan/page_code.ts";
import type { Code, Statement } from "../../plan/code.ts";
import {
  array,
  arrow,
  call,
  expectation,
  global,
  imported,
  literal,
  local,
  member,
  object,
  perform,
  SUBJECT,
} from "../../plan/make_code.ts";
import { aftermath, errorOf, expressionOf, type Openings, type Sketch } from "../../plan/sketch.ts";
import type { SubjectPlan, Test } from "../../plan/spec_plan.ts";
import { heldBy } from "../../plan/surroundings.ts";

/** What a probe holds still, with one of them far off, to see whether anything depends on it. */
export const DISTURBED = {
  clock: { ...STILL, time: "2033-11-06T03:47:29.123Z" },
  random: { ...STILL, random: 0.85 },
} as const;

export type Source = keyof typeof DISTURBED;
export const SOURCES = Object.keys(DISTURBED) as Source[];
export type Expectation = Statement & { readonly kind: "expect" };

const PROBE = local("scuriProbe");

/** The expectations of a sketch, in the order in which a probe numbers them. */
export function checksOf({ claims, ending, act }: Sketch): Expectation[] {
  const thrown = member(local(act.result), 0);
  const wanted = errorOf(ending);
  const matcher = wanted?.kind === "matcher" ? "toEqual" : "toBeInstanceOf";
  const error = wanted ? [expectation(thrown, matcher, wanted)] : [];
  return [...error, ...claims.flatMap(({ assert }) => assert), ...ending.assert]
    .filter((statement) => statement.kind === "expect");
}

/**
 * A test that acts as the planned one does, and reports what it sees where that one would expect.
 * `module` is the path of the probe.
 */
export function probeOf(
  subject: SubjectPlan,
  test: Test,
  { id, module, still }: { id: string; module: string; still: Record<string, string | number> },
): Test {
  // The tests of one member may share a table, whose rows could not be told by their ids.
  const { openings, member: _, callsBack: __, ...planned } = test;
  if (!openings) return { ...planned, title: id };
  const { sketch } = openings;
  const start = imported({ name: "startProbe", exported: "startProbe", module: { path: module } });
  const own: Record<string, boolean> = heldBy(test.samples);
  const held = object(
    Object.entries(still).filter(([key]) => !own[key]).map(([key, value]) => [key, literal(value)]),
  );
  const started = call(start, literal(id), global("expect"), held);
  const checks = checksOf(sketch).map(({ matcher, not = false, actual, args }, index) =>
    ask("check", literal(index), literal(matcher), literal(not), arrow(actual), arrow(array(args)))
  );
  const text = arrow(PAGE_TEXT);
  return {
    ...planned,
    title: id,
    samples: [{ kind: "const", name: "scuriProbe", value: started }, ...test.samples],
    act: [watching(subject, test, openings), ...acting(openings)],
    assert: [
      ...[...checks, ...sketch.act.trigger === "render" ? [ask("see", literal("text"), text)] : []]
        .map(perform),
      expectation(ask("end"), "toBe", literal(true)),
    ],
  };
}

function ask(method: string, ...args: Code[]): Code {
  return call(member(PROBE, method), ...args);
}

function watching(subject: SubjectPlan, test: Test, { sketch, fields }: Openings): Statement {
  const hasInstance = test.builds && sketch.act.trigger !== "render" && !subject.callable;
  const acted = sketch.act.does === undefined;
  const doubles = subject.doubles.filter(({ creation }) =>
    test.builds && creation.kind !== "injected"
  );
  const locals = test.samples.flatMap((each) => each.kind === "const" ? [each.name] : []);
  const spies = checksOf(sketch).filter(({ matcher }) => matcher.startsWith("toHaveBeenCalled"));
  return perform(ask(
    "watch",
    object([
      ["subject", hasInstance ? SUBJECT : object([])],
      ["fields", array(hasInstance && !acted ? fields.map(({ name }) => literal(name)) : [])],
      ["doubles", object(doubles.map(({ name }) => [name, { kind: "double", name }]))],
      ["locals", object(locals.map((name) => [name, local(name)]))],
      ["spies", array(spies.map(({ actual }) => actual))],
      ["acted", literal(acted)],
    ]),
  ));
}

function acting({ sketch, gives }: Openings): Statement[] {
  const { act: { does, awaits, subscribes, waiting, result, promise }, ending } = sketch;
  const [before, after] = aftermath(sketch);
  if (!does) return after;
  // A promise that needs the clock to move cannot be awaited first.
  const isPatient = gives === "promise" && waiting.every(({ kind }) => kind !== "advance");
  const waits = awaits || (isPatient && "patient");
  const started = promise ? [perform(ask("act", arrow(expressionOf(does)))), ...before] : [];
  const made = promise ? ask("outcome", literal("result")) : expressionOf(does);
  const acted = ask("act", arrow(made), literal(waits));
  const outcome = ending.kind === "throws" ? "errors" : subscribes ? "emitted" : "result";
  return [
    ...started,
    perform(waits ? { kind: "await", value: acted } : acted),
    ...subscribes || gives === "stream" ? [perform(ask("subscribe"))] : [],
    ...after,
    { kind: "const", name: result, value: ask("outcome", literal(outcome)) },
  ];
}
