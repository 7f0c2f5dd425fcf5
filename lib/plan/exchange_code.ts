import type { Exchange } from "../analysis/http_exchange.ts";
import type { Sample } from "../analysis/test_values.ts";
import type { Trace } from "../analysis/trace.ts";
import type { Code, Statement } from "./code.ts";
import { equality } from "./expectations.ts";
import { expected } from "./expected.ts";
import {
  arrow,
  BACKEND,
  call,
  expectation,
  fromPackage,
  global,
  literal,
  local,
  member,
  object,
  perform,
  SETTLE,
} from "./make_code.ts";
import type { SampleWriter } from "./sample_code.ts";
import type { SampleNames } from "./sample_names.ts";
import type { Claim, Saying } from "./sketch.ts";

const ALL = call(member(BACKEND, "match"), arrow(literal(true)));

/** Takes away the requests that cannot be known, so that `verify()` passes. */
export const CLEAR_REQUESTS: Statement = perform(ALL);

/** The requests of one test, as it takes them, answers them and expects things of them. */
export class ExchangeCode {
  /** The variable of each request that has one, or of its batch. */
  readonly #variables = new Map<Exchange, string>();

  /** `siblings` are all the paths of its behaviour. A header that one of them sends may be missed. */
  constructor(readonly names: SampleNames, readonly siblings: readonly Trace[]) {
    let batch = "";
    const before = names.trace.steps.flatMap((step) =>
      step.kind === "exchange" ? step.exchange : []
    );
    for (const exchange of [...before, ...names.trace.exchanges]) {
      if (exchange.batch === 0) batch = names.claim("requests");
      if (exchange.batch !== undefined) this.#variables.set(exchange, batch);
      else if (exchange.reply?.progress) this.#variable(exchange);
    }
  }

  /** `alone` is whether the test expects nothing else. */
  claims(alone: boolean): Claim[] {
    return this.names.trace.exchanges.map((exchange, index): Claim => {
      const { repeated } = exchange;
      const absent = this.#absentHeaders(exchange, index);
      const assert = this.#expectations(exchange, absent, alone && index === 0);
      const saying = this.#saying(exchange, absent);
      return { ...saying, assert, implicit: true, leads: !repeated, incidental: repeated };
    });
  }

  #saying({ asked, path, cancelled }: Exchange, [absent]: readonly string[]): Saying {
    if (cancelled) return { verb: "cancel", object: path || "the request" };
    if (!this.names.trace.intercepts) return { verb: asked.method ?? "request", object: path };
    const header = asked.headerNames?.at(-1);
    if (header) return { verb: "add", object: `the ${header} header` };
    if (absent) return { verb: "leave out", object: `the ${absent} header` };
    const [given] = this.names.trace.args;
    const isSame = given.kind === "primitive" && asked.url.kind === "primitive" &&
      given.value === asked.url.value;
    return isSame
      ? { verb: "pass", object: "the request on" }
      : { verb: "send", object: `the request to ${path}` };
  }

  #absentHeaders({ asked: { headerNames }, repeated }: Exchange, index: number): string[] {
    const others = this.siblings.flatMap(({ exchanges }) =>
      exchanges[index]?.asked.headerNames ?? []
    );
    const has = (name: string): boolean =>
      headerNames!.some((own) => own.toLowerCase() === name.toLowerCase());
    return headerNames && (!repeated || this.names.trace.intercepts)
      ? [...new Set(others)].filter((name) => !has(name))
      : [];
  }

  statements(exchange: Exchange, writer: SampleWriter): Statement[] {
    const { asked: { method, url, whole }, settles, batch, reply } = exchange;
    const address = whole ? expected(url, this.names) : undefined;
    const matcher = object([
      ...method ? [["method", literal(method)] as const] : [],
      ...address && address.kind !== "matcher" ? [["url", address] as const] : [],
    ]);
    const taking = batch === undefined ? call(member(BACKEND, "expectOne"), matcher) : ALL;
    const name = this.#variables.get(exchange);
    const take: Statement[] = name && !batch ? [{ kind: "const", name, value: taking }] : [];
    const start = [...settles ? [SETTLE] : [], ...take];
    if (!reply) return name ? start : [...start, perform(taking)];
    const on = (method: string, ...args: Code[]): Statement =>
      perform(call(name ? this.#part(exchange, method) : member(taking, method), ...args));
    const write = (sample: Sample): Code => writer.code(sample, "partial");
    const plain = (values: object = {}): [string, Code][] =>
      Object.entries(values).map(([key, value]) => [key, literal(value)]);
    const headers = object(reply.headers.map(([name, sample]) => [name, write(sample)]));
    const options = [
      ...plain(reply.failure),
      ...reply.headers.length ? [["headers", headers] as const] : [],
    ];
    const type = member(fromPackage("@angular/common/http", "HttpEventType"), "UploadProgress");
    return [
      ...start,
      ...reply.progress ? [on("event", object([["type", type], ...plain(reply.progress)]))] : [],
      on(
        "flush",
        reply.body ? write(reply.body) : literal(null),
        ...options.length ? [object(options)] : [],
      ),
    ];
  }

  #expectations(exchange: Exchange, absent: readonly string[], insists: boolean): Statement[] {
    const { names } = this;
    const { asked, batch, repeated, cancelled } = exchange;
    const request = (name: string): Code => member(this.#part(exchange, "request"), name);
    const hasText = (value: typeof asked.url): boolean =>
      equality(BACKEND, value, names).length > 0;
    const entries = (owner: "params" | "headers"): Statement[] =>
      asked[owner].flatMap(([name, value]) =>
        equality(call(member(request(owner), "get"), literal(name)), value, names)
      );
    const is = (actual: Code, value: string | boolean): Statement =>
      expectation(actual, "toBe", literal(value));
    const { method, url, whole, body, encoded, responseType, withCredentials } = asked;
    const address = (batch !== undefined || !whole) && hasText(url)
      ? equality(request(whole ? "urlWithParams" : "url"), url, names)
      : [];
    const content = encoded !== undefined
      ? [is(call(global("String"), request("body")), encoded)]
      : !repeated && !names.trace.intercepts && body && hasText(body)
      ? equality(request("body"), body, names)
      : [];
    const details = repeated ? [] : [
      ...entries("params"),
      ...entries("headers"),
      ...content,
      ...responseType ? [is(request("responseType"), responseType)] : [],
      ...withCredentials ? [is(request("withCredentials"), true)] : [],
    ];
    const all = [
      ...address,
      ...details,
      ...absent.map((name) => is(call(member(request("headers"), "has"), literal(name)), false)),
      ...cancelled ? [is(this.#part(exchange, "cancelled"), true)] : [],
    ];
    const needsMethod = batch !== undefined || (insists && all.length === 0);
    return needsMethod && method ? [is(request("method"), method), ...all] : all;
  }

  #part(exchange: Exchange, name: string): Code {
    const variable = local(this.#variable(exchange));
    return exchange.batch === undefined
      ? member(variable, name)
      : { kind: "member", target: member(variable, exchange.batch), name, optional: true };
  }

  #variable(exchange: Exchange): string {
    const name = this.#variables.get(exchange) ?? this.names.claim("req");
    return this.#variables.set(exchange, name).get(exchange)!;
  }
}
