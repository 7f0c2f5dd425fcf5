import { exportOf } from "../../plan/make_code.ts";
import { arrow, call, type Doc } from "../print/doc.ts";
import type { Scope } from "../print/spec_scope.ts";
import type { SubjectWriter } from "./subject_writer.ts";

/** The function that tests call in the place of an export that only its library can call. */
export function callee(writer: SubjectWriter, scope: Scope): { lines: Doc[]; instance: Doc } {
  const { printer, plan: { build } } = writer;
  if (build.callee === "token") {
    return { lines: [], instance: arrow([], printer.testBed("inject", writer.subject())) };
  }
  if (build.callee === "client") {
    return {
      lines: [],
      instance: printer.testBed("inject", printer.from("@angular/common/http", "HttpClient")),
    };
  }
  // Nest keeps the factory of a decorator in the metadata of the method that it decorates.
  const [host, factory] = ["Host", "factory"].map((name) => scope.names.claim(name));
  const method = printer.string("handle");
  const key = printer.from("@nestjs/common/constants", "ROUTE_ARGS_METADATA");
  const type = printer.type([exportOf("@nestjs/common/interfaces", "CustomParamFactory")]);
  const metadata = call("Reflect.getMetadata", key, host, method);
  return {
    lines: [
      `class ${host} {}`,
      printer.line(call(`${writer.subject()}()`, `${host}.prototype`, method, "0")),
      printer.line(
        `const [{ ${factory === "factory" ? "" : "factory: "}${factory} }] = `,
        call(`Object.values<{ factory: ${type} }>`, metadata),
      ),
    ],
    instance: factory,
  };
}
