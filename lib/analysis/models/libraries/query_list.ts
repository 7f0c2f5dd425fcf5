import { get } from "../../interpreter/access.ts";
import { call } from "../../interpreter/calls.ts";
import { takes } from "../../interpreter/declared.ts";
import type { Run } from "../../interpreter/run.ts";
import {
  type ArrayValue,
  native,
  numberOf,
  UNDEFINED,
  type Value,
  variadic,
} from "../../interpreter/value.ts";
import { Broadcast, subject } from "./rxjs/broadcast.ts";

/** A real `QueryList` that a test has filled. */
export function queryList(run: Run, { items }: ArrayValue): Value {
  const list = run.array(items);
  const changes = new Broadcast(run);
  const forget = (): void => {
    list.open = true;
    changes.loosen();
  };
  const model = (name: string): Value | undefined => {
    if (name === "length") return get(run, list, name);
    if (name === "first" || name === "last") {
      return get(run, list, `${name === "first" ? 0 : Math.max(list.items.length - 1, 0)}`);
    }
    if (name === "changes") return subject(run, changes);
    if (name === "toArray") return native(takes(0, () => run.array(list.items, list.open)));
    if (name === "get") {
      return native(
        takes(
          [(at) => numberOf(at) !== undefined],
          ({ args: [at = UNDEFINED] }) => get(run, list, `${numberOf(at)}`),
        ),
      );
    }
    if (!/^(map|filter|find|forEach|some)$/.test(name)) return void forget();
    return native(variadic((invocation) => {
      const args = invocation.args.slice(0, 1);
      return call(get(run, list, name), { ...invocation, self: list, args });
    }));
  };
  return { ...run.object(), open: true, model, forget, iterate: () => list };
}
