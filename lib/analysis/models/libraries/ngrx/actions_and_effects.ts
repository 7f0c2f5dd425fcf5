import ts from "typescript";
import { copyInto, get } from "../../../interpreter/access.ts";
import { apply } from "../../../interpreter/calls.ts";
import { takes } from "../../../interpreter/declared.ts";
import { blur } from "../../../interpreter/forgetting.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import {
  type Invocation,
  type Model,
  native,
  primitive,
  procedure,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { plainEntries } from "../doubt.ts";
import { withLatestFrom } from "../rxjs/combining.ts";
import { flatten } from "../rxjs/flattening.ts";
import { catchError } from "../rxjs/recovering.ts";
import { finalize, tap } from "../rxjs/rxjs_operators.ts";
import { emptyStream } from "../rxjs/rxjs_sources.ts";
import { callbacksOf, piped } from "../rxjs/stream_members.ts";
import { lift, operator, operatorValue, toStream, vagueOperator } from "../rxjs/streams.ts";

function actionCreator(run: Run, type: Value, payload: Value | undefined): Value {
  return native(
    variadic(({ args }) => {
      const action = run.object();
      const own = payload?.kind === "function" ? apply(run, payload, ...args) : args[0];
      const takesProps = payload && payload.kind !== "primitive";
      if (takesProps && own) copyInto(run, action, own);
      // Anything else may be a function of the project's that makes the payload.
      if (payload?.kind === "unknown") blur(run, action);
      action.props.set("type", type);
      return action;
    }),
    { type },
  );
}

const createActionGroup: Model = ({ run, args: [config = UNKNOWN] }) => {
  const source = stringOf(get(run, config, "source"));
  const events = get(run, config, "events");
  if (source === undefined || events.kind !== "object" || !plainEntries(events)) return UNKNOWN;
  const creators = [...events.props].map(([event, payload]) => {
    const words = event.trim().split(" ").map((word, index) =>
      (index ? word[0]?.toUpperCase() : word[0]?.toLowerCase()) + word.slice(1)
    );
    return [words.join(""), actionCreator(run, primitive(`[${source}] ${event}`), payload)];
  });
  return run.object(Object.fromEntries(creators));
};

/** The type of each action creator. That of a library's is known from its declaration. */
export function actionTypes(
  run: Run,
  creators: readonly Value[],
  site?: Invocation["site"],
): (string | undefined)[] {
  const nodes = site?.arguments?.some(ts.isSpreadElement) ? [] : site?.arguments ?? [];
  return creators.map((creator, at) => {
    const known = stringOf(creator) ?? stringOf(get(run, creator, "type"));
    if (known !== undefined || creator.kind !== "unknown" || !creator.library) return known;
    return nodes[at] && declaredActionType(run, nodes[at]);
  });
}

export function declaredActionType({ checker }: Run, creator: ts.Node): string | undefined {
  const own = checker.getTypeAtLocation(creator);
  const property = own.getProperty("type");
  const type = property ? checker.getTypeOfSymbol(property) : own;
  return type.isStringLiteral() ? type.value : undefined;
}

/** Makes the sample action one of the type that the effect waits for. */
const ofType = operator(({ run, out, call: { args, site } }) => ({
  next(action): void {
    const wanted = actionTypes(run, args, site);
    const slot = run.slotOf(action);
    if (slot && wanted[0] !== undefined && !run.hints.get(slot.origin.key)?.type) {
      const creator = site?.arguments?.[0];
      const made = creator &&
        run.checker.getTypeAtLocation(creator).getCallSignatures()[0]?.getReturnType();
      run.hints.set(`${slot.origin.key}/type`, { value: wanted[0] });
      run.hint(slot.origin.key, {
        type: made ?? run.checker.getAnyType(),
        variant: { kind: "object", type: made },
      });
    }
    const type = stringOf(get(run, action, "type"));
    const known = type !== undefined && (wanted.includes(type) || !wanted.includes(undefined));
    run.given(known ? wanted.includes(type) : undefined, () => out.next(action));
  },
}), true);

/** Hands an error to a callback and then completes. Its errors include what `next` throws. */
const tapResponse: Model = ({ run, args }) => {
  const [next, error, complete, last] = callbacksOf(run, args, [
    "next",
    "error",
    "complete",
    "finalize",
  ]);
  const recover = native(variadic(({ args }) => (error?.(args[0]), emptyStream(run))));
  const callbacks = [next, undefined, complete].map((each) => each ? procedure(each) : UNDEFINED);
  return operatorValue(run, (source) =>
    piped(
      run,
      source,
      tap({ run, args: callbacks }),
      catchError({ run, args: [recover] }),
      ...last ? [finalize({ run, args: [procedure(() => last())] })] : [],
    ));
};

const concatLatestFrom: Model = (call) => {
  const { run, args: [select] } = call;
  const latest = (value: Value): Value => {
    const given = apply(run, select, value);
    const unclear = given.kind === "array" ? given.open : given.kind === "unknown";
    const args = given.kind === "array" ? given.items : [given];
    const operator = unclear ? vagueOperator({ run, args }) : withLatestFrom({ run, args });
    return piped(run, toStream(run, run.array([value])), operator);
  };
  return lift(call, (it, source) => flatten(it, source, latest, 1));
};

export const NGRX: Models = {
  functions: {
    "@ngrx/store#createAction": takes(
      2,
      ({ run, args }) => actionCreator(run, args[0] ?? UNKNOWN, args[1]),
    ),
    "@ngrx/store#props": takes(0, ({ run }) => run.object()),
    "@ngrx/store#emptyProps": takes(0, ({ run }) => run.object()),
    "@ngrx/store#createActionGroup": takes(1, createActionGroup),
    "@ngrx/effects#createEffect": takes(2, ({ run, args: [work = UNKNOWN], site }) =>
      // A functional effect is a function whose default parameters inject.
      site && ts.findAncestor(site, ts.isClassLike) ? apply(run, work) : work),
    "@ngrx/effects#ofType": variadic(ofType),
    "@ngrx/effects#concatLatestFrom": takes(1, concatLatestFrom),
    "@ngrx/operators#concatLatestFrom": takes(1, concatLatestFrom),
    "@ngrx/operators#tapResponse": takes(3, tapResponse),
    "@ngrx/component-store#tapResponse": takes(3, tapResponse),
  },
};
