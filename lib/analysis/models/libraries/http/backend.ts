/** `HttpClient` over Angular's testing backend: a request waits until the test answers it. */
import type ts from "typescript";
import { type Flip, flip, type Origin } from "../../../interpreter/choice.ts";
import { takes } from "../../../interpreter/declared.ts";
import { expectFormat } from "../../../interpreter/hints.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import { Dead, perRun, type Run } from "../../../interpreter/run.ts";
import {
  type Declared,
  type Invocation,
  isNullish,
  primitive,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { shapeOf } from "../../../shape.ts";
import type { Sink } from "../rxjs/sink.ts";
import { stream } from "../rxjs/streams.ts";
import { HTTP } from "./pairs.ts";
import { optionOf, type Request, requestOf, requests } from "./requests.ts";

const CLIENT = `${HTTP}#HttpClient`;

/** A request that the backend has got. */
export interface Sent {
  readonly request: Request;
  /** Where its choices lie. Its type is that of the response's body. */
  readonly origin: Origin;
  /** `body`, `response` or `events`; absent if that is not known. */
  readonly observe?: string;
  readonly certain: boolean;
  readonly sink: Sink;
}

export const backendOf = perRun(() => ({
  sent: [] as Sent[],
  /** Whether code that cannot be followed has the client, and so may send anything. */
  lent: false,
}));

const LABELS = ["the request", "the second request", "the third request"];

/** The stream of one request. `type` is that of what it emits, unless that of the `body` is given. */
export function sending(
  run: Run,
  request: Request,
  { key, observe, type, body }: { key: string; observe?: string; type?: ts.Type; body?: ts.Type },
): Value {
  if (isNullish(request.url)) throw new Dead("it sends a request without a URL");
  return stream(run, (sink) => {
    const { sent } = backendOf(run);
    const keys = [...new Set([...sent.map(({ origin }) => origin.key), key])];
    const label = LABELS[keys.indexOf(key)] ?? "a later request";
    const origin = { key, name: "response", label, type: body ?? bodyType(run, observe, type) };
    sent.push({ request, origin, observe, certain: run.certain, sink });
    if (run.flow.guarded) run.offer([flip(origin, { kind: "fails" })]);
    // What the act has set so far may be set back as soon as the response comes.
    const variation = run.acting && run.writes.length > run.writesBefore;
    const pending: Flip = flip(origin, { kind: "silent" }, "is pending");
    run.offer([{ ...pending, repair: true, variation }]);
    if (observe === "events") sink.next(run.object({ type: primitive(0) }));
    else if (observe === undefined) run.maybe(() => sink.next(UNKNOWN));
  });
}

function bodyType(
  { checker }: Run,
  observe: string | undefined,
  type?: ts.Type,
): ts.Type | undefined {
  if (observe === "body") return type;
  const body = (type?.isUnion() ? type.types : type ? [type] : [])
    .map((each) => each.getProperty("body")).find((found) => found);
  return body && checker.getTypeOfSymbol(body);
}

function send({ run, site }: Invocation, request: Request, observe: Value): Value {
  const [result] = shapeOf(run.checker, site && run.checker.getTypeAtLocation(site)).variants;
  return sending(run, request, {
    key: `response:${site?.pos}-${site?.end}`,
    observe: isNullish(observe) ? "body" : stringOf(observe),
    type: result?.kind === "stream" ? result.element : undefined,
  });
}

function verb(method: string, hasBody: boolean): Declared {
  return takes(hasBody ? 3 : 2, (invocation) => {
    const { run, args: [url = UNDEFINED, second = UNDEFINED, third] } = invocation;
    const given = hasBody ? third : second;
    const body = hasBody ? second : method === "delete" ? optionOf(run, given, "body") : UNDEFINED;
    const request = requestOf(run, primitive(method), url, body, given);
    return send(invocation, request, optionOf(run, given, "observe"));
  });
}

const anyMethod = takes(3, (invocation) => {
  const { run, args: [first, url, given] } = invocation;
  if (url) {
    expectFormat(run, first, "GET");
    const request = requestOf(run, first, url, optionOf(run, given, "body"), given);
    return send(invocation, request, optionOf(run, given, "observe"));
  }
  if (run.slotOf(first)) throw new Dead("no sample of a request can be sent");
  const request = requests.get(first) ?? requestOf(run, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN);
  return send(invocation, request, primitive("events"));
});

export const BACKEND: Models = {
  functions: Object.fromEntries([
    ...["get", "delete", "head", "options"].map((name) => [`${CLIENT}.${name}`, verb(name, false)]),
    ...["post", "put", "patch"].map((name) => [`${CLIENT}.${name}`, verb(name, true)]),
    [`${CLIENT}.request`, anyMethod],
  ]),
  onLend(run, value): void {
    backendOf(run).lent ||= value.kind === "unknown" && value.library === CLIENT;
  },
  onLibraryCall({ run }, path): void {
    backendOf(run).lent ||= path === `${CLIENT}.jsonp`;
  },
};
