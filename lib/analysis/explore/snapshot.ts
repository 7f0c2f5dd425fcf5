import type { Run } from "../interpreter/run.ts";
import type { Slot } from "../interpreter/slot.ts";
import { spyCalls } from "../interpreter/spy.ts";
import { heldSources } from "../models/language/still_sources.ts";
import { injectorOf } from "../models/libraries/angular.ts";
import { isolation, replacements } from "../models/outside.ts";
import type { Observed, Sample } from "../test_values.ts";
import type { Call, Entry, Sequel, Step, Trace } from "../trace.ts";
import type { Chosen } from "./chooser.ts";
import { effective, labelsOf } from "./contrast.ts";
import { exchangeOf } from "./exchanges.ts";
import { FINDING } from "./run_findings.ts";
import { observe } from "./observe.ts";
import { sampleOf } from "./sample.ts";
import type { Scenario } from "./scenario.ts";

/** An attempt as plain data, which holds nothing of the compiler. */
export function snapshot(chosen: Chosen): Trace {
  const { scenario, flips, dead, conditions, worth } = chosen;
  const { telling = new Set(), repeats = new Set() } = chosen;
  const { run, watch } = scenario;
  const isWanted = (name: string, unchanged = false): boolean =>
    telling.has(name) || !(unchanged || repeats.has(name));
  const sample = (slot: Slot): Sample => sampleOf(run, slot);
  const roots = (kind: string): [string, Sample][] =>
    [...dead ? [] : run.slots.values()]
      .filter(({ origin: { parent, name, key } }) => !parent && name && key.startsWith(`${kind}:`))
      .map((slot) => [slot.origin.key.slice(kind.length + 1), sample(slot)]);
  const inputs = new Map<string, Sample>();
  const steps = scenario.steps.flatMap((step): Step[] => {
    if (step.kind === "input") return inputs.set(step.field.name, sample(step.slot)) && [];
    if (step.kind === "exchange") {
      return [{ kind: step.kind, exchange: exchangeOf(run, step.taken) }];
    }
    if (step.kind === "resetForm" || step.kind === "perform") return [step];
    if (!("field" in step || "slots" in step || "args" in step)) {
      return [step];
    }
    if (step.kind === "patchState") {
      return [{
        kind: step.kind,
        via: step.via,
        double: step.double,
        args: step.slots.map(sample),
      }];
    }
    if (step.kind === "call") return [{ ...step, args: step.args.map(sample) }];
    if (step.kind === "fillForm") return [{ ...step, values: observe(run, step.values) }];
    return [{ kind: step.kind, field: step.field, sample: sample(step.slot) }];
  });
  const calls = dead ? [] : callsOf(run, telling);
  const touched = new Set(spyCalls(run).map(({ slot }) => slot.origin.key));
  const labelOf = (name: string): string =>
    calls.find(({ key }) => FINDING.call(key) === name)?.label ?? name.replace(/^\w+ /, "");
  return {
    conditions: conditions ?? labelsOf(chosen),
    choices: effective(chosen).map(({ label, aside }) => label || aside || "").filter((words) =>
      words
    ),
    worth,
    varied: !!scenario.sequel || !!scenario.entry || flips.some(({ variation }) => variation),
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
    held: dead ? {} : { ...heldSources(run) },
    steps,
    args: scenario.args.map(sample),
    resultArgs: scenario.resultArgs?.map(sample),
    through: scenario.through,
    intercepts: scenario.intercepts,
    loads: scenario.loads,
    strict: run.premises.strictNulls,
    injects: injectorOf(run).injectsLate,
    awaits: scenario.awaits,
    awaitsLate: scenario.awaitsLate,
    subscribes: scenario.listener !== undefined,
    settles: scenario.settles,
    advance: scenario.advance,
    entry: entryOf(scenario),
    sequel: sequelOf(scenario, telling.has(FINDING.answer)),
    exchanges: (dead ? [] : scenario.exchanges).map((taken, index) => (
      { ...exchangeOf(run, taken), repeated: !isWanted(FINDING.request(index)) }
    )),
    strays: !dead && scenario.backend.strays,
    firing: scenario.viewing?.firing,
    sights: chosen.sights ??
      [...dead ? [] : scenario.viewing?.sights.values() ?? []].flatMap((sight) => sight ?? []),
    calls: calls.filter(({ key }) => isWanted(FINDING.call(key))),
    possible: dead ? [] : possibleCalls(run, calls),
    omitted: [...telling].filter((name) => name.startsWith(FINDING.call("")))
      .map((name) => name.slice(FINDING.call("").length)).filter((key) => !touched.has(key)),
    repeats: [...repeats].map(labelOf),
    touched,
    changes: dead ? [] : watch!.changes(({ label, unchanged }) =>
      // That a form holds what the test has entered is not the subject's doing.
      isWanted(FINDING.state(label), unchanged || label === scenario.entry?.field.name)
    ),
    emissions: dead
      ? []
      : watch!.emissions().filter(({ field, made, unchanged }) =>
        made || isWanted(FINDING.emission(field.name), unchanged)
      ),
    unsubscribed: dead ? [] : scenario.watch!.unsubscribed(),
    outcome: dead ? { kind: "unarrangeable", reason: dead } : scenario.outcome(),
    isolation: dead ? [] : [...isolation(run)],
  };
}

function callsOf(run: Run, telling: ReadonlySet<string>): Call[] {
  // What tearing the subject down may call comes after the test has looked.
  const calls = spyCalls(run).slice(0, spyCalls(run).findLastIndex(({ acting }) => acting) + 1);
  return calls.filter(({ certain, acting }) => certain && acting).map(
    ({ slot, args, commands, logs }) => {
      const all = calls.filter((other) => other.slot === slot);
      return {
        key: slot.origin.key,
        label: slot.origin.label,
        args: args.map((arg) => observe(run, arg)).map((arg) => logs ? unworded(arg) : arg),
        commands,
        logs,
        telling: telling.has(FINDING.call(slot.origin.key)),
        calledBefore: all.some(({ acting }) => !acting),
        times: all.every(({ certain }) => certain) ? all.length : undefined,
      };
    },
  );
}

function possibleCalls(run: Run, sure: readonly Call[]): Trace["possible"] {
  const origins = spyCalls(run).filter(({ acting, logs }) => acting && !logs)
    .map(({ slot }) => slot.origin);
  return [...new Set(origins)].filter(({ key }) => !sure.some((call) => call.key === key))
    .map(({ key, label }) => ({ key, label }));
}

function unworded(logged: Observed): Observed {
  const isText = logged.kind === "primitive"
    ? typeof logged.value === "string"
    : "spelling" in logged;
  return isText ? { kind: "unknown", present: true, instanceOf: "String" } : logged;
}

function entryOf({ run, entry }: Scenario): Entry | undefined {
  if (!entry) return undefined;
  const { slot, ...place } = entry;
  return { ...place, sample: sampleOf(run, slot) };
}

function sequelOf({ run, sequel }: Scenario, tells: boolean): Sequel | undefined {
  if (!sequel) return undefined;
  const { pick, args, calls, awaits, settles, listener } = sequel;
  return {
    target: pick.kind === "asks" ? pick.member : pick.handed,
    args: calls ? args.map((slot) => sampleOf(run, slot)) : undefined,
    awaits,
    settles,
    subscribes: listener !== undefined,
    answer: tells ? sequel.answer() : undefined,
  };
}
