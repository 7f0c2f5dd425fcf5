import type ts from "typescript";
import { parametersOf } from "../formal_parameters.ts";
import { flip, type Origin, varied } from "../interpreter/choice.ts";
import type { Run } from "../interpreter/run.ts";
import { type Slot, slotFor } from "../interpreter/slot.ts";
import type { Value } from "../interpreter/value.ts";
import { entryType } from "../shape.ts";

/** One sample for each parameter that has no default. A `callee` may know its own. */
export function argumentSamples(
  run: Run,
  member: string,
  signature: ts.Signature | undefined,
  callee?: Value,
): Slot[] {
  const own = callee?.kind === "function" ? callee.parameters : undefined;
  const origins = (own ?? parametersOf(run.checker, signature)).map(
    ({ name, type, defaulted }, index): Origin & { omitted: boolean } => {
      const key = `arg:${member}:${index}`;
      return { key, name, label: name, type, omitted: !!defaulted && !run.choices.has(key) };
    },
  );
  const count = origins.findLastIndex(({ omitted }) => !omitted) + 1;
  run.offer(
    origins.slice(count, count + 1).map((origin) =>
      varied(flip(origin, { kind: "present" }, "is given"))
    ),
  );
  const slots: Slot[] = [];
  for (const origin of origins.slice(0, count)) {
    const pick = run.choices.get(origin.key);
    slots.push(slotFor(run, pick?.kind === "same" ? pick.origin : correlated(run, origin, slots)));
  }
  return slots;
}

/** In `(key: K, data: Events[K])`, the sample of the key decides the type of the data. */
function correlated({ checker }: Run, origin: Origin, earlier: readonly Slot[]): Origin {
  const index = origin.type && (origin.type as ts.IndexedAccessType).indexType;
  const key = index && earlier.find((slot) => slot.origin.type === index)?.value;
  const type = key?.kind === "primitive" && entryType(checker, origin.type!, key.value);
  return type ? { ...origin, type, key: `${origin.key}:${key.value}` } : origin;
}
