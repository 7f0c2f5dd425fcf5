import type { Code } from "../../plan/code.ts";
import type { Arrangement, Double, Rendering, Test } from "../../plan/spec_plan.ts";
import { arrangementStatement, withArgument } from "../parts/arrangements.ts";
import { buildMethod, type Method, renderMethod } from "../parts/build_methods.ts";
import type { Cast } from "../parts/cast.ts";
import { block, type Doc } from "../print/doc.ts";
import { mentions } from "../print/mentions.ts";
import { pascalCase } from "../print/quoting.ts";
import type { Scope } from "../print/spec_scope.ts";

/** The `setup()` of one subject. Tests ask it for the builder's methods that they call. */
export class Setup {
  readonly name: string;
  readonly #cast: Cast;
  readonly #scope: Scope;
  readonly #pipeClass: (pipe: string) => string;
  readonly #withMethods = new Map<string, Method & { readonly name: string }>();
  readonly #renderMethods: Method[] = [];
  readonly #reassigned = new Set<string>();

  constructor(cast: Cast, name: string, pipeClass: (pipe: string) => string) {
    this.name = name;
    this.#cast = cast;
    this.#scope = cast.scope.inner();
    this.#pipeClass = pipeClass;
    for (const arrangement of this.#doubles().flatMap(({ defaults }) => defaults)) {
      if (arrangement.type && withArgument(arrangement)) this.withMethod(arrangement);
    }
  }

  /** The name of the builder's method that makes an arrangement. */
  withMethod(arrangement: Arrangement): string {
    const { printer, scope: shared } = this.#cast;
    const member = arrangement.kind === "whole" ? "" : arrangement.member;
    const type = this.#valueType(arrangement);
    const key = JSON.stringify([arrangement.kind, arrangement.double, member, type]);
    const known = this.#withMethods.get(key);
    if (known) return known.name;

    const suffix = arrangement.kind === "method" ? "Return" : "";
    const wanted = `with${pascalCase(arrangement.double)}${pascalCase(member)}${suffix}`;
    const name = shared.names.claim(wanted);
    const scope = this.#scope.inner();
    const signature = `${name}(${scope.declare("value")}: ${type})`;
    const value: Code = { kind: "local", name: "value" };
    const statement = arrangementStatement(
      arrangement.kind === "method"
        ? { ...arrangement, behaviour: { kind: "returns", value } }
        : { ...arrangement, value },
    );
    const body = [...printer.statements([statement], scope), printer.line("return builder")];
    if (arrangement.kind === "whole") this.#reassigned.add(arrangement.double);
    this.#withMethods.set(key, { name, signature, body });
    return name;
  }

  /** The name of the builder's method that renders for a test. */
  renderMethod(test: Test, rendering: Rendering): string {
    const name = this.#cast.scope.names.claim("render");
    const pipes = rendering.pipes.map(this.#pipeClass);
    this.#renderMethods.push(
      renderMethod(this.#cast, this.#scope, { name, test, rendering, pipes }),
    );
    return name;
  }

  withMethods(): Method[] {
    return [...this.#withMethods.values()];
  }

  buildMethods(): Method[] {
    return [buildMethod(this.#cast, this.#scope), ...this.#renderMethods];
  }

  /** The builder's entries for the doubles. A getter follows one that can be replaced. */
  exposed(): Doc[] {
    const { printer, variables } = this.#cast;
    return [...variables].map(([name, variable]) =>
      this.#reassigned.has(name)
        ? block(`get ${variable}()`, [printer.line(`return ${variable}`)])
        : variable
    );
  }

  /** The statements that make the doubles and arrange their defaults. */
  declarations(): Doc[] {
    const arrange = (arrangements: readonly Arrangement[]): Doc[] =>
      this.#cast.printer.statements(arrangements.map(arrangementStatement), this.#scope);
    const late: Arrangement[] = [];
    const made = this.#doubles().flatMap((double) => {
      const defaults = double.defaults.filter(({ kind }) => kind !== "whole");
      // A default that names a double waits until all of them exist.
      late.push(...defaults.filter((arrangement) => mentions(arrangement).doubles.size > 0));
      const early = defaults.filter((arrangement) => !late.includes(arrangement));
      const overrides = early.filter(({ kind }) =>
        kind === "property" && double.creation.kind === "spy"
      );
      const rest = early.filter((arrangement) => !overrides.includes(arrangement));
      return [this.#declaration(double, overrides), ...arrange(rest)];
    });
    return [...made, ...arrange(late)];
  }

  #declaration({ name, creation, defaults }: Double, overrides: readonly Arrangement[]): Doc {
    const { printer } = this.#cast;
    const keyword = this.#reassigned.has(name) ? "let " : "const ";
    const head = [keyword, this.#scope.bindings.double(name)];
    if (creation.kind === "value") {
      const whole = defaults.filter((arrangement) => arrangement.kind === "whole").at(-1);
      const type = this.#declaredType(name);
      const code = whole?.value ?? creation.value;
      const inferred = code.kind === "literal" && `${typeof code.value}` === type;
      return printer.line(
        head,
        type && !inferred ? `: ${type}` : "",
        " = ",
        printer.code(code, this.#scope),
      );
    }
    const spy = creation.kind === "spy" ? creation : undefined;
    const entries = overrides.flatMap((arrangement) =>
      arrangement.kind === "property" ? [[arrangement.member, arrangement.value] as const] : []
    );
    const args: Code[] = spy?.class ? [spy.class] : [];
    if (entries.length > 0) args.push({ kind: "object", entries });
    const value: Code = {
      kind: "call",
      callee: { kind: "helper", name: "autoSpy" },
      typeArguments: spy?.type ? [spy.type] : [],
      args,
    };
    return printer.line(head, " = ", printer.code(value, this.#scope));
  }

  #valueType({ kind, double, type }: Arrangement): string {
    const { printer, variables } = this.#cast;
    if (type) return printer.type(type);
    if (kind !== "whole") return "unknown";
    return this.#declaredType(double) ?? `typeof ${variables.get(double)}`;
  }

  /** The annotation of a `value` double: its own, or that of a value which replaces it. */
  #declaredType(name: string): string | undefined {
    const { printer, plan } = this.#cast;
    const { creation, defaults } = this.#cast.double(name);
    if (creation.kind !== "value") return undefined;
    const wholes = [...defaults, ...plan.tests.flatMap(({ given }) => given)]
      .filter(({ kind, double }) => kind === "whole" && double === name);
    const type = creation.type ?? wholes.find((whole) => whole.type)?.type;
    if (type) return printer.type(type);
    const isNothing = creation.value.kind === "literal" && (creation.value.value ?? null) === null;
    return isNothing && wholes.length > 0 ? "unknown" : undefined;
  }

  #doubles(): Double[] {
    return this.#cast.plan.doubles.filter(({ name }) => this.#cast.variables.has(name));
  }
}
