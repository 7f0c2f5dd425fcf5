import { fingerprint } from "../fingerprint.ts";
import { grouped } from "../grouped.ts";
import type { Code, Statement } from "./code.ts";
import { partsOf } from "./code_parts.ts";
import type { SubjectPlan, Test } from "./spec_plan.ts";

type Declaration = Statement & { readonly kind: "const" };

export interface Sharing {
  /** The samples that several tests use, for the top of their `describe`. */
  readonly samples: readonly Declaration[];
  readonly plan: SubjectPlan;
}

/** Takes out of a subject's tests the samples that several of them declare alike. */
export function withSharedSamples(plan: SubjectPlan): Sharing {
  const all = plan.tests.flatMap(({ samples, prepare, act }) => [...samples, ...prepare, ...act])
    .filter((each) => each.kind === "const");
  const samples: Declaration[] = [];
  const renamed = new Map<Statement, string>();
  const names = new Set([...all.map(({ name }) => name), ...plan.doubles.map(({ name }) => name)]);
  for (const [name, namesakes] of grouped(all, (each) => each.name)) {
    const [alike = []] = grouped(namesakes.filter(isShareable), fingerprint)
      .map(([, group]) => group).sort((a, b) => b.length - a.length);
    if (alike.length < 2) continue;
    // A variable of a test must not hide the shared one.
    const variants = namesakes.filter((each) => !alike.includes(each))
      .map((each) => [each, name + difference(each.value, alike[0].value)] as const);
    if (variants.some(([, wanted]) => names.has(wanted))) continue;
    samples.push(alike[0]);
    for (const [each, wanted] of variants) renamed.set(each, wanted);
  }
  const shared = new Set(samples.map(fingerprint));
  const tests = plan.tests.map((test): Test => {
    const own = [...test.samples, ...test.prepare, ...test.act].filter((each) => renamed.has(each));
    const pairs = own.map((each) => [(each as Declaration).name, renamed.get(each)!] as const);
    const rest = {
      ...test,
      samples: test.samples.filter((each) => !shared.has(fingerprint(each))),
    };
    return pairs.length > 0 ? withNames(rest, new Map(pairs)) : rest;
  });
  return { samples, plan: { ...plan, tests } };
}

/** Plain data that no test changes, and that needs nothing of a test. */
function isShareable({ constant, value }: Declaration): boolean {
  return !!constant &&
    partsOf(value).every(({ kind, name }) =>
      kind === "helper"
        ? name === "stub"
        : !/^(spy|local|double|subject|new|arrow)$/.test(`${kind}`)
    );
}

/** Such as `WithoutId`; or nothing, if no one property sets a variant apart. */
function difference(variant: Code, usual: Code): string {
  const entriesOf = (code: Code): Map<string, Code> | undefined =>
    code.kind === "object"
      ? new Map(code.entries)
      : code.kind === "call" && code.callee.kind === "helper"
      ? entriesOf(code.args[0] ?? { kind: "object", entries: [] })
      : undefined;
  const [own, others] = [entriesOf(variant), entriesOf(usual)];
  if (!own || !others) return "";
  const key = [...own.keys(), ...others.keys()].find((each) =>
    /^[a-z]\w*$/.test(each) && fingerprint(own.get(each)) !== fingerprint(others.get(each))
  );
  if (key === undefined) return "";
  const value = own.get(key);
  const lacks = !value || (value.kind === "literal" && (value.value ?? "") === "");
  const word = key[0].toUpperCase() + key.slice(1);
  return lacks ? `Without${word}` : `With${others.has(key) ? "Other" : ""}${word}`;
}

function withNames<Piece>(piece: Piece, names: ReadonlyMap<string, string>): Piece {
  if (typeof piece !== "object" || piece === null) return piece;
  if (Array.isArray(piece)) return piece.map((item) => withNames(item, names)) as Piece;
  const isVariable = "kind" in piece && (piece.kind === "local" || piece.kind === "const");
  const renamed = Object.entries(piece).map((
    [key, part],
  ) => [key, isVariable && key === "name" ? names.get(part) ?? part : withNames(part, names)]);
  return { ...piece, ...Object.fromEntries(renamed) };
}
