import { fingerprint } from "../../fingerprint.ts";
import { grouped } from "../../grouped.ts";
import { spyCalls } from "../interpreter/spy.ts";
import type { Observed } from "../test_values.ts";
import { askedBy } from "./exchanges.ts";
import { observe } from "./observe.ts";
import type { Scenario } from "./scenario.ts";

/** The names of the things that a test can expect. */
export const FINDING = {
  outcome: "outcome",
  answer: "answer",
  requests: "requests",
  request: (index: number): string => `request ${index}`,
  call: (key: string): string => `call ${key}`,
  state: (label: string): string => `state ${label}`,
  emission: (field: string): string => `emission ${field}`,
} as const;

/** All that a caller or a user could see of one run. Two runs are told apart by their texts. */
export class Findings {
  /** By name, the most telling first. What is not known has no text. */
  readonly texts = new Map<string, string | undefined>();
  /** The names of what the act has left as it was. */
  readonly unchanged = new Set<string>();
  /** Whether the act ends in a known value, emission or error. */
  readonly gives: boolean;
  readonly #touched: ReadonlySet<string>;
  /** The calls of what is a spy even in a test that does not arrange it. */
  readonly #methods = new Set<string>();

  constructor(scenario: Scenario) {
    const { run, watch } = scenario;
    const calls = spyCalls(run);
    this.#touched = new Set(calls.map(({ slot }) => FINDING.call(slot.origin.key)));
    const outcome = scenario.outcome();
    const isVague = outcome.kind === "unsure" ||
      (outcome.kind === "returns" && isUnknown(outcome.value));
    const isVoid = outcome.kind === "returns" && outcome.value.kind === "primitive" &&
      outcome.value.value === undefined;
    this.gives = !isVague && !isVoid;
    this.texts.set(FINDING.outcome, isVague ? undefined : fingerprint(outcome));

    for (const [index, { sent, cancelled }] of scenario.exchanges.entries()) {
      this.texts.set(FINDING.request(index), fingerprint([askedBy(run, sent), cancelled]));
    }
    // The backend's `verify()` expects that there are no others.
    this.texts.set(
      FINDING.requests,
      scenario.backend.strays ? undefined : `${scenario.exchanges.length}`,
    );
    this.unchanged.add(FINDING.requests);
    for (const [site, sight] of scenario.viewing?.sights ?? []) {
      this.texts.set(site, fingerprint(sight));
    }

    const acts = calls.filter(({ acting, logs }) => acting && !logs);
    for (const [key, own] of grouped(acts, ({ slot }) => slot.origin.key)) {
      const lists = own.filter(({ certain }) => certain)
        .map(({ args }) => args.map((arg) => observe(run, arg)));
      this.texts.set(FINDING.call(key), lists.length ? fingerprint(lists) : undefined);
      const { parent, name, optional } = own[0].slot.origin;
      const double = parent && run.slots.get(parent.key);
      if (
        lists.length && double?.spied && !optional && !double.extras.has(name) &&
        own[0].slot.variant.type
      ) {
        this.#methods.add(FINDING.call(key));
      }
    }
    for (const { field, values, exact, unchanged } of watch!.emissions()) {
      const name = FINDING.emission(field.name);
      this.texts.set(name, exact || values.length ? fingerprint(values) : undefined);
      if (unchanged) this.unchanged.add(name);
    }
    for (const { label, value, unchanged } of watch!.states()) {
      this.#add(FINDING.state(label), observe(run, value));
      if (unchanged) this.unchanged.add(FINDING.state(label));
    }
    if (scenario.sequel) this.#add(FINDING.answer, scenario.sequel.answer());
  }

  /** The names of what the act is known to do, besides how it ends. */
  effects(): string[] {
    return [...this.texts.keys()].filter((name) =>
      name !== FINDING.outcome && !this.unchanged.has(name) && this.texts.get(name) !== undefined
    );
  }

  /** Whether a real run could show more than is known here. */
  get hasGaps(): boolean {
    return [...this.texts].some(([name, text]) =>
      !this.unchanged.has(name) && (text?.includes('"unknown"') ?? true)
    );
  }

  /** The names of what is known here, and is otherwise in a mutant's run. */
  refutedBy(mutant: Findings): string[] {
    const differing = [...this.texts]
      .filter(([name, text]) => text !== undefined && text !== mutant.texts.get(name))
      .map(([name]) => name);
    const extraCalls = [...mutant.#methods].filter((name) => !this.#touched.has(name));
    const isChange = (name: string): boolean => !this.unchanged.has(name);
    return [
      ...differing.filter(isChange),
      ...this.texts.get(FINDING.outcome) ? extraCalls : [],
      ...differing.filter((name) => !isChange(name) && mutant.texts.get(name) !== undefined),
    ];
  }

  #add(name: string, value: Observed): void {
    this.texts.set(name, isUnknown(value) ? undefined : fingerprint(value));
  }
}

function isUnknown(value: Observed): boolean {
  return value.kind === "unknown" && !value.spelling;
}
