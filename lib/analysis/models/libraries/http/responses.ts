import { truthOf } from "../../../interpreter/conditions.ts";
import { takes } from "../../../interpreter/declared.ts";
import { Dead, type Run } from "../../../interpreter/run.ts";
import { type Slot, slotFor } from "../../../interpreter/slot.ts";
import {
  isNullish,
  lookUp,
  native,
  numberOf,
  primitive,
  some,
  stringOf,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { shapeOf } from "../../../shape.ts";
import type { Sent } from "./backend.ts";
import { HTTP } from "./pairs.ts";
import { wholeUrl } from "./requests.ts";

export const PROGRESS = { loaded: 50, total: 200 } as const;

const STATUS_TEXTS: Readonly<Record<number, string>> = {
  400: "Bad Request",
  401: "Unauthorized",
  403: "Forbidden",
  404: "Not Found",
  409: "Conflict",
  500: "Server Error",
};

/** What a test flushes. Its parts are made when the code first reads them. */
export interface Reply {
  body?: Slot;
  readonly headers: Map<string, Slot>;
  readonly failure?: { readonly status: number; readonly statusText: string };
  /** Whether an upload's progress comes first. */
  readonly progress: boolean;
}

/** Answers a request as `flush` does. */
export function respond(run: Run, sent: Sent): Reply {
  const { origin: { key }, observe, request, sink } = sent;
  if (run.choices.get(key)?.kind === "fails") return fail(run, sent);
  const progress = observe === "events" && truthOf(request.reportProgress) === true &&
    !isNullish(request.body);
  const reply: Reply = { headers: new Map(), progress, body: bodyOf(run, sent) };
  const body = !reply.body || isNullish(reply.body.value) ? primitive(null) : reply.body.value;
  if (progress) {
    const [loaded, total] = [PROGRESS.loaded, PROGRESS.total].map((each) => primitive(each));
    sink.next(run.object({ type: primitive(1), loaded, total }));
  }
  sink.next(
    observe === "body" ? body : response(run, sent, reply, "HttpResponse", {
      body: () => body,
      ok: () => primitive(true),
      status: () => primitive(isNullish(body) ? 204 : 200),
      type: () => primitive(4),
    }),
  );
  sink.complete();
  return reply;
}

function bodyOf(
  run: Run,
  { origin: { key, type }, request: { responseType } }: Sent,
): Slot | undefined {
  const { variants } = shapeOf(run.checker, type);
  if (variants.length === 0) return undefined;
  const origin = { key: `${key}/value`, name: "response", label: "the response", type };
  if (responseType === "blob" || responseType === "arraybuffer") {
    return slotFor(run, origin, {
      kind: "built",
      class: responseType === "blob" ? "Blob" : "ArrayBuffer",
    });
  }
  const slot = slotFor(run, origin);
  const isData = /^(any|string|number|literal|array|tuple|object)$/.test(slot.variant.kind);
  if (
    !isData ||
    (responseType === "text" && stringOf(slot.value) === undefined && !isNullish(slot.value))
  ) {
    throw new Dead("no sample of its response can be sent");
  }
  return slot;
}

function fail(run: Run, sent: Sent): Reply {
  const { origin: { key, label }, request, sink } = sent;
  const type = run.checker.getNumberType();
  const parent = { key: `${key}/error`, name: "error", label };
  const { value } = slotFor(run, {
    key: `${key}/error/status`,
    name: "status",
    label: "the status",
    type,
    parent,
  });
  const status = numberOf(value);
  if (status === undefined || status < 0 || (status >= 200 && status < 300)) {
    throw new Dead("no failure has such a status");
  }
  const statusText = STATUS_TEXTS[status] ?? "Error";
  const reply: Reply = { headers: new Map(), progress: false, failure: { status, statusText } };
  const error = (): Value => {
    if (request.responseType !== "json") return primitive(null);
    reply.body = slotFor(run, { key: `${key}/error/body`, name: "problem", label: "body" });
    return isNullish(reply.body.value) ? primitive(null) : reply.body.value;
  };
  const url = stringOf(wholeUrl(request));
  const failure = response(run, sent, reply, "HttpErrorResponse", {
    error,
    ok: () => primitive(false),
    name: () => primitive("HttpErrorResponse"),
    statusText: () => primitive(statusText),
    message: () =>
      url ? primitive(`Http failure response for ${url}: ${status} ${statusText}`) : some("String"),
  });
  failure.props.set("status", value);
  sink.error(failure);
  return reply;
}

function response(
  run: Run,
  { origin: { key }, request }: Sent,
  { headers }: Reply,
  name: string,
  members: Record<string, () => Value>,
): Value & { kind: "object" } {
  const header = (given: Value): Value => {
    const text = stringOf(given);
    if (text === undefined) return UNKNOWN;
    const origin = {
      key: `${key}/headers/${text}`,
      name: text,
      label: `the header ${text}`,
      optional: true,
    };
    const slot = slotFor(run, { ...origin, type: run.checker.getStringType() });
    if (isNullish(slot.value)) return { ...primitive(null), origin: slot.origin };
    return headers.set(text, slot).get(text)!.value;
  };
  const all: Record<string, () => Value> = {
    ...members,
    url: () => wholeUrl(request) ?? some("String"),
    headers: () => ({
      ...run.object({ get: native(takes(1, ({ args }) => header(args[0]))) }),
      open: true,
      class: { kind: "unknown", library: `${HTTP}#HttpHeaders` },
    }),
  };
  return {
    ...run.object(),
    open: true,
    class: { kind: "unknown", library: `${HTTP}#${name}`, ancestors: [`${HTTP}#HttpResponseBase`] },
    model: (member) => lookUp(all, member)?.(),
  };
}
