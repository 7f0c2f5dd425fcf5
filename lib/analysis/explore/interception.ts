/** An interceptor of Angular's, between a real `HttpClient` and the testing backend. */
import type ts from "typescript";
import { get } from "../interpreter/access.ts";
import { call } from "../interpreter/calls.ts";
import { takes } from "../interpreter/declared.ts";
import { expectFormat } from "../interpreter/hints.ts";
import type { Run } from "../interpreter/run.ts";
import { type Slot, slotFor } from "../interpreter/slot.ts";
import {
  native,
  primitive,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../interpreter/value.ts";
import { sending } from "../models/libraries/http/backend.ts";
import { HTTP } from "../models/libraries/http/pairs.ts";
import { requestOf, requests, requestValue } from "../models/libraries/http/requests.ts";
import { stream, subscribe } from "../models/libraries/rxjs/streams.ts";
import { packageOf } from "../symbol_origins.ts";

/** Parts of a request that only a sample of the whole request can vary. */
const OTHER_PARTS = String.raw`\.(context|body|responseType|(headers|params)\.(has|get))\b`;

/** Whether a function is an interceptor, and reads no more of a request than its method and URL. */
export function isInterceptor(
  checker: ts.TypeChecker,
  signature: ts.Signature | undefined,
  code: ts.Node,
): boolean {
  const [request, next] = (signature?.parameters ?? []).map((parameter) => {
    const type = checker.getTypeOfSymbol(parameter);
    const { name, declarations } = type.aliasSymbol ?? type.symbol ?? {};
    return declarations && packageOf(declarations[0].getSourceFile()) === "@angular/common"
      ? name
      : "";
  });
  return request === "HttpRequest" && /^HttpHandler(Fn)?$/.test(next ?? "") &&
    !new RegExp(String.raw`\b(req|request)${OTHER_PARTS}`).test(code.getText());
}

/** Sends a request through an interceptor. `verb` is the method of the client that does so. */
export function intercept(
  run: Run,
  interceptor: Value,
  self: Value,
): { verb: string; args: Slot[]; result: Value } {
  const sample = (name: string, label: string, text: string): Slot => {
    const slot = slotFor(run, {
      key: `arg:request:${name}`,
      name,
      label,
      type: run.checker.getStringType(),
    });
    expectFormat(run, slot.value, text);
    return slot;
  };
  const url = sample("url", "the URL", "/api/items");
  const chosen = sample("method", "the method", "GET").value;
  const method = /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/.test(stringOf(chosen) ?? "")
    ? chosen
    : primitive("POST");
  const verb = stringOf(method)!.toLowerCase();
  const request = requestValue(
    run,
    requestOf(run, method, url.value, /^p/.test(verb) ? run.object() : UNDEFINED),
  );
  request.props.set("method", method);
  const handle = native(
    takes(
      1,
      ({ args: [given] }) =>
        sending(run, requests.get(given) ?? requestOf(run, UNKNOWN, UNKNOWN, UNKNOWN, UNKNOWN), {
          key: "response:next",
          observe: "events",
        }),
    ),
  );
  const next = self === interceptor ? handle : run.object({ handle });
  const result = stream(
    run,
    (sink) =>
      subscribe(run, call(interceptor, { run, self, args: [request, next] }), {
        // The client gives the body of each response, and drops the other events.
        next(event): void {
          if (event.kind !== "object" || !event.class && event.open) {
            run.maybe(() => sink.next(UNKNOWN));
          } else if (
            event.class?.kind === "unknown" && event.class.library === `${HTTP}#HttpResponse`
          ) sink.next(get(run, event, "body"));
        },
        error: (error) => sink.error(error),
        complete: () => sink.complete(),
      }),
  );
  return { verb, args: [url], result };
}
