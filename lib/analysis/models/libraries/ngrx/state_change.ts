import { get } from "../../../interpreter/access.ts";
import { shapeAt } from "../../../interpreter/hints.ts";
import type { Run } from "../../../interpreter/run.ts";
import { same, type Value } from "../../../interpreter/value.ts";

/** A sample that already holds what its changed copy sets would hide that the change is gone. */
export function expectChange(run: Run, sample: Value, next: Value): void {
  if (!run.slotOf(sample) || next === sample || next.kind !== "object") return;
  for (const [name, value] of next.props) {
    if (value.kind !== "primitive") continue;
    // A part that is read gets a value of its own.
    const old = get(run, sample, name);
    const origin = same(old, value) && old.origin !== value.origin && run.choosable(old);
    const other = origin && shapeAt(run, origin).variants
      .find((each) => each.kind === "literal" && each.value !== value.value);
    if (other && other.kind === "literal") run.hint(origin.key, { value: other.value });
  }
}
