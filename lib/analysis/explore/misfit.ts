import type ts from "typescript";
import type { Run } from "../interpreter/run.ts";
import { isNullish, type Value } from "../interpreter/value.ts";
import { holds, isOpaque, isUntyped, shapeOf } from "../shape.ts";

/** Whether a value has come, by way of `any` or a cast, to a place whose type would refuse it. */
export function isMisfit(run: Run, value: Value, type: ts.Type | undefined, depth = 0): boolean {
  const { checker } = run;
  if (isNullish(value) || depth > 4) return false;
  if (isUntyped(checker, type)) return isOpaque(type);
  const { variants } = shapeOf(checker, type);
  if (value.kind === "primitive") {
    return !variants.some((each) => holds(each, value.value) && !isOpaque(each.type));
  }
  const slot = run.slotOf(value);
  if (slot) {
    const { key, parent, type: declared } = slot.origin;
    // A test names a part of an argument or a double by its path, which has the declared type.
    const byPath = parent && !key.includes("(") && !isUntyped(checker, declared);
    const own = byPath ? declared : slot.variant.type;
    return !own ||
      !checker.isTypeAssignableTo(own, checker.getBaseConstraintOfType(type!) ?? type!);
  }
  if (value.kind === "object") {
    return !variants.some(({ kind }) => kind === "object" || kind === "built");
  }
  if (value.kind !== "array") return false;
  return !variants.some((variant) => {
    if (variant.kind !== "array" && variant.kind !== "tuple") return false;
    return !value.items.some((item, at) =>
      isMisfit(run, item, "elements" in variant ? variant.elements[at] : variant.element, depth + 1)
    );
  });
}
