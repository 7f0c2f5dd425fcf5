import ts from "typescript";
import type { Locals } from "./locals.ts";
import {
  goOnAfter,
  inFlow,
  laterFlow,
  mayWait,
  outcomeOf,
  pending,
  resolveWith,
  toPromise,
  whenSettled,
} from "./promise_queue.ts";
import type { Run } from "./run.ts";
import { type PromiseValue, UNKNOWN, type Value } from "./value.ts";

/**
 * An `await` stops its expression with this, and its function then yields it. If it is more `unsure`
 * than that function, the function may not wait just there.
 */
export class Pause {
  constructor(readonly promise: PromiseValue, readonly unsure: number) {}
}

/** Code that gives a `T`, and may pause on the way. */
export type Steps<T> = Generator<Pause, T, void>;

/** The value of `await operand`. The first time that it is evaluated, it pauses instead. */
export function awaited(node: ts.Node, operand: Value, locals: Locals): Value {
  const { run, frame } = locals;
  if (!frame.done) return UNKNOWN;
  const waited = frame.done.parts.has(node);
  const promise = locals.once(node, () => toPromise(run, operand));
  if (waited) return outcomeOf(run, promise);
  // The ticks that `for await` takes depend on how it is compiled.
  const vague = run.flow.mayHaveThrown || ts.isForOfStatement(node);
  throw new Pause(promise, run.flow.unsure + Number(vague));
}

const waiting = new WeakMap<ts.Node, boolean>();

function hasAwait(node: ts.Node): boolean {
  const search = (inner: ts.Node): boolean | undefined =>
    ts.isAwaitExpression(inner) || (!ts.isFunctionLike(inner) && ts.forEachChild(inner, search));
  return waiting.get(node) ?? waiting.set(node, !!search(node)).get(node)!;
}

/**
 * Does the `work` of evaluating `node`. After each pause it starts again, and the parts that are
 * done give what they gave before. So expressions need not be generators, which would be slow.
 */
export function* pausable<T>(node: ts.Node, locals: Locals, work: () => T): Steps<T> {
  if (!ts.isForOfStatement(node) && !hasAwait(node)) return work();
  locals.frame.done = { values: new Map(), parts: new Map() };
  try {
    for (;;) {
      try {
        return work();
      } catch (signal) {
        if (!(signal instanceof Pause)) throw signal;
        yield signal;
      }
    }
  } finally {
    locals.frame.done = undefined;
  }
}

/** Follows code to its end without pausing, as that of a plain function never does. */
export function atOnce<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Follows an async function up to its first `await`, and the rest as its promises settle. */
export function runAsync(run: Run, body: Steps<Value>, site: ts.Node | undefined): Value {
  const promise = pending(run);
  const flow = laterFlow(run);
  const { unsure } = flow;
  const handled = site && ts.isPropertyAccessExpression(site.parent) &&
    site.parent.name.text !== "finally";
  if (handled) flow.guarded++;
  const proceed = (): void =>
    resolveWith(run, promise, () => {
      const step = body.next();
      return step.done ? step.value : void wait(step.value);
    });
  const resume = inFlow(run, proceed, flow);
  const wait = (pause: Pause): void => {
    const goOn = (sure: boolean): void => {
      if (sure) goOnAfter(run, pause.promise, flow);
      else flow.stalled = flow.untimed = true;
      resume();
    };
    pause.promise.feeds.push(promise);
    if (pause.unsure > unsure) mayWait(run, [pause.promise], goOn);
    else whenSettled(run, pause.promise, () => goOn(true));
  };
  run.within(flow, proceed);
  return promise;
}
