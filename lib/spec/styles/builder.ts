import type { Code } from "../../plan/code.ts";
import { mentions } from "../../plan/mentions.ts";
import type { Arrangement, Test } from "../../plan/spec_plan.ts";
import { arrangementStatement, withArgument } from "../parts/arrangements.ts";
import { declareDoubles, valueType } from "../parts/double_code.ts";
import {
  buildByMount,
  buildMethod,
  buildsByMount,
  type Method,
  moduleAlone,
  mountMethod,
  renderingOf,
  sharesModule,
} from "../parts/makers.ts";
import type { SubjectWriter } from "../parts/subject_writer.ts";
import { type Arranged, needsSetup, type Style, unbuilt } from "../parts/test_body.ts";
import { backendVariable } from "../parts/testing_module.ts";
import { block, type Doc } from "../print/doc.ts";
import { pascalCase } from "../print/quoting.ts";
import { callSetup } from "./builder_call.ts";

const MAX_NAME = 36;
const OFFERED = 2;

function methodName(arrangement: Arrangement): string {
  const member = arrangement.kind === "whole" ? "" : pascalCase(arrangement.member);
  const suffix = arrangement.kind === "method" ? "Return" : "";
  return `with${pascalCase(arrangement.double)}${member}${suffix}`;
}

/** Each test calls a `setup()`, whose builder gets the methods that the tests ask for. */
export class BuilderStyle implements Style {
  readonly #withMethods = new Map<string, Method>();
  readonly #reassigned = new Set<string>();
  readonly #backend?: string;
  /** Whether `setup()` configures the module, for all that make the subject. */
  readonly #configures: boolean;
  #mount?: string;

  /** `name` is that of the function. One that `exists` already has no entry for the backend. */
  constructor(readonly writer: SubjectWriter, readonly name: string, exists = false) {
    const { tests, build } = writer.plan;
    // A fixture's metadata cannot be changed once the module has given the backend.
    const hasFixture = build.by === "fixture" || renderingOf(writer);
    if (!exists && !hasFixture && mentions(tests).provided.has("backend")) {
      this.#backend = writer.scope.names.claim("http", "Backend");
    }
    this.#configures = this.#backend !== undefined || (!exists && sharesModule(writer));
  }

  arrange(test: Test): Arranged {
    if (!test.builds) return unbuilt(this.writer).arrange(test);
    return callSetup(this.writer, test, {
      setup: this.name,
      maker: test.rendering ? this.#mount ??= this.writer.scope.names.claim("mount") : "build",
      backend: this.#backend,
      chains: (arrangement) => this.#isWorthAMethod(arrangement),
      withMethod: (arrangement) => this.#withMethod(arrangement).name,
    });
  }

  /** Adds methods for the first defaults of the project's own doubles, for a user's own tests. */
  offerDefaults(): void {
    const offered = this.writer.ownDoubles()
      .filter(({ creation, dependency: { importPath = "" } }) =>
        creation.kind === "spy" && creation.class &&
        !/^(@(angular|nestjs|ngrx)\/|rxjs)/.test(importPath)
      ).flatMap(({ defaults }) => defaults.filter(({ type }) => type)).slice(0, OFFERED);
    for (const each of offered) if (withArgument(each)) this.#withMethod(each);
  }

  withMethods(): Method[] {
    return [...this.#withMethods.values()];
  }

  /** `mount()`, once a test has asked for it. */
  mountMethods(): Method[] {
    const [name, configured] = [this.#mount, this.#configures];
    return name ? [mountMethod(this.writer, renderingOf(this.writer)!, { name, configured })] : [];
  }

  buildMethods(): Method[] {
    const { writer } = this;
    const builds = writer.plan.tests.some((test) => needsSetup(test) && !test.rendering);
    const build = (): Method =>
      this.#mount && buildsByMount(writer)
        ? buildByMount(writer, "build", `builder.${this.#mount}`)
        : buildMethod(writer, { name: "build", configured: this.#configures });
    const isWanted = builds || !this.#mount || writer.printer.options.makers?.includes("build");
    return [...isWanted ? [build()] : [], ...this.mountMethods()];
  }

  /** The builder's entries for the doubles. A getter follows one that can be replaced. */
  exposed(): Doc[] {
    const { printer, variables } = this.writer;
    const doubles = [...variables].map(([name, variable]) =>
      this.#reassigned.has(name)
        ? block(`get ${variable}()`, [printer.line(`return ${variable}`)])
        : variable
    );
    return this.#backend
      ? [...doubles, [this.#backend, ": ", backendVariable(printer).value]]
      : doubles;
  }

  declarations(): Doc[] {
    const { writer } = this;
    const module = this.#configures ? moduleAlone(writer, this.#reassigned.size > 0) : [];
    return [...declareDoubles(writer, this.#reassigned), ...module];
  }

  /** One test arranges a double's member by itself, and so do several if a name would be long. */
  #isWorthAMethod(arrangement: Arrangement): boolean {
    const name = methodName(arrangement);
    const uses = this.writer.plan.tests.flatMap(({ given }) => given)
      .filter((each) => withArgument(each) && methodName(each) === name);
    return uses.length > 1 && name.length <= MAX_NAME;
  }

  #withMethod(arrangement: Arrangement): Method {
    const { printer, scope: shared } = this.writer;
    const member = arrangement.kind === "whole" ? "" : arrangement.member;
    const type = this.#parameterType(arrangement);
    const key = JSON.stringify([arrangement.kind, arrangement.double, member, type]);
    const known = this.#withMethods.get(key);
    if (known) return known;

    const name = shared.names.claim(methodName(arrangement));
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
