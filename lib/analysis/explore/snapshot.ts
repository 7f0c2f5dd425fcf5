import { queueOf } from "../interpreter/promise_queue.ts";
import type { Run } from "../interpreter/run.ts";
import type { Slot } from "../interpreter/slot.ts";
import { spyCalls } from "../interpreter/spy.ts";
import { injectorOf } from "../models/libraries/angular.ts";
import { isolation, replacements } from "../models/outside.ts";
import type { Call, Outcome, Sample, Step, Trace } from "../subject.ts";
import type { Attempt } from "./explore.ts";
import { isMisfit } from "./misfit.ts";
import { observe } from "./observe.ts";
import { sampleOf } from "./sample.ts";
import type { Scenario } from "./scenario.ts";

/** An attempt as plain data, which holds nothing of the compiler. */
export function snapshot({ scenario, flips, dead, conditions }: Attempt): Trace {
  const { run } = scenario;
  const sample = (slot: Slot): Sample => sampleOf(run, slot);
  const roots = (kind: string): [string, Sample][] =>
    [...dead ? [] : run.slots.values()]
      .filter(({ origin: { parent, name, key } }) => !parent && name && key.startsWith(`${kind}:`))
      .map((slot) => [slot.origin.key.slice(kind.length + 1), sample(slot)]);
  const inputs = new Map<string, Sample>();
  const steps = scenario.steps.flatMap((step): Step[] => {
    if (step.kind === "input") return inputs.set(step.field.name, sample(step.slot)) && [];
    if (step.kind === "settle") return [step];
    if (step.kind === "call") return [{ ...step, args: step.args.map(sample) }];
    if (step.kind === "fillForm") return [{ ...step, values: observe(run, step.values) }];
    return [{ kind: step.kind, field: step.field, sample: sample(step.slot) }];
  });
  return {
    conditions: conditions ?? flips.map(({ label }) => label).filter((label) => label !== ""),
    doubles: new Map(roots("double")),
    inputs,
    globals: roots("global").map(([path, sample]) => {
      const { owner, ...how } = replacements(run).get(sample.key)!;
      return { ...how, path, sample, owner: owner && run.premises.naming.ofName(owner) };
    }),
    stored: roots("stored").map(([name, sample]) => {
      const [storage, ...item] = name.split(":");
      return { storage, item: item.join(":"), sample };
    }),
    steps,
    args: scenario.args.map(sample),
    resultArgs: scenario.resultArgs?.map(sample),
    strict: run.premises.strictNulls,
    injects: injectorOf(run).injectsLate,
    awaits: scenario.awaits,
    awaitsLate: scenario.awaitsLate,
    subscribes: scenario.listener !== undefined,
    settles: queueOf(run).floating,
    advance: scenario.advance,
    calls: dead ? [] : callsOf(run),
    touched: new Set(spyCalls(run).map(({ slot }) => slot.origin.key)),
    changes: dead ? [] : scenario.watch!.changes(),
    emissions: dead ? [] : scenario.watch!.emissions(),
    unsubscribed: dead ? [] : scenario.watch!.unsubscribed(),
    outcome: dead ? { kind: "unarrangeable", reason: dead } : outcomeOf(scenario),
    isolation: dead ? [] : [...isolation(run)],
  };
}

function callsOf(run: Run): Call[] {
  return spyCalls(run).filter(({ certain, acting }) => certain && acting).map(
    ({ slot, args, commands }) => {
      const all = spyCalls(run).filter((other) => other.slot === slot);
      return {
        key: slot.origin.key,
        label: slot.origin.label,
        args: args.map((arg) => observe(run, arg)),
        commands,
        calledBefore: all.some(({ acting }) => !acting),
        times: all.every(({ certain }) => certain) ? all.length : undefined,
      };
    },
  );
}

function outcomeOf({ run, error, listener, result, resultType, shown }: Scenario): Outcome {
  if (run.flow.mayHaveThrown || listener?.mayFail) return { kind: "unsure", risk: run.flow.risk };
  if (shown) return { kind: "renders", ...shown };
  const failure = error ?? listener?.failure;
  if (failure) return { kind: "throws", error: observe(run, failure) };
  return listener
    ? { kind: "emits", ...listener.emissions() }
    : { kind: "returns", value: observe(run, result), misfit: isMisfit(run, result, resultType) };
}
