import { get, keyOf } from "../../../interpreter/access.ts";
import { apply } from "../../../interpreter/calls.ts";
import { equals, truthOf } from "../../../interpreter/conditions.ts";
import { takes } from "../../../interpreter/declared.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import {
  type Declared,
  isNullish,
  type Model,
  native,
  numberOf,
  primitive,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { isNumber } from "../doubt.ts";
import { emptyStream } from "./rxjs_sources.ts";
import { Sink } from "./sink.ts";
import { callbacksOf, piped } from "./stream_members.ts";
import {
  type Call,
  LIBRARY_ERROR,
  lift,
  operator,
  operatorValue,
  rxjsOf,
  stream,
  toStream,
} from "./streams.ts";
import { wantSecondValue } from "./subscriptions.ts";

const STATELESS = true;

export const map = operator((it, project) => ({
  next: (value) => it.out.next(apply(it.run, project, value, it.index())),
}), STATELESS);

const filter = operator((it, predicate) => ({
  next: (value) => it.branch(it.test(predicate, value, it.index()), () => it.out.next(value)),
}), STATELESS);

function part(run: Run, value: Value, name: Value): Value {
  const key = keyOf(name);
  return key === undefined ? UNKNOWN : get(run, value, key);
}

const pluck = operator((it, ...names) => ({
  next: (value) =>
    it.out.next(
      names.reduce(
        (whole, name) => isNullish(whole) ? UNDEFINED : part(it.run, whole, name),
        value,
      ),
    ),
}), STATELESS);

const TAP_CALLBACKS = ["next", "error", "complete", "subscribe", "unsubscribe", "finalize"];

export function tap(call: Call): Value {
  const { run, args } = call;
  const [next, error, complete, subscribe, unsubscribe, finalize] = callbacksOf(
    run,
    args,
    args[0]?.kind === "object" ? TAP_CALLBACKS : undefined,
  );
  return lift(call, (it, source) => {
    let ended: boolean | undefined = false;
    const end = (): void => void (ended ||= it.out.sure() || undefined);
    subscribe?.();
    it.listen(source, {
      next: (value) => (next?.(value), it.out.next(value)),
      error: (failure) => (end(), error?.(failure), it.out.error(failure)),
      complete: () => (end(), complete?.(), it.out.complete()),
      finalize: (unsubscribe || finalize) && (() => {
        it.branch(ended, undefined, unsubscribe);
        finalize?.();
      }),
    });
  }, STATELESS);
}

export function finalize({ run, args: [callback] }: Call): Value {
  return operatorValue(run, (source) =>
    stream(run, (sink) => {
      // RxJS 6 calls it before the source's own teardown, and RxJS 7 after.
      const work = (): void => void apply(run, callback);
      const own = rxjsOf(run).legacy ? new Sink(run, sink, sink) : undefined;
      own?.add(work);
      toStream(run, source).connect(own ?? sink);
      if (!own) sink.add(work);
    }));
}

/** An operator whose first argument is a count. */
function counted(model: (call: Call, count: number) => Value): Declared {
  return takes([isNumber], (call) => model(call, numberOf(call.args[0]) ?? NaN));
}

const nothing = (run: Run): Value => operatorValue(run, () => emptyStream(run));

const take = counted((call, count) =>
  count <= 0 ? nothing(call.run) : operator(({ out }) => {
    let seen = 0;
    return {
      next(value): void {
        if (++seen > count) return;
        out.next(value);
        if (seen >= count) out.complete();
      },
    };
  })(call)
);

/** Keeps all values, and emits what `choose` makes of them when the source completes. */
const gathering = (choose: (run: Run, values: Value[]) => Value[]) =>
  operator(({ run, out }) => {
    const values: Value[] = [];
    return {
      next: (value) => void values.push(value),
      complete: () => (choose(run, values).forEach(out.next), out.complete()),
    };
  });

const takeLast = counted((call, count) =>
  count <= 0 ? nothing(call.run) : gathering((_, values) => values.slice(-count))(call)
);

const skip = counted((call, count) =>
  operator(({ run, out }) => {
    let seen = 0;
    return { next: (value) => seen++ >= count ? out.next(value) : wantSecondValue(run) };
  })(call)
);

const takeWhile = operator((it, predicate, inclusive = UNDEFINED) => ({
  next: (value) =>
    it.branch(it.test(predicate, value, it.index()), () => it.out.next(value), () => {
      it.branch(truthOf(inclusive), () => it.out.next(value));
      it.out.complete();
    }),
}));

const skipWhile = operator((it, predicate) => {
  let taking = false;
  return {
    next: (value) =>
      it.branch(!taking && it.test(predicate, value, it.index()), undefined, () => {
        taking = true;
        it.out.next(value);
      }),
  };
});

/** Does something else when the source completes without a value. */
const ifEmpty = (fails: boolean) =>
  operator(({ run, out }, given) => {
    let empty = true;
    return {
      next: (value) => (empty = false, out.next(value)),
      complete(): void {
        if (empty && fails) return out.error(given ? apply(run, given) : LIBRARY_ERROR);
        if (empty) out.next(given ?? UNKNOWN);
        out.complete();
      },
    };
  });

/** `first` and `last`, whose predicates also get the source. */
const single = (choose: Model) => (call: Call): Value => {
  const { run, args: [predicate = UNDEFINED, ...fallback] } = call;
  return operatorValue(run, (source) => {
    const test = native(variadic(({ args }) => apply(run, predicate, ...args, source)));
    return piped(
      run,
      source,
      ...isNullish(predicate) ? [] : [filter({ ...call, args: [test] })],
      choose({ run, args: [primitive(1)] }),
      ifEmpty(fallback.length === 0)({ run, args: fallback }),
    );
  });
};

const accumulating = (eachTime: boolean) =>
  operator((it, step, seed) => {
    let total: Value | undefined = seed;
    return {
      next(value): void {
        // The `scan` of RxJS 6 does not count a first value that stands in for the seed.
        const index = total || !eachTime || !rxjsOf(it.run).legacy ? it.index() : UNKNOWN;
        total = total ? apply(it.run, step, total, value, index) : value;
        if (eachTime) it.out.next(total);
      },
      complete(): void {
        if (!eachTime && total) it.out.next(total);
        it.out.complete();
      },
    };
  });

export const distinctUntilChanged = operator((it, compare = UNDEFINED, select = UNDEFINED) => {
  const { run } = it;
  let last: Value | undefined;
  return {
    next(value): void {
      const key = isNullish(select) ? value : apply(run, select, value);
      if (!last && !isNullish(compare)) wantSecondValue(run);
      const repeated = !!last &&
        truthOf(
          isNullish(compare) ? equals(run, last, key, false) : apply(run, compare, last, key),
        );
      it.branch(repeated, undefined, () => (last = key, it.out.next(value)));
    },
  };
});

const pairwise = operator(({ run, out }) => {
  let last: Value | undefined;
  return {
    next(value): void {
      const previous = last;
      last = value;
      if (previous) out.next(run.array([previous, value]));
      else wantSecondValue(run);
    },
  };
});

const distinctUntilKeyChanged: Model = ({ run, args: [name = UNDEFINED, compare] }) => {
  const alike = native(takes(2, ({ args }) => {
    const [a, b] = args.map((each) => part(run, each, name));
    return compare ? apply(run, compare, a, b) : equals(run, a, b, false);
  }));
  return distinctUntilChanged({ run, args: [alike] });
};

const mapTo = operator(
  ({ out }, value = UNDEFINED) => ({ next: () => out.next(value) }),
  STATELESS,
);

export const RXJS_OPERATORS: Models = {
  functions: within("rxjs", {
    map: takes(1, map),
    mapTo: takes(1, mapTo),
    pluck: variadic(pluck),
    tap: takes(3, tap),
    finalize: takes(1, finalize),
    filter: takes(1, filter),
    ignoreElements: takes(0, operator(() => ({ next() {} }), STATELESS)),
    take,
    takeLast,
    takeWhile: takes(2, takeWhile),
    skip,
    skipWhile: takes(1, skipWhile),
    first: takes(2, single(take)),
    last: takes(2, single(takeLast)),
    defaultIfEmpty: takes(1, ifEmpty(false)),
    throwIfEmpty: takes(1, ifEmpty(true)),
    scan: takes(2, accumulating(true)),
    reduce: takes(2, accumulating(false)),
    toArray: takes(0, gathering((run, values) => [run.array(values)])),
    pairwise: takes(0, pairwise),
    distinctUntilChanged: takes(2, distinctUntilChanged),
    distinctUntilKeyChanged: takes(2, distinctUntilKeyChanged),
  }),
};
