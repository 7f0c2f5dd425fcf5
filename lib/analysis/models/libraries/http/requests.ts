import type ts from "typescript";
import { get } from "../../../interpreter/access.ts";
import { Attached } from "../../../interpreter/attached.ts";
import { options, takes } from "../../../interpreter/declared.ts";
import type { Models } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import { joined } from "../../../interpreter/swapped.ts";
import {
  isNullish,
  lookUp,
  native,
  type ObjectValue,
  primitive,
  some,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../../../interpreter/value.ts";
import { HTTP, instance, type Pairs, pairsOf, queryOf, withPair } from "./pairs.ts";

/** What a request asks for. */
export interface Request {
  readonly method?: string;
  readonly url: Value;
  readonly params: Pairs;
  readonly headers: Pairs;
  readonly body: Value;
  readonly responseType?: string;
  readonly withCredentials: Value;
  readonly reportProgress: Value;
}

export const requests = new Attached<Value, Request>();

/** One option of a call. Nothing is known of any, unless the options are an object that is known. */
export function optionOf(run: Run, given: Value | undefined, name: string): Value {
  if (!given || isNullish(given)) return UNDEFINED;
  return given.kind === "object" ? get(run, given, name) : UNKNOWN;
}

export function requestOf(
  run: Run,
  method: Value,
  url: Value,
  body: Value,
  given?: Value,
): Request {
  const option = (name: string): Value => optionOf(run, given, name);
  const type = option("responseType");
  return {
    method: stringOf(method)?.toUpperCase(),
    url,
    body: isNullish(body) ? primitive(null) : body,
    params: pairsOf(run, option("params")),
    headers: pairsOf(run, option("headers")),
    responseType: isNullish(type) ? "json" : stringOf(type),
    withCredentials: option("withCredentials"),
    reportProgress: option("reportProgress"),
  };
}

/** The URL with its parameters, where both are known. A build may swap a part of it. */
export function wholeUrl({ url, params }: Request): Value | undefined {
  const query = queryOf(params);
  const text = url.kind === "unknown"
    ? url.spelling?.filter((part) => typeof part === "string").join("")
    : stringOf(url);
  if (query === undefined || text === undefined || (query && text.includes("#"))) return undefined;
  const separator = !query || text.endsWith("?") ? "" : text.includes("?") ? "&" : "?";
  if (url.kind === "primitive") return primitive(text + separator + query);
  const whole = query ? joined([url, primitive(separator + query)]) : url;
  return whole.kind === "unknown" && whole.spelling ? whole : undefined;
}

const CLONED = [
  "url",
  "method",
  "body",
  "headers",
  "params",
  "withCredentials",
  "setHeaders",
  "setParams",
];

function cloned(run: Run, request: Request, update: Value | undefined): Request {
  const given = (name: string): Value | undefined =>
    [optionOf(run, update, name)].find((value) =>
      value.kind !== "primitive" || value.value !== undefined
    );
  const merged = (
    kind: "HttpParams" | "HttpHeaders",
    own: Pairs,
    whole: string,
    more: string,
  ): Pairs => {
    const base = given(whole) ? pairsOf(run, given(whole)) : own;
    return pairsOf(run, given(more))?.reduce<Pairs>(
      (pairs, [name, values]) =>
        withPair(kind, pairs, primitive(name), values.length === 1 ? values[0] : run.array(values)),
      base,
    );
  };
  return {
    ...request,
    method: given("method") ? stringOf(given("method"))?.toUpperCase() : request.method,
    url: given("url") ?? request.url,
    body: given("body") ?? request.body,
    withCredentials: given("withCredentials") ?? request.withCredentials,
    headers: merged("HttpHeaders", request.headers, "headers", "setHeaders"),
    params: merged("HttpParams", request.params, "params", "setParams"),
  };
}

/** An `HttpRequest`. `site` names its class. */
export function requestValue(run: Run, request: Request, site?: ts.Node): ObjectValue {
  const members: Record<string, () => Value> = {
    method: () => request.method === undefined ? some("String") : primitive(request.method),
    url: () => request.url,
    urlWithParams: () =>
      queryOf(request.params) === "" ? request.url : wholeUrl(request) ?? some("String"),
    body: () => request.body,
    params: () => instance(run, "HttpParams", request.params),
    headers: () => instance(run, "HttpHeaders", request.headers),
    clone: () =>
      native(
        takes([options(...CLONED)], ({ args }) =>
          requestValue(run, cloned(run, request, args[0]), site)),
      ),
  };
  const value: ObjectValue = {
    ...run.object(),
    open: true,
    class: { kind: "unknown", library: `${HTTP}#HttpRequest`, name: site },
    model: (name) => lookUp(members, name)?.(),
  };
  requests.set(value, request);
  return value;
}

export const REQUESTS: Models = {
  functions: {
    [`new ${HTTP}#HttpRequest`]: takes(
      4,
      ({ run, site, args: [method, url, third = UNDEFINED, fourth] }) => {
        const hasBody = !!fourth ||
          !/^(DELETE|GET|HEAD|OPTIONS|JSONP)$/i.test(stringOf(method) ?? "");
        const request = hasBody
          ? requestOf(run, method, url, third, fourth)
          : requestOf(run, method, url, UNDEFINED, third);
        return requestValue(run, request, site?.expression);
      },
    ),
  },
};
