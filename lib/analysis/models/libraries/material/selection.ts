import { itemsOf } from "../../../interpreter/access.ts";
import { truthOf } from "../../../interpreter/conditions.ts";
import { takes } from "../../../interpreter/declared.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import { Thrown } from "../../../interpreter/run.ts";
import {
  type Declared,
  isNullish,
  lookUp,
  type Model,
  native,
  type ObjectValue,
  primitive,
  same,
  some,
  UNDEFINED,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { facets } from "../facets.ts";
import { Broadcast, subject } from "../rxjs/broadcast.ts";
import { LIBRARY_ERROR } from "../rxjs/streams.ts";

/** `SelectionModel`, which compares by identity unless it is given a function for that. */
const selectionModel: Model = ({ run, args: [multiple = UNDEFINED, first = UNDEFINED], site }) => {
  const many = truthOf(multiple);
  const changes = new Broadcast(run);
  let items: Value[] = [];
  let lost = many === undefined;
  const lose = (): void => {
    lost = true;
    changes.loosen();
  };
  const has = (item: Value): boolean => items.some((each) => same(each, item));
  const known = (value: Value, of = "Boolean"): Value => lost ? some(of) : value;
  const selected = (): Value => run.array(items, lost);

  /** Takes `added` in, after dropping those that do not `stay`. */
  const change = (added: readonly Value[], stays: (item: Value) => boolean): Value => {
    if (!run.changes(self) || added.some(({ kind }) => kind === "unknown")) lose();
    if (added.length > 1 && many === false) throw new Thrown(LIBRARY_ERROR);
    const fresh = added.filter((item, at) =>
      !has(item) && !added.slice(0, at).some((each) => same(each, item))
    );
    const removed = items.filter((item) => !stays(item) || (!many && fresh.length > 0));
    items = [...items.filter((item) => lost || !removed.includes(item)), ...fresh];
    const changed = fresh.length + removed.length > 0;
    if (changed && !lost) {
      const lists = { added: run.array(fresh), removed: run.array(removed) };
      changes.next(run.object({ source: self, ...lists }));
    }
    return known(primitive(changed));
  };
  const among = (list: readonly Value[]) => (item: Value): boolean =>
    list.some((each) => same(each, item));
  const select = (given: readonly Value[]): Value => change(given, () => true);
  const deselect = (given: readonly Value[]): Value => {
    if (given.some(({ kind }) => kind === "unknown")) lose();
    if (given.length > 1 && many === false) throw new Thrown(LIBRARY_ERROR);
    // The order of what it removes would be that of the arguments.
    if (given.filter(has).length > 1 && changes.observed) changes.loosen();
    return change([], (item) => !among(given)(item));
  };
  const methods: Record<string, Declared> = {
    select: variadic(({ args }) => select(args)),
    deselect: variadic(({ args }) => deselect(args)),
    setSelection: variadic(({ args }) => change(args, among(args))),
    toggle: takes(1, ({ args: [item = UNDEFINED] }) => (has(item) ? deselect : select)([item])),
    clear: takes(0, () => change([], () => false)),
    isSelected: takes(
      1,
      ({ args: [item = UNDEFINED] }) =>
        item.kind === "unknown" ? some("Boolean") : known(primitive(has(item))),
    ),
    isEmpty: takes(0, () => known(primitive(items.length === 0))),
    hasValue: takes(0, () => known(primitive(items.length > 0))),
    isMultipleSelection: takes(0, () => known(primitive(many))),
  };
  const changed = subject(run, changes);
  const self: ObjectValue = {
    ...run.object(),
    open: true,
    class: { kind: "unknown", library: SELECTION, name: site?.expression },
    forget: lose,
    model(name): Value | undefined {
      if (name === "selected" || name === "changed") {
        return name === "changed" ? changed : selected();
      }
      const method = lookUp(methods, name);
      return method ? native(method) : void lose();
    },
  };
  const { items: initial, open } = isNullish(first) ? run.array([]) : itemsOf(run, first);
  if (open) lose();
  select(many ? initial : initial.slice(0, 1));
  facets.set(self, () => [{ route: ["selected"], value: selected() }]);
  return self;
};

const SELECTION = "@angular/cdk/collections#SelectionModel";

export const SELECTION_MODEL: Models = {
  functions: { [`new ${SELECTION}`]: takes(2, selectionModel) },
};
