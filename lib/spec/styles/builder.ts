import type { Code } from "../../plan/code.ts";
import type { Arrangement, Test } from "../../plan/spec_plan.ts";
import { arrangementStatement, withArgument } from "../parts/arrangements.ts";
import { declareDoubles, valueType } from "../parts/double_code.ts";
import type { SubjectWriter } from "../parts/subject_writer.ts";
import { type Arranged, type Style, unbuilt } from "../parts/test_body.ts";
import { block, type Doc } from "../print/doc.ts";
import { pascalCase } from "../print/quoting.ts";
import { callSetup } from "./builder_call.ts";
import { buildMethod, type Method, renderMethod } from "./builder_methods.ts";

/** Each test calls a `setup()`, whose builder gets the methods that the tests ask for. */
export class BuilderStyle implements Style {
  readonly renderMethods: Method[] = [];
  readonly #withMethods = new Map<string, Method>();
  readonly #reassigned = new Set<string>();

  /** `name` is that of the function, and `pipeClass` names the stand-in of a pipe. */
  constructor(
    readonly writer: SubjectWriter,
    readonly name: string,
    readonly pipeClass: (pipe: string) => string = String,
  ) {
    for (const arrangement of writer.ownDoubles().flatMap(({ defaults }) => defaults)) {
      if (arrangement.type && withArgument(arrangement)) this.#withMethod(arrangement);
    }
  }

  arrange(test: Test): Arranged {
    if (!test.builds) return unbuilt(this.writer).arrange(test);
    return callSetup(this.writer, test, {
      setup: this.name,
      maker: this.#maker(test),
      withMethod: (arrangement) => this.#withMethod(arrangement).name,
    });
  }

  withMethods(): Method[] {
    return [...this.#withMethods.values()];
  }

  buildMethods(): Method[] {
    return [buildMethod(this.writer), ...this.renderMethods];
  }

  /** The builder's entries for the doubles. A getter follows one that can be replaced. */
  exposed(): Doc[] {
    const { printer, variables } = this.writer;
    return [...variables].map(([name, variable]) =>
      this.#reassigned.has(name)
        ? block(`get ${variable}()`, [printer.line(`return ${variable}`)])
        : variable
    );
  }

  declarations(): Doc[] {
    return declareDoubles(this.writer, this.#reassigned);
  }

  #maker(test: Test): string {
    const { rendering } = test;
    if (!rendering) return "build";
    const name = this.writer.scope.names.claim("render");
    const pipes = rendering.pipes.map(this.pipeClass);
    this.renderMethods.push(renderMethod(this.writer, name, { ...test, rendering }, pipes));
    return name;
  }

  #withMethod(arrangement: Arrangement): Method {
    const { printer, scope: shared } = this.writer;
    const member = arrangement.kind === "whole" ? "" : arrangement.member;
    const type = this.#parameterType(arrangement);
    const key = JSON.stringify([arrangement.kind, arrangement.double, member, type]);
    const known = this.#withMethods.get(key);
    if (known) return known;

    const suffix = arrangement.kind === "method" ? "Return" : "";
    const wanted = `with${pascalCase(arrangement.double)}${pascalCase(member)}${suffix}`;
    const name = shared.names.claim(wanted);
    const scope = shared.inner();
    const signature = `${name}(${scope.declare("value")}: ${type})`;
    const value: Code = { kind: "local", name: "value" };
    const statement = arrangementStatement(
      arrangement.kind === "method"
        ? { ...arrangement, behaviour: { kind: "returns", value } }
        : { ...arrangement, value },
    );
    const body = [...printer.statements([statement], scope), printer.line("return builder")];
    if (arrangement.kind === "whole") this.#reassigned.add(arrangement.double);
    const method = { name, signature, body };
    this.#withMethods.set(key, method);
    return method;
  }

  #parameterType({ kind, double, type }: Arrangement): string {
    const { writer } = this;
    if (type) return writer.printer.type(type);
    if (kind !== "whole") return "unknown";
    return valueType(writer, writer.double(double)) ?? `typeof ${writer.variables.get(double)}`;
  }
}
