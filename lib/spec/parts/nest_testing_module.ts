import { array, arrow, call, chain, object } from "../print/doc.ts";
import type { Scope } from "../print/spec_scope.ts";
import type { Constructed } from "./construction.ts";
import type { SubjectWriter } from "./subject_writer.ts";
import { provider } from "./testing_module.ts";

/** The statements by which Nest's injector makes the subject. The plan must have a `nestModule`. */
export function byNest(writer: SubjectWriter, scope: Scope): Constructed {
  const { printer, plan, variables } = writer;
  const { isController, isScoped, needsMore, tokens } = plan.build.nestModule!;
  const doubles = tokens.map(([name, token]) =>
    provider(printer.code(token, scope), variables.get(name)!)
  );
  const providers = [...isController ? [] : [writer.subject()], ...doubles];
  const metadata = object([
    ...isController ? [["controllers: ", array([writer.subject()])]] : [],
    ...providers.length > 0 ? [["providers: ", array(providers)]] : [],
  ], true);
  const created = call(`${printer.from("@nestjs/testing", "Test")}.createTestingModule`, metadata);
  const links = [...needsMore ? [call(".useMocker", arrow([], "{}"))] : [], ".compile()"];
  const name = scope.names.claim("moduleRef");
  return {
    lines: [printer.line(`const ${name} = await `, chain(created, links))],
    instance: `${isScoped ? `await ${name}.resolve` : `${name}.get`}(${writer.subject()})`,
  };
}
