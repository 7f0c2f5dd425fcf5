import type { Sample } from "../analysis/test_values.ts";
import type { Trace } from "../analysis/trace.ts";
import { variableName } from "../analysis/variable_name.ts";
import type { Code } from "./code.ts";
import { call, fieldOfSubject, local, member } from "./make_code.ts";
import { partsOf } from "./sample_code.ts";

interface Position {
  readonly sample: Sample;
  readonly parent?: Position;
  /** The dependency that it is, or is within. */
  readonly double?: string;
}

/** What a double returns is named after its type, since the method's name is often a verb. */
export function nounFor({ kind, name, type = [], key }: Sample): string {
  const isResult = /\)(\/value)?$|^response:[^/]*\/value$/.test(key);
  if (kind !== "object" && !(kind === "array" && isResult)) return name;
  const [first] = type;
  const typeName = typeof first === "object"
    ? first.name
    : /^(\w+\.)*([A-Z]\w*)$/.exec(first ?? "")?.[2];
  if (!typeName) {
    // The method's own spy has its name.
    if (isResult && /^(save|create|update|delete|remove)$/.test(name)) return `${name}d`;
    return isResult && /^(get|post|put|patch|delete|select|pipe|find)$/.test(name) ? "data" : name;
  }
  const noun = variableName(typeName.replace(/^I(?=[A-Z][a-z])/, ""));
  return kind === "array" && type.at(-1) === "[]"
    ? noun.replace(/(?<![aeiou])y$/, "ie").replace(/s$/, "se") + "s"
    : noun;
}

const ROLES: readonly (readonly [RegExp, string])[] = [
  [/\/(save|add|put|post|insert|store)\w*\([^/]*(\/value)?$/, "saved"],
  [/\/create\w*\([^/]*(\/value)?$/, "created"],
  [/\/(update|patch|edit)\w*\([^/]*(\/value)?$/, "updated"],
  [/\/(delete|remove)\w*\([^/]*(\/value)?$/, "removed"],
  [/\/(find|get|load|fetch|query|search)\w*\([^/]*(\/value)?$/, "found"],
  [/\)(\/value)?$|^response:[^/]*\/value$/, "returned"],
  [/^(field|state):[^/]*$/, "current"],
  [/\/value$/, "emitted"],
];

/** A word for the part that a sample plays. */
function roleOf(key: string): string | undefined {
  return ROLES.find(([pattern]) => pattern.test(key))?.[1];
}

/** How one test can name the samples of its trace. A sample that has no path gets a variable. */
export class SampleNames {
  /** By the key of the sample, in the order of first use. */
  readonly locals = new Map<string, string>();
  /** The keys of the samples whose values the test spells out in what it expects. */
  readonly quoted = new Set<string>();
  readonly #positions = new Map<string, Position>();
  readonly #shared = new Set<string>();
  readonly #taken = new Set<string>();

  constructor(readonly trace: Trace) {
    const add = (sample: Sample, parent?: Position, double = parent?.double): void => {
      const position = { sample, parent, double };
      // An argument that is also an item of a list is named as the argument.
      if (parent && /^arg:[^/]*$/.test(sample.key) && !sample.key.includes("(")) {
        return void this.#shared.add(sample.key);
      }
      this.#positions.set(sample.key, position);
      for (const part of partsOf(sample)) add(part, position);
    };
    for (const [name, sample] of trace.doubles) add(sample, undefined, name);
    const inSteps = trace.steps.flatMap((step) =>
      "args" in step ? step.args : "sample" in step ? [step.sample] : []
    );
    const responses = [
      ...trace.steps.flatMap((step) => "exchange" in step ? step.exchange : []),
      ...trace.exchanges,
    ]
      .flatMap(({ reply }) => reply?.body ?? []);
    const others = [...trace.globals, ...trace.stored].map(({ sample }) => sample);
    for (
      const sample of [
        ...trace.args,
        ...trace.resultArgs ?? [],
        ...trace.sequel?.args ?? [],
        ...trace.entry ? [trace.entry.sample] : [],
        ...trace.inputs.values(),
        ...inSteps,
        ...responses,
        ...others,
      ]
    ) {
      add(sample);
    }
    for (const { key, kind } of trace.args) {
      if (kind !== "primitive" && inSteps.some((each) => each.key === key)) this.#shared.add(key);
    }
    for (const key of this.#shared) this.reach(key);
    // By its path, a spy would have the type of what it stands for, whose arguments cannot be called.
    const { target } = trace.sequel ?? {};
    if (typeof target === "object" && "spy" in target && !this.isMethodOfDouble(target.spy)) {
      this.locals.set(target.spy, this.claim(this.sample(target.spy)!.name));
    }
  }

  sample(key: string): Sample | undefined {
    return this.#positions.get(key)?.sample;
  }

  /** The samples that have a variable, each after those that it holds. */
  declared(): Sample[] {
    const depth = (position?: Position): number => position ? 1 + depth(position.parent) : 0;
    const rank = (position: Position): number =>
      depth(position) + (this.#shared.has(position.sample.key.split("/")[0]) ? 100 : 0);
    return [...this.locals.keys()].map((key) => this.#positions.get(key)!)
      .sort((a, b) => rank(b) - rank(a)).map(({ sample }) => sample);
  }

  /** A name for a variable that no other of this test has. `role` sets it apart from a namesake. */
  claim(wanted: string, role = "second"): string {
    const base = variableName(wanted)
      .replace(/[^\p{L}\d_$]+(.?)/gu, (_, next: string) => next.toUpperCase())
      .replace(/^(?!\p{L})/u, "value");
    let name = [role, "second", "third", "fourth"]
      .map((word) => `${word}${base[0].toUpperCase()}${base.slice(1)}`)
      .reduce((best, next) => this.#taken.has(best) ? next : best, base);
    for (let count = 2; this.#taken.has(name); count++) name = `${base}${count}`;
    this.#taken.add(name);
    return name;
  }

  /** Whether it is a method of a double, and so a spy in any case. */
  isMethodOfDouble(key: string): boolean {
    const parent = this.#positions.get(key)?.parent;
    return !!parent && !parent.parent && parent.sample.kind === "object" &&
      parent.sample.spied === true;
  }

  /** An expression for a sample, giving it a variable if need be. `usable` asks for its own type. */
  reach(key: string, usable = false): Code | undefined {
    const position = this.#positions.get(key);
    if (!position) return undefined;
    const { sample } = position;
    if (sample.kind === "live") return this.#holder(sample);
    const isSubject = sample.kind === "stream" && sample.form === "subject" && usable;
    const path = isSubject && !this.locals.has(key) ? undefined : this.path(key, usable);
    if (path) return path;
    const untyped = sample.kind === "object" &&
      (sample.fit === "untyped" || sample.fit === "error");
    const nameable = !position.parent || sample.kind === "function" || untyped || isSubject ||
      (sample.type && ["object", "array", "built", "signal", "real"].includes(sample.kind));
    if (!nameable || sample.filler) return undefined;
    this.locals.set(
      key,
      this.claim(
        position.parent || key.startsWith("response:") ? nounFor(sample) : sample.name,
        roleOf(key),
      ),
    );
    return local(this.locals.get(key)!);
  }

  /** An expression for a sample that needs no new variable. */
  path(key: string, usable = false): Code | undefined {
    const position = this.#positions.get(key);
    if (!position) return undefined;
    const { sample, parent, double } = position;
    if (this.locals.has(key)) return local(this.locals.get(key)!);
    if (!parent) {
      // The variable of a plain value has its declared type, which may be a union.
      const isNarrower = usable && !sample.reachable && !(sample.kind === "object" && sample.spied);
      return double === undefined || isNarrower ? undefined : { kind: "double", name: double };
    }
    const typed = this.isMethodOfDouble(key) && sample.kind === "function";
    // Jasmine checks the arguments of a function that is not known as a spy against one overload.
    if (
      !typed &&
      ((usable && !sample.reachable) ||
        (sample.kind === "function" && !(sample.simple && sample.reachable)))
    ) return undefined;
    const owner = parent.sample;
    const index = partsOf(owner).indexOf(sample);
    if (owner.kind === "array" && !usable) return this.#within(parent, index);
    if (
      owner.kind !== "object" || owner.instance || (owner.fit === "untyped" && !owner.spied) ||
      owner.extras.includes(owner.entries[index][0])
    ) return undefined;
    // A dictionary's keys may need brackets, and its values a check.
    return sample.indexed ? undefined : this.#within(parent, owner.entries[index][0]);
  }

  /** What needs the testing module has no variable, which would come before that. */
  #holder(sample: Sample): Code | undefined {
    const step = this.trace.steps.find((each) => "sample" in each && each.sample === sample);
    if (!step || !("sample" in step)) return undefined;
    const field = fieldOfSubject(step.field);
    return step.kind.endsWith("Signal") ? call(field) : field;
  }

  #within(parent: Position, name: string | number): Code | undefined {
    const isArgument = !parent.parent && parent.sample.key.startsWith("arg:");
    const owner = isArgument ? this.reach(parent.sample.key) : this.path(parent.sample.key, true);
    return owner && member(owner, name);
  }
}
