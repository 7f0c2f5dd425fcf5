import { takes } from "../../../interpreter/declared.ts";
import { forgetEach } from "../../../interpreter/forgetting.ts";
import { expectItem } from "../../../interpreter/hints.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import {
  type Declared,
  numberOf,
  partsOf,
  UNDEFINED,
  type Value,
} from "../../../interpreter/value.ts";

const clamp = (index: number, last: number): number => Math.max(0, Math.min(last, index));

/** A function of some lists and two indexes, which is followed if all of them are known. */
function moving(
  count: number,
  move: (lists: readonly Value[][], from: number, to: number) => void,
): Declared {
  return takes(count + 2, (invocation) => {
    const { run, args } = invocation;
    const lists = args.slice(0, count);
    const [from, to] = args.slice(count);
    // An item must move from one place to another, or nothing would show.
    if (count === 1) expectItem(run, lists[0], 1);
    for (const [at, index] of [from, to].entries()) {
      const slot = index && run.slotOf(index);
      if (slot?.variant.kind === "number") run.hint(slot.origin.key, { value: at });
    }
    const isKnown = (list: Value): boolean =>
      list.kind === "array" && !list.open && run.changes(list);
    if (!lists.every(isKnown) || ![from, to].every((each) => Number.isInteger(numberOf(each)))) {
      forgetEach(run, lists);
    } else move(lists.map(partsOf), numberOf(from)!, numberOf(to)!);
    return UNDEFINED;
  });
}

export const DRAG_DROP: Models = {
  functions: within("@angular/cdk/drag-drop", {
    moveItemInArray: moving(1, ([items], from, to) => {
      const last = items.length - 1;
      items.splice(clamp(to, last), 0, ...items.splice(clamp(from, last), 1));
    }),
    transferArrayItem: moving(2, ([source, target], from, to) => {
      const place = clamp(to, target.length);
      target.splice(place, 0, ...source.splice(clamp(from, source.length - 1), 1));
    }),
    copyArrayItem: moving(2, ([source, target], from, to) => {
      if (source.length > 0) target.splice(clamp(to, target.length), 0, source[from] ?? UNDEFINED);
    }),
  }),
};
