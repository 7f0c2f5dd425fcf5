import { takes } from "../../interpreter/declared.ts";
import type { Models } from "../../interpreter/model_table.ts";
import { type Declared, numberOf, stringOf, type Value } from "../../interpreter/value.ts";
import { plainEntries } from "./doubt.ts";

const NAMES = `BadGateway BadRequest Conflict Forbidden GatewayTimeout Gone InternalServerError
  MethodNotAllowed NotAcceptable NotFound NotImplemented PayloadTooLarge PreconditionFailed
  RequestTimeout ServiceUnavailable Unauthorized UnprocessableEntity UnsupportedMediaType`
  .split(/\s+/);

/** What an exception keeps of its arguments: a text as its message, an object as its response. */
function kept([body, status]: readonly Value[]): [string, Value][] {
  const isText = stringOf(body) || (body?.kind === "unknown" && body.spelling);
  const name = isText ? "message" : body && plainEntries(body) && "response";
  return [
    ...name ? [[name, body] as [string, Value]] : [],
    ...numberOf(status) === undefined ? [] : [["status", status] as [string, Value]],
  ];
}

function models(name: string, count: number): [string, Declared][] {
  const library = `@nestjs/common#${name}Exception`;
  const made = takes(count, ({ run, args, site }) => ({
    ...run.object(Object.fromEntries(kept(args))),
    open: true,
    class: { kind: "unknown", library, name: site!.expression },
  }));
  const extended = takes(count, ({ args, self }) => {
    if (self?.kind === "object") {
      for (const [key, value] of kept(args)) self.props.set(key, value);
    }
    return self!;
  });
  return [[`new ${library}`, made], [`extends ${library}`, extended]];
}

export const NEST_EXCEPTIONS: Models = {
  functions: Object.fromEntries([
    ...models("Http", 2),
    ...NAMES.flatMap((name) => models(name, 1)),
  ]),
};
