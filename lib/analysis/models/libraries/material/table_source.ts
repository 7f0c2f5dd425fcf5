import { set } from "../../../interpreter/access.ts";
import { takes } from "../../../interpreter/declared.ts";
import { blur } from "../../../interpreter/forgetting.ts";
import { expectForm } from "../../../interpreter/hints.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import {
  type FunctionValue,
  lookUp,
  type Model,
  native,
  type ObjectValue,
  primitive,
  procedure,
  same,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import type { Live } from "../../../test_values.ts";
import { INJECTS } from "../angular.ts";
import { facets } from "../facets.ts";

const TABLE_SOURCE = "@angular/material/table#MatTableDataSource";

/** How a test makes each of the things that a table's source listens to. */
const LISTENED: Readonly<Record<string, Live>> = { sort: "directive", paginator: "component" };

/** A stub would lack the streams that the source subscribes to. */
function expectLive(run: Run, value: Value, by: Live): void {
  const slot = run.slotOf(value);
  // Before version 18, they needed their modules.
  if (slot?.variant.kind !== "object" || (run.premises.angular ?? 22) < 18) return;
  const { origin: { key, parent }, variant: { type } } = slot;
  if (parent || !key.startsWith("field:") || !type?.symbol) return;
  if (run.premises.naming.ofSymbol(type.symbol)) {
    run.hint(key, { variant: { kind: "live", by, type } });
  }
}

/** It keeps what it is given. What it makes of that, as it filters and sorts, is not known. */
const tableSource: Model = ({ run, args: [rows = UNDEFINED], site }) => {
  const data = same(rows, UNDEFINED) ? run.array([]) : rows;
  const kept = run.object({ data, filter: primitive(""), sort: UNDEFINED, paginator: UNDEFINED });
  const setter = (name: string): FunctionValue =>
    procedure((value) => {
      const by = lookUp(LISTENED, name);
      if (by) expectLive(run, value, by);
      if (name !== "data") return set(run, kept, name, value);
      expectForm(run, value, { kind: "array" });
      const isList = value.kind === "array" || value.kind === "unknown";
      set(run, kept, name, isList ? value : run.array([]));
    });
  const self: ObjectValue = {
    ...run.object(),
    open: true,
    class: {
      ...native(variadic(() => UNKNOWN)),
      name: site?.expression,
      base: { kind: "unknown", library: TABLE_SOURCE },
      member: (name, sets) => sets && kept.props.has(name) ? setter(name) : undefined,
    },
    model: (name) => kept.props.get(name),
    forget: () => blur(run, kept),
  };
  facets.set(self, () => [...kept.props].map(([name, value]) => ({ route: [name], value })));
  return self;
};

export const TABLE_SOURCES: Models = {
  sample(run, { variant }): Value | undefined {
    if (variant.kind !== "live" || variant.by === "form") return undefined;
    run.premises.uses(INJECTS);
    return { kind: "unknown", present: true };
  },
  functions: { [`new ${TABLE_SOURCE}`]: takes(1, tableSource) },
};
