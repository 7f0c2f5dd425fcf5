/** Where a spec spells out one type many times, a function supplies what its tests do not read. */
import type { Reference } from "../analysis/reference.ts";
import type { Sample } from "../analysis/test_values.ts";
import { fingerprint } from "../fingerprint.ts";
import { grouped } from "../grouped.ts";
import type { Code, Statement } from "./code.ts";
import { partsOf } from "./code_parts.ts";
import { call, object } from "./make_code.ts";
import type { Sharing } from "./shared_samples.ts";

/** A factory must save at least this many properties, beyond those that it spells itself. */
const MIN_SAVED = 8;

/** A symbol, so that two literals that read alike are alike. */
const MODEL = Symbol("model");

type Literal = Code & {
  readonly kind: "object";
  readonly [MODEL]?: { readonly type: Reference; readonly fillers: ReadonlySet<string> };
};

/** Notes on the literal of a complete sample which type it has, and what only completes it. */
export function modelled(sample: Sample & { readonly kind: "object" }, literal: Code): Code {
  const [type, ...more] = sample.type ?? [];
  if (typeof type !== "object" || more.length > 0 || sample.ofUnion) return literal;
  const fillers = new Set(sample.entries.filter(([, { filler }]) => filler).map(([name]) => name));
  return { ...literal, [MODEL]: { type, fillers } } as Literal;
}

export function withFactories(subjects: readonly Sharing[]): Sharing[] {
  const literals: Literal[] = [];
  for (const subject of subjects) rewritten(subject, (each) => (literals.push(each), each));
  const calls = new Map<Code, (literal: Literal) => Code>();
  for (const [, alike] of grouped(literals, (each) => fingerprint(each[MODEL]!.type))) {
    const defaults = defaultsOf(alike);
    const isSupplied = (
      { [MODEL]: model }: Literal,
      [name, value]: readonly [string, Code],
    ): boolean =>
      model!.fillers.has(name) && fingerprint(value) === fingerprint(defaults?.get(name));
    const saved = alike.flatMap((each) => each.entries.filter((entry) => isSupplied(each, entry)));
    if (!defaults || saved.length - defaults.size < MIN_SAVED) continue;
    const factory: Code = { kind: "factory", type: alike[0][MODEL]!.type, defaults: [...defaults] };
    for (const each of alike.filter((one) => one.entries.some((entry) => isSupplied(one, entry)))) {
      calls.set(each, (literal) => {
        const changes = literal.entries.filter((_, at) => !isSupplied(each, each.entries[at]));
        return call(factory, ...changes.length > 0 ? [object(changes)] : []);
      });
    }
  }
  return calls.size === 0
    ? [...subjects]
    : subjects.map((subject) =>
      rewritten(subject, (original, literal) => calls.get(original)?.(literal) ?? literal)
    );
}

/** A plain value for each property that all the literals have, if there is one. */
function defaultsOf(alike: readonly Literal[]): Map<string, Code> | undefined {
  const isPlain = (value: Code): boolean =>
    partsOf(value).every(({ kind }) =>
      !/^(spy|local|double|subject|arrow|provided)$/.test(`${kind}`)
    );
  const common = alike[0].entries.map(([name]) => name)
    .filter((name) => alike.every(({ entries }) => entries.some(([each]) => each === name)));
  const defaults = common.flatMap((name) => {
    const unread = alike.filter((each) => each[MODEL]!.fillers.has(name));
    const value = [...unread, ...alike].map(({ entries }) => new Map(entries).get(name)!).find(
      isPlain,
    );
    return value ? [[name, value] as const] : [];
  });
  return defaults.length === common.length ? new Map(defaults) : undefined;
}

/** A subject's code with each modelled literal replaced, after those within it. */
function rewritten(
  { samples, plan }: Sharing,
  replace: (original: Literal, literal: Literal) => Code,
): Sharing {
  const visit = <Piece>(piece: Piece): Piece => {
    if (typeof piece !== "object" || piece === null) return piece;
    if (Array.isArray(piece)) return piece.map(visit) as Piece;
    // Imports are known by their references.
    if ("module" in piece) return piece;
    const copy = Object.fromEntries(Object.entries(piece).map(([key, part]) => [key, visit(part)]));
    if (MODEL in piece) return replace(piece as Piece & Literal, copy as Literal) as Piece;
    const made = copy as Statement;
    const isTyped = made.kind === "const" && made.value.kind === "call" &&
      made.value.callee.kind === "factory";
    return (isTyped ? { ...made, type: undefined } : copy) as Piece;
  };
  const tests = plan.tests.map((test) => {
    const { samples, given, inputs, prepare, act } = test;
    return { ...test, ...visit({ samples, given, inputs, prepare, act }) };
  });
  const doubles = plan.doubles.map((double) => ({ ...double, defaults: visit(double.defaults) }));
  const build = { ...plan.build, inputs: visit(plan.build.inputs) };
  return { samples: visit(samples), plan: { ...plan, tests, doubles, build } };
}
