import type ts from "typescript";
import { parametersOf } from "../formal_parameters.ts";
import { flip, type Origin, varied } from "../interpreter/choice.ts";
import type { Run } from "../interpreter/run.ts";
import { type Slot, slotFor } from "../interpreter/slot.ts";
import type { Value } from "../interpreter/value.ts";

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
  return origins.slice(0, count).map((origin) => slotFor(run, origin));
}
