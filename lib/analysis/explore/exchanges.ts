import { fingerprint } from "../../fingerprint.ts";
import { truthOf } from "../interpreter/conditions.ts";
import { drain, isBusy, queueOf } from "../interpreter/promise_queue.ts";
import { Dead, type Run, Thrown } from "../interpreter/run.ts";
import { isNullish, type PromiseValue, stringOf, type Value } from "../interpreter/value.ts";
import { backendOf, type Sent } from "../models/libraries/http/backend.ts";
import { type Pairs, queryIn } from "../models/libraries/http/pairs.ts";
import { wholeUrl } from "../models/libraries/http/requests.ts";
import { PROGRESS, type Reply, respond } from "../models/libraries/http/responses.ts";
import type { Asked, Exchange } from "../http_exchange.ts";
import type { Observed } from "../test_values.ts";
import { observe } from "./observe.ts";
import { sampleOf } from "./sample.ts";

/** Past this, the code polls or retries without end. */
const MAX_EXCHANGES = 8;

/** A request that the test takes from the backend. */
export interface Taken
  extends Pick<Exchange, "settles" | "batch" | "cancelled" | "late" | "round"> {
  readonly sent: Sent;
  readonly reply?: Reply;
}

/** The test's side of Angular's testing backend. */
export class Exchanges {
  readonly #taken = new Set<Sent>();
  /** Requests that were taken together, as no matcher tells them apart. */
  #batch: Sent[] = [];

  constructor(readonly run: Run) {}

  /** Whether requests may be left that the test must clear away. */
  get strays(): boolean {
    return backendOf(this.run).lent || this.#open().length > 0;
  }

  /**
   * Takes each request in turn, and answers it. Promises settle in between, first
   * until the one that the test will await has.
   */
  serve(awaited?: PromiseValue): Taken[] {
    const { run } = this;
    const served: Taken[] = [];
    for (let settles = false;; settles = false) {
      if (!this.#next() && isBusy(run)) {
        if (served.length > 0 && awaited?.state === "pending") drain(run, awaited);
        // Work that the test does not await needs a turn of its own.
        queueOf(run).floating ||= isBusy(run) && (served.length > 0 || !run.acting);
        drain(run);
        settles = true;
      }
      const sent = this.#next();
      if (!sent) return served;
      if (settles && awaited?.state === "rejected") throw new Dead("it leaves a promise rejected");
      if (settles || awaited) queueOf(run).floating = false;
      served.push(this.#take(sent, settles));
    }
  }

  #open(): Sent[] {
    return backendOf(this.run).sent.filter((each) => !this.#taken.has(each));
  }

  #next(): Sent | undefined {
    const open = this.#open();
    const sent = open.find(({ certain }) => certain);
    if (!sent || this.#taken.size >= MAX_EXCHANGES) return undefined;
    if (this.#batch.includes(sent)) return sent;
    const rivals = open.filter((other) => other !== sent && this.#mayMatch(sent, other));
    if (rivals.length === 0) return sent;
    return open.every(({ certain }) => certain) ? (this.#batch = open)[0] : undefined;
  }

  #mayMatch({ request }: Sent, { request: other }: Sent): boolean {
    const [url, otherUrl] = [request, other].map(wholeUrl)
      .map((each) => each && fingerprint(observe(this.run, each)));
    const differ = (a?: string, b?: string): boolean => !!a && !!b && a !== b;
    return !differ(request.method, other.method) && !differ(url, otherUrl);
  }

  #take(sent: Sent, settles: boolean): Taken {
    const { sink, origin, observe, request } = sent;
    this.#taken.add(sent);
    const index = this.#batch.indexOf(sent);
    const taken = { sent, settles, cancelled: sink.closed, batch: index < 0 ? undefined : index };
    const waits = sink.mayBeClosed || !observe || !request.responseType ||
      this.run.choices.get(origin.key)?.kind === "silent";
    try {
      return waits ? taken : { ...taken, reply: respond(this.run, sent) };
    } catch (signal) {
      throw signal instanceof Thrown ? new Dead("it throws as a response comes") : signal;
    }
  }
}

/** What a test can expect of a request. */
export function askedBy(run: Run, { request }: Sent): Asked {
  const whole = wholeUrl(request);
  const single = (pairs: Pairs): [string, Observed][] =>
    (pairs ?? []).flatMap(([name, [value, ...more]]): [string, Observed][] => {
      const isText = stringOf(value) !== undefined || (value?.kind === "unknown" && value.spelling);
      return isText && more.length === 0 ? [[name, observe(run, value)]] : [];
    });
  const query = queryIn(request.body);
  return {
    method: request.method,
    url: observe(run, whole ?? request.url),
    whole: !!whole,
    params: whole ? [] : single(request.params),
    headers: single(request.headers),
    headerNames: request.headers?.map(([name]) => name),
    body: isNullish(request.body) ? undefined : observe(run, request.body),
    encoded: query,
    responseType: request.responseType === "json" ? undefined : request.responseType,
    withCredentials: truthOf(request.withCredentials) === true,
  };
}

export function exchangeOf(run: Run, { sent, reply, ...how }: Taken): Exchange {
  const { body, headers, failure, progress } = reply ?? {};
  return {
    ...how,
    asked: askedBy(run, sent),
    path: pathOf(run, sent.request.url),
    reply: reply && {
      body: body && !isNullish(body.value) ? sampleOf(run, body) : undefined,
      headers: [...headers!].map(([name, slot]) => [name, sampleOf(run, slot)]),
      failure,
      progress: progress ? PROGRESS : undefined,
    },
  };
}

/** Such as `/loans/:loanId/renewals`, for a title. */
function pathOf(run: Run, url: Value): string {
  const text = url.kind === "unknown"
    ? url.spelling?.filter((part) => typeof part === "string").join("")
    : stringOf(url);
  const samples = [...run.slots.values()].filter(({ value }) =>
    value.kind === "primitive" && value.value
  );
  return (text ?? "").replace(/^\w+:\/\/[^/]*|\?.*/g, "").replace(/(?<=\/)[^/]+/g, (part) => {
    const slot = samples.find(({ value }) =>
      value.kind === "primitive" && `${value.value}` === part
    );
    return slot ? `:${slot.origin.name}` : part;
  });
}
