import type { TypeText } from "../analysis/reference.ts";
import type { Dependency } from "../analysis/subject.ts";
import type { Sample } from "../analysis/test_values.ts";
import type { Trace } from "../analysis/trace.ts";
import { fingerprint } from "../fingerprint.ts";
import type { Code } from "./code.ts";
import type { Draft } from "./drafts.ts";
import { helper, imported, memberType } from "./make_code.ts";
import { mergeSamples } from "./merge_samples.ts";
import type { Recipe } from "./recipes/recipe.ts";
import { type SampleWriter, someSample } from "./sample_code.ts";
import type { Arrangement, Double } from "./spec_plan.ts";

/** What is arranged in one go: a member of a spied double, all of another, or an input. */
export interface Unit {
  readonly id: string;
  readonly sample: Sample;
  readonly double?: string;
  readonly member?: string;
  /** Whether the double's type lacks the member. */
  readonly extra?: boolean;
}

export function unitsOf({ doubles, inputs }: Trace): Unit[] {
  const ofDoubles = [...doubles].flatMap(([double, root]): Unit[] => {
    if (root.kind !== "object" || !root.spied) return [{ id: root.key, sample: root, double }];
    return root.entries.map(([member, sample]) => (
      { id: `${root.key}/${member}`, sample, double, member, extra: root.extras.includes(member) }
    ));
  });
  return [
    ...ofDoubles,
    ...[...inputs].map(([member, sample]) => ({ id: sample.key, sample, member })),
  ];
}

/** Splits what the tests need into what `setup()` gives them all and what each arranges itself. */
export class Defaults {
  readonly #units = new Map<string, Unit>();
  readonly #own = new Map<Draft, Unit[]>();
  readonly #early: ReadonlySet<string>;

  /** Every test builds the subject, so what construction needs is a default whatever it is. */
  constructor(
    construction: Trace | undefined,
    drafts: readonly Draft[],
    isShared: (unit: Unit) => boolean,
  ) {
    for (const unit of construction ? unitsOf(construction) : []) this.#units.set(unit.id, unit);
    this.#early = new Set(this.#units.keys());
    const quoted = new Set(drafts.flatMap(({ names }) => [...names.quoted]));
    for (const draft of drafts) {
      this.#own.set(
        draft,
        unitsOf(draft.trace).filter((unit) => {
          const named = someSample(unit.sample, ({ key }) => draft.names.locals.has(key));
          if (named || unit.extra || !isShared(unit)) return true;
          const known = this.#units.get(unit.id)?.sample;
          // A test that may be dropped leaves no trace in the defaults.
          if (draft.spare) return !known || !covers(known, unit.sample, quoted);
          if (!known && someSample(unit.sample, ({ picked }) => picked)) return true;
          const sample = known ? mergeSamples(known, unit.sample, quoted) : unit.sample;
          if (sample) this.#units.set(unit.id, { ...unit, sample });
          return !sample;
        }),
      );
    }
  }

  all(): Unit[] {
    return [...this.#units.values()];
  }

  /** Whether the constructor takes it. All of a plain value is handed over, whether used or not. */
  isNeededToBuild({ id, double, member }: Unit): boolean {
    return double !== undefined && (member === undefined || this.#early.has(id));
  }

  own(draft: Draft): readonly Unit[] {
    return this.#own.get(draft) ?? [];
  }

  /** The defaults that a test relies on. */
  shared(draft: Draft): Unit[] {
    const own = new Set(this.own(draft).map(({ id }) => id));
    return unitsOf(draft.trace).filter(({ id }) => !own.has(id)).map(({ id }) =>
      this.#units.get(id)!
    );
  }
}

function covers(known: Sample, wanted: Sample, quoted: ReadonlySet<string>): boolean {
  return fingerprint(mergeSamples(known, wanted, quoted)) === fingerprint(known);
}

/** Turns the dependencies of one subject into doubles, and units into arrangements of them. */
export class Doubles {
  constructor(
    readonly dependencies: readonly Dependency[],
    readonly recipeOf: (dependency: Dependency) => Recipe | undefined,
  ) {}

  /** `overrides` is whether it goes among the overrides of `autoSpy`, which take partial values. */
  arrangement(
    { sample, double, member, extra }: Unit,
    writer: SampleWriter,
    overrides = false,
  ): Arrangement[] {
    const dependency = this.dependencies.find(({ outline }) => outline.name === double);
    if (!dependency || double === undefined) return [];
    if (member === undefined) {
      const recipe = this.recipeOf(dependency);
      if (recipe && recipe.as === "real") return [];
      const value = writer.code(sample);
      return [{
        double,
        kind: "whole",
        value: recipe?.wrap?.(value) ?? value,
        type: this.#typeOf(dependency, sample),
      }];
    }
    const owner = dependency.type ?? (dependency.class && [dependency.class]);
    const nameable = owner && !extra && !dependency.open;
    const indexed: TypeText | undefined = nameable ? memberType(owner, member) : undefined;
    if (sample.kind === "function" && !extra) {
      const behaviour = writer.behaviour(sample, { kind: "double", name: double });
      const type = indexed && sample.simple && sample.reachable
        ? ["ReturnType<", ...indexed, ">"]
        : undefined;
      return behaviour ? [{ double, kind: "method", member, behaviour, type }] : [];
    }
    // A plain signal stands in for a child's input, which only a partial type allows.
    const exact = !sample.type?.some((part) =>
      typeof part === "object" && /^(Input|Model)Signal/.test(part.name)
    );
    const value = writer.code(sample, overrides || !exact ? "partial" : "whole");
    return [{
      double,
      kind: "property",
      member,
      value,
      type: exact && !overrides ? indexed : undefined,
    }];
  }

  /** `varied` holds the doubles that some test arranges differently. */
  plan(defaults: readonly Unit[], writer: SampleWriter, varied: ReadonlySet<string>): Double[] {
    return this.dependencies.map((dependency): Double => {
      const { outline } = dependency;
      const token = outline.token && imported(outline.token);
      const ofElement = dependency.ofElement && imported(dependency.ofElement);
      const { attribute } = dependency;
      const base = { name: outline.name, dependency: outline, token, ofElement, attribute };
      const recipe = this.recipeOf(dependency);
      if (recipe?.as === "real") {
        return {
          ...base,
          defaults: [],
          creation: recipe.create ? { kind: "value", value: recipe.create } : { kind: "injected" },
        };
      }
      const units = defaults.filter(({ double, extra }) => double === outline.name && !extra);
      const arranged = units.flatMap((unit) => this.arrangement(unit, writer, true));
      if (!dependency.spied || recipe?.as === "stream") {
        const [whole] = arranged;
        const value: Code = whole?.kind === "whole" ? whole.value : helper("stub", []);
        const obvious = value.kind === "literal" && typeof value.value !== "object" &&
            dependency.type?.length === 1 &&
            dependency.type[0] === typeof value.value ||
          !dependency.type && !varied.has(outline.name) && !recipe;
        return {
          ...base,
          defaults: [],
          creation: {
            kind: "value",
            value,
            type: obvious ? undefined : whole?.type ?? dependency.type,
          },
        };
      }
      return {
        ...base,
        creation: {
          kind: "spy",
          class: dependency.class && imported(dependency.class),
          type: dependency.type,
          generic: dependency.open,
        },
        defaults: arranged,
      };
    });
  }

  #typeOf(dependency: Dependency, sample: Sample): TypeText | undefined {
    if (this.recipeOf(dependency)?.as === "stream") return dependency.class && [dependency.class];
    return dependency.type ?? (sample.kind === "primitive" ? sample.type : ["unknown"]);
  }
}
