import type ts from "typescript";
import { flip, type Origin, varied } from "../interpreter/choice.ts";
import type { Run } from "../interpreter/run.ts";
import { type Slot, slotFor } from "../interpreter/slot.ts";
import { shapeOf } from "../shape.ts";

/** One sample for each parameter that has no default. */
export function argumentSamples(
  run: Run,
  member: string,
  signature: ts.Signature | undefined,
): Slot[] {
  const origins = (signature?.parameters ?? []).map(
    (symbol, index): Origin & { omitted: boolean } => {
      const node = symbol.valueDeclaration as ts.ParameterDeclaration | undefined;
      const declared = run.checker.getTypeOfSymbol(symbol);
      const [variant] = shapeOf(run.checker, declared).variants;
      const type = node?.dotDotDotToken
        ? variant?.kind === "array" ? variant.element : undefined
        : declared;
      const name = /^__\d+$/.test(symbol.name) ? "options" : symbol.name.replace(/^[_$]+(?=.)/, "");
      const key = `arg:${member}:${index}`;
      const omitted = !!node?.initializer && !run.choices.has(key);
      return { key, name, label: name, type, omitted };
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
