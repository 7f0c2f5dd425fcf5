import type ts from "typescript";
import { get } from "../../../interpreter/access.ts";
import { apply } from "../../../interpreter/calls.ts";
import { options, takes } from "../../../interpreter/declared.ts";
import { expectForm } from "../../../interpreter/hints.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import type { Run } from "../../../interpreter/run.ts";
import {
  type Declared,
  isNullish,
  isObjectLike,
  native,
  primitive,
  procedure,
  same,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../interpreter/value.ts";
import { withoutNullish } from "../../../shape.ts";
import { option } from "../doubt.ts";
import { map, tap } from "../rxjs/rxjs_operators.ts";
import { piped } from "../rxjs/stream_members.ts";
import { Resource } from "../signals/resource_state.ts";
import { isFollowed, resourceValue, streamLoader } from "../signals/resource_loaders.ts";
import { readonlySignal } from "../signals/signals.ts";
import { sending } from "./backend.ts";
import { HTTP } from "./pairs.ts";
import { optionOf, type Request, requestOf, requests, requestValue } from "./requests.ts";

/** What a resource's function gives: a URL, or an object that has one. */
function described(run: Run, given: Value): Request {
  if (given.kind !== "object") {
    const isText = !isObjectLike(given) || (given.kind === "unknown" && given.spelling);
    return isText
      ? requestOf(run, primitive("GET"), given, UNDEFINED)
      : requestOf(run, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN);
  }
  const [method, url, body] = ["method", "url", "body"].map((name) => optionOf(run, given, name));
  return requestOf(run, isNullish(method) ? primitive("GET") : method, url, body, given);
}

/** The type of the body: what `parse` takes, or else the resource's value. */
function bodyType({ checker }: Run, site?: ts.Node, parse?: Value): ts.Type | undefined {
  if (parse) {
    const node = parse.kind === "function" ? parse.node : undefined;
    const taken = node && checker.getTypeAtLocation(node).getCallSignatures()[0]?.parameters[0];
    return taken && checker.getTypeOfSymbol(taken);
  }
  const value = site && checker.getTypeAtLocation(site).getProperty("value");
  const type = value && checker.getTypeOfSymbol(value).getCallSignatures()[0]?.getReturnType();
  return type && withoutNullish(checker, type);
}

function httpResource(responseType: string): Declared {
  return takes(2, ({ run, args: [describe = UNKNOWN, config], site }) => {
    const parse = option(config, "parse");
    // Each computation makes another request, even if it asks for the same.
    const params = (): Value => {
      const given = describe.kind === "function" ? apply(run, describe, UNKNOWN) : UNKNOWN;
      expectForm(run, given, { kind: "string" });
      const mayBeNone = given.kind === "unknown" && !given.present && !given.of && !given.spelling;
      if (mayBeNone || same(given, UNDEFINED)) return given;
      return requestValue(run, { ...described(run, given), responseType });
    };
    let status: Value = UNKNOWN;
    const noteStatus = procedure((response) => status = get(run, response, "status"));
    const content = native(variadic(({ args: [response] }) => {
      const body = get(run, response, "body");
      return parse ? apply(run, parse, body) : body;
    }));
    const open = (asked: Value): Value => {
      const request = requests.get(asked) ?? { ...described(run, UNKNOWN), responseType };
      const responses = sending(run, request, {
        key: `response:${site?.pos}-${site?.end}`,
        observe: "response",
        body: responseType === "text" ? run.checker.getStringType() : bodyType(run, site, parse),
      });
      const steps = [tap({ run, args: [noteStatus, noteStatus] }), map({ run, args: [content] })];
      return piped(run, responses, ...steps);
    };
    const fallback = config ? get(run, config, "defaultValue") : UNDEFINED;
    const resource = new Resource(run, params, streamLoader(run, open, false), fallback, site);
    const isPlain = !config || options("parse", "defaultValue", "injector", "debugName")(config);
    if (!isFollowed(run) || !isPlain) resource.lose(true);
    const ofResponse = (read: () => Value): Value =>
      readonlySignal(() => {
        const outcome = resource.outcome();
        return !outcome ? UNKNOWN : /^(resolved|error)$/.test(outcome) ? read() : UNDEFINED;
      });
    const value = resourceValue(resource);
    value.props.set("statusCode", ofResponse(() => status));
    value.props.set("headers", ofResponse(() => UNKNOWN));
    value.props.set("progress", readonlySignal(() => UNKNOWN));
    return value;
  });
}

export const HTTP_RESOURCES: Models = {
  functions: within(HTTP, {
    httpResource: httpResource("json"),
    "httpResource.text": httpResource("text"),
    "httpResource.blob": httpResource("blob"),
    "httpResource.arrayBuffer": httpResource("arraybuffer"),
  }),
};
