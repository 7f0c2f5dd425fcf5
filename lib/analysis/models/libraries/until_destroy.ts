import ts from "typescript";
import { decoratorsOf } from "../../decorators.ts";
import { get } from "../../interpreter/access.ts";
import { Attached } from "../../interpreter/attached.ts";
import { call } from "../../interpreter/calls.ts";
import { takes } from "../../interpreter/declared.ts";
import type { Models } from "../../interpreter/model_table.ts";
import type { Run } from "../../interpreter/run.ts";
import { type Model, type ObjectValue, UNDEFINED, type Value } from "../../interpreter/value.ts";
import { injectorOf } from "./angular.ts";
import { Broadcast } from "./rxjs/broadcast.ts";
import { takeUntil } from "./rxjs/combining.ts";
import { stream, vagueOperator } from "./rxjs/streams.ts";

const PACKAGE = "@ngneat/until-destroy";

const endings = new Attached<Value, Broadcast>();

/** Whether the decorator is sure to have wrapped the `ngOnDestroy` that a call reaches first. */
function isWrapped({ checker }: Run, { class: type }: ObjectValue): boolean {
  const node = type?.kind === "function" ? type.node : undefined;
  if (!node || !ts.isClassLike(node)) return false;
  const decorators = decoratorsOf(checker, node);
  // Of a pipe, it wraps only what Angular calls.
  return decorators.some(({ from }) => from === PACKAGE) &&
    !decorators.some(({ name }) => name === "Pipe");
}

/** What emits once the instance's own `ngOnDestroy` has run. */
function endingOf(run: Run, instance: ObjectValue): Broadcast {
  const known = endings.get(instance);
  if (known) return known;
  const ending = new Broadcast(run);
  const end = (): void => (ending.next(UNDEFINED), ending.complete());
  endings.set(instance, ending);
  injectorOf(run).teardown.push(end);
  const hook = get(run, instance, "ngOnDestroy");
  if (hook.kind !== "function") return ending;
  const wrapped = isWrapped(run, instance);
  const destroy: Model = (invocation) => {
    // The call of a decorated base may come at any point.
    if (!wrapped) run.maybe(end);
    const result = call(hook, invocation);
    if (wrapped) end();
    return result;
  };
  instance.props.set("ngOnDestroy", { ...hook, call: destroy });
  return ending;
}

export const UNTIL_DESTROY: Models = {
  functions: {
    [`${PACKAGE}#untilDestroyed`]: takes(1, (invocation) => {
      const { run, args: [instance] } = invocation;
      return instance?.kind === "object" && instance.class
        ? takeUntil(run, stream(run, endingOf(run, instance).connect))
        : vagueOperator(invocation);
    }),
  },
};
