import { get } from "../../../interpreter/access.ts";
import { apply } from "../../../interpreter/calls.ts";
import { options, takes } from "../../../interpreter/declared.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import { onSettled, settled, toPromise } from "../../../interpreter/promise_queue.ts";
import { type Run, Thrown } from "../../../interpreter/run.ts";
import {
  type Declared,
  type FunctionValue,
  native,
  type ObjectValue,
  primitive,
  procedure,
  type PromiseValue,
  same,
  some,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { option } from "../doubt.ts";
import { facets } from "../facets.ts";
import { LIBRARY_ERROR, subscribe } from "../rxjs/streams.ts";
import { untracked } from "./reactive_graph.ts";
import { type Delivery, type Loader, Resource } from "./resource_state.ts";
import { computed, readonlySignal } from "./signals.ts";

const OPTIONS = ["params", "defaultValue", "injector", "debugName", "id"];

/** What the code holds of a resource. */
export function resourceValue(resource: Resource): ObjectValue {
  const { run } = resource;
  const state = (read: () => Value): FunctionValue => computed(run, read);
  const is = (status: string | undefined, ...wanted: string[]): Value =>
    status ? primitive(wanted.includes(status)) : some("Boolean");
  const value = readonlySignal(() => resource.value());
  const writers = {
    set: procedure((given) => resource.set(given)),
    update: procedure((change) =>
      resource.set(apply(run, change, untracked(run, () => resource.value())))
    ),
  };
  for (const [name, writer] of Object.entries(writers)) value.props.set(name, writer);
  value.props.set("asReadonly", native(takes(0, () => readonlySignal(() => resource.value()))));
  value.forget = () => resource.lose();
  const hasValue = (): Value => {
    const status = resource.outcome();
    if (!status || status === "error") return status ? primitive(false) : some("Boolean");
    const held = resource.value();
    return held.kind === "unknown" ? some("Boolean") : primitive(!same(held, UNDEFINED));
  };
  const status = (): Value => {
    const known = resource.outcome();
    return known ? primitive(known) : some("String");
  };
  const self: ObjectValue = {
    ...run.object({
      ...writers,
      value,
      status: readonlySignal(status),
      error: readonlySignal(() => resource.error()),
      isLoading: state(() => is(resource.status(), "loading", "reloading")),
      hasValue: readonlySignal(hasValue),
      snapshot: readonlySignal(() => (resource.status(), { kind: "unknown", present: true })),
      reload: native(takes(0, () => resource.reload())),
      asReadonly: native(takes(0, () => self)),
      destroy: procedure(() => resource.lose()),
    }),
    open: true,
    forget: () => resource.lose(),
  };
  facets.set(self, () => resource.facets());
  return self;
}

/** An error is wrapped unless it is like an `Error`, as the plain failure of a double is. */
function failure(run: Run, error: Value): Delivery {
  const slot = run.slotOf(error);
  const isResponse = error.kind === "object" && error.class?.kind === "unknown" &&
    error.class.library?.endsWith("#HttpErrorResponse") && (run.premises.angular ?? 22) >= 22;
  const isPlain = isResponse || (slot?.origin.label === "the error" && !slot.instance);
  return { error: isPlain || error === UNKNOWN ? error : LIBRARY_ERROR };
}

/** Runs `work` once the promises that are settled now have had their turn. */
function soon(run: Run, work: () => void): void {
  onSettled(run, settled(run, "resolved", UNDEFINED), work);
}

function start(run: Run, loader: Value | undefined, request: Value): Value {
  const abortSignal: Value = { kind: "unknown", present: true };
  const context = run.object({ params: request, request, abortSignal, previous: abortSignal });
  return apply(run, loader, context);
}

function promiseLoader(run: Run, loader: Value | undefined): Loader {
  return (request, _, deliver) => {
    let promise: PromiseValue;
    try {
      promise = toPromise(run, start(run, loader, request));
    } catch (signal) {
      if (!(signal instanceof Thrown)) throw signal;
      return soon(run, () => deliver(failure(run, signal.value)));
    }
    onSettled(run, promise, () => {
      const { state, value } = promise;
      soon(run, () => deliver(state === "rejected" ? failure(run, value) : { value }));
    });
  };
}

/** With `atOnce`, what a stream gives as it is subscribed to needs no turn of the queue. */
export function streamLoader(
  run: Run,
  open: (request: Value) => Value,
  atOnce: boolean | undefined,
): Loader {
  return (request, flight, deliver) => {
    let latest: Delivery | undefined;
    let phase: "subscribing" | "waiting" | "live" = "subscribing";
    const goLive = (): void => {
      phase = "live";
      deliver(latest!);
    };
    const send = (given: Delivery): void => {
      const isFirst = !latest;
      latest = given;
      if (phase === "live" || !run.certain) deliver(given);
      else if (isFirst && phase === "waiting") soon(run, goLive);
    };
    try {
      const sink = subscribe(run, open(request), {
        next: (value) => send({ value }),
        error: (error) => send(failure(run, error)),
        complete: () => latest ? undefined : send({ error: atOnce ? LIBRARY_ERROR : UNKNOWN }),
      });
      flight.add(sink.unsubscribe);
    } catch (signal) {
      if (!(signal instanceof Thrown)) throw signal;
      latest = failure(run, signal.value);
    }
    phase = "waiting";
    if (latest && atOnce) goLive();
    else if (latest) soon(run, goLive);
  };
}

/** Up to Angular 19, a resource had other options and statuses, and only its uses are arranged. */
export function isFollowed({ premises: { angular = 22 } }: Run): boolean {
  return angular >= 20;
}

function resourceOf(own: string, loaderOf: (run: Run, given?: Value) => Loader): Declared {
  return takes(1, ({ run, args: [config = UNKNOWN], site }) => {
    const params = option(config, "params") ?? option(config, "request");
    const given = option(config, own) ?? option(config, "loader") ?? option(config, "stream");
    const fallback = get(run, config, "defaultValue");
    // The context is only there to chain resources, which is not followed.
    const request = (): Value => params ? apply(run, params, UNKNOWN) : primitive(null);
    const resource = new Resource(run, request, loaderOf(run, given), fallback, site);
    if (!isFollowed(run) || !options(own, ...OPTIONS)(config)) resource.lose(true);
    return resourceValue(resource);
  });
}

export const RESOURCES: Models = {
  functions: {
    "@angular/core#resource": resourceOf("loader", promiseLoader),
    "@angular/core/rxjs-interop#rxResource": resourceOf(
      "stream",
      (run, given) =>
        streamLoader(
          run,
          (request) => start(run, given, request),
          (run.premises.angular ?? 22) >= 22,
        ),
    ),
  },
};
