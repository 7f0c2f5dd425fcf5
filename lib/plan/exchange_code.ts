import type { Exchange } from "../analysis/http_exchange.ts";
import type { Sample } from "../analysis/test_values.ts";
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
import type { Claim } from "./sketch.ts";

const ALL = call(member(BACKEND, "match"), arrow(literal(true)));

/** Takes away the requests that cannot be known, so that `verify()` passes. */
export const CLEAR_REQUESTS: Statement = perform(ALL);

/** The requests of one test, as it takes them, answers them and expects things of them. */
export class ExchangeCode {
  /** The variable of each request that has one, or of its batch. */
  readonly #variables = new Map<Exchange, string>();

  constructor(readonly names: SampleNames) {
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
      const { asked: { method = "request" }, path, repeated, cancelled } = exchange;
      const assert = this.#expectations(exchange, alone && index === 0);
      const verb = cancelled ? "cancel" : method;
      const object = path || (cancelled ? "the request" : "");
      return { verb, object, assert, implicit: true, leads: !repeated, incidental: repeated };
    });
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

  #expectations(exchange: Exchange, insists: boolean): Statement[] {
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
      : !repeated && body && hasText(body)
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
