import { STILL } from "../../analysis/trace.ts";
import type { SpecPlan, Test } from "../../plan/spec_plan.ts";
import { SCRIPTS } from "../embedded_scripts.ts";
import type { Conditions, SpecFailure, Trial } from "../trial.ts";
import { faultOfSpec, faultOfTest, type Verdicts } from "../verdict.ts";
import { type Candidacy, idOf, type Results } from "./candidacy.ts";
import { judge } from "./judge.ts";
import { DISTURBED, probeOf, type Source, SOURCES } from "./probe_plan.ts";
import { Recorder } from "./recorder.ts";
import type { Secrets } from "./secrets.ts";
import { at, readRecords, valueOf } from "./sighting.ts";
import { verdictsOf } from "./weigh_runs.ts";

/** Types are judged on the final text. Here they would only keep the other probes from running. */
const UNCHECKED = "// @ts-nocheck\n";

/** The first run's zone, where noon in UTC is the next day. The second's lies west of UTC. */
const FAR_EAST = "Pacific/Chatham";

interface Probe {
  readonly id: string;
  readonly subject: number;
  readonly test: Test;
  readonly disturbs?: Source;
}

/** Runs each plan's tests twice, as probes, and judges them. A plan that no runner takes gets its failure. */
export async function probeSpecs(
  trial: Trial,
  candidates: readonly Candidacy[],
  secrets: Secrets,
  announce: (stage: string) => void,
): Promise<Map<Candidacy, Verdicts | SpecFailure>> {
  const refusals = new Map<Candidacy, SpecFailure>();

  async function run(
    lists: readonly Probe[][],
    conditions: Conditions,
    stage: string,
  ): Promise<Results[]> {
    const running = candidates.filter((_, index) => lists[index].length > 0);
    if (running.length > 0) announce(stage);
    trial.write(
      new Map(running.flatMap((each) => [
        [each.probePath, UNCHECKED + SCRIPTS["probe.mjs"]],
        [each.specPath, UNCHECKED + each.print(probePlan(each, lists[candidates.indexOf(each)]))],
      ])),
    );
    const outcomes = await trial.run(running.map(({ specPath }) => specPath), {
      conditions,
      tolerant: true,
      shuffles: false,
      timeZone: FAR_EAST,
    });
    return candidates.map((candidate, index) => {
      const outcome = outcomes.get(candidate.specPath);
      if (!outcome) return new Map();
      if (outcome.failure?.kind === "no-runner") refusals.set(candidate, outcome.failure);
      const records = readRecords(outcome.records);
      for (const { machine } of records.values()) secrets.addMachine(machine);
      return new Map(lists[index].map(({ id }) => {
        const sighting = records.get(id)?.seen ?? {};
        const test = outcome.tests.find(({ titles }) => titles.at(-1) === id);
        // What the act threw explains more than what went wrong after it.
        const error = test?.status === "failed" && test.escapes.length === 0 &&
          valueOf(at(sighting, "error"));
        return [id, {
          sighting,
          fault: faultOfSpec(outcome) ?? (error ? `it throws ${error}` : faultOfTest(test)),
        }];
      }));
    });
  }

  const probes = candidates.map(probesOf);
  const first = await run(probes, "plain", "Running the new tests");
  const again = probes.map((list, index) =>
    secondProbes(candidates[index], list, first[index], secrets)
  );
  const second = await run(
    again,
    "varied",
    "Running them again, in another time, zone, locale and order",
  );
  return new Map(candidates.map((each, index) => [
    each,
    refusals.get(each) ?? verdictsOf(each, first[index], second[index], secrets),
  ]));
}

function probesOf({ plan, wants }: Candidacy): Probe[] {
  return plan.subjects.flatMap(({ tests }, subject) =>
    tests.flatMap((test, index) =>
      test.todo === undefined && wants(test) ? [{ id: idOf(subject, index), subject, test }] : []
    )
  );
}

/**
 * The probes that passed, last first, since a shuffle may leave two tests as they were. One that has
 * something to record runs twice, to show state that outlives a test. One that read the clock or a
 * random number also runs with that changed.
 */
function secondProbes(
  { classes, source }: Candidacy,
  probes: readonly Probe[],
  first: Results,
  secrets: Secrets,
): Probe[] {
  const recorder = new Recorder(classes, secrets);
  const passed = probes.filter(({ id }) => first.get(id)!.fault === undefined).reverse();
  return passed.concat(passed.flatMap((probe) => {
    const { id, test, test: { openings } } = probe;
    const { sighting } = first.get(id)!;
    if (!openings) return [];
    const [verdict] = judge({ ...test, openings }, { sighting, disturbed: [] }, recorder, source);
    if (!verdict || verdict.test.todo !== undefined) return [];
    const twins = SOURCES.filter((name) => at(sighting, "reads", name))
      .map((name) => ({ ...probe, id: `${id} ${name}`, disturbs: name }));
    const repeats = verdict.recorded + verdict.corrected > 0;
    return [...repeats ? [{ ...probe, id: `${id} again` }] : [], ...twins];
  }));
}

function probePlan({ plan, probePath: module }: Candidacy, probes: readonly Probe[]): SpecPlan {
  const subjects = plan.subjects.map((subject, index) => ({
    ...subject,
    tests: probes.filter((probe) => probe.subject === index).map(({ id, test, disturbs }) =>
      probeOf(subject, test, { id, module, still: disturbs ? DISTURBED[disturbs] : STILL })
    ),
  }));
  const running = subjects.filter(({ tests }) => tests.length > 0);
  return { ...plan, subjects: probes[0].subject > 0 ? running.reverse() : running };
}
