import type { Reference, TypeText } from "../../analysis/reference.ts";
import type { Code, Primitive, Statement } from "../../plan/code.ts";
import { mentions } from "../../plan/mentions.ts";
import type { SpecPlan } from "../../plan/spec_plan.ts";
import type { Feature } from "../../workspace/features.ts";
import {
  type CodeStyle,
  hasGlobalMocker,
  type Runner,
  type SetUpStyle,
} from "../../workspace/project.ts";
import type { Dialect } from "./dialect.ts";
import { DIALECTS } from "./dialect_list.ts";
import { array, arrow, call, type Doc, lines, object, terminated, toText } from "./doc.ts";
import { type ExistingImport, importDeclarations, type ImportOptions, Imports } from "./imports.ts";
import { Names } from "./names.ts";
import { specFunction } from "./spec_functions.ts";
import { isIdentifierName, propertyKey, quoted, templateLiteral } from "./quoting.ts";
import { sampleFactory } from "./sample_factory.ts";
import { type Bindings, Scope } from "./spec_scope.ts";
import { widening } from "./widening.ts";

/** Where a spec goes, and how it must be written. */
export interface SpecTarget {
  readonly specPath: string;
  /** The `autoSpy` helper: an absolute path, or a bare specifier. */
  readonly helperPath: string;
  readonly runner: Runner;
  readonly style: CodeStyle;
  /** How tests come by their subject. The builder, if absent. */
  readonly setUpStyle?: SetUpStyle;
  /** Which of `build`, `create` and `mount` a person's tests call, so that the set-up keeps them. */
  readonly makers?: readonly string[];
}

export interface PrinterOptions extends SpecTarget, ImportOptions {
  /** Names that nothing may be given: the spec's own, and `mentions(plan).globals`. */
  readonly taken?: Iterable<string>;
}

/** An export of the helper. */
export function helperExport({ helperPath }: SpecTarget, name: string): Reference {
  const isPath = /^(?:[A-Za-z]:)?[\\/]/.test(helperPath);
  return {
    name,
    exported: name,
    module: isPath ? { path: helperPath } : { specifier: helperPath },
  };
}

/** The printer of a plan. It gives out none of the `taken` names, and reuses `existing` imports. */
export function printerFor(
  plan: SpecPlan,
  target: SpecTarget,
  taken: readonly string[],
  existing?: readonly ExistingImport[],
): Printer {
  const { importExtensions, lacks } = plan;
  const all = [...mentions(plan).globals, "Error", ...taken];
  return new Printer({ ...target, importExtensions, lacks, existing, taken: all });
}

/** Turns a plan's code into the text of one spec, and collects the imports that it needs. */
export class Printer {
  readonly style: CodeStyle;
  readonly names: Names;
  readonly imports: Imports;
  readonly dialect: Dialect;
  readonly lacks: readonly Feature[];
  #usesHelper = false;
  readonly #declared = new Map<string, { name: string; doc: Doc }>();

  constructor(readonly options: PrinterOptions) {
    const { runner } = options;
    this.style = options.style;
    this.lacks = options.lacks ?? [];
    this.names = Names.ofFile(options.taken);
    this.imports = new Imports(options, this.names);
    this.dialect = DIALECTS[runner.name]({
      globals: hasGlobalMocker(runner),
      lacks: this.lacks,
      api: (name, specifier) =>
        (name === "jest" ? hasGlobalMocker(runner) : runner.globals) || !specifier
          ? name
          : this.imports.use({ name, exported: name, module: { specifier } }, "value", name),
      string: (text) => this.string(text),
      statement: (doc) => this.line(doc),
    });
  }

  get usesHelper(): boolean {
    return this.#usesHelper;
  }

  /** The name of a class or function that the spec declares once. `variant` tells namesakes apart. */
  declare(wanted: string, print: (name: string) => Doc, variant = ""): string {
    const key = `${wanted} ${variant}`;
    if (!this.#declared.has(key)) {
      const name = this.names.claim(wanted);
      this.#declared.set(key, { name, doc: print(name) });
    }
    return this.#declared.get(key)!.name;
  }

  /** What was declared so far. */
  declarations(): Doc[] {
    return [...this.#declared.values()].map(({ doc }) => doc);
  }

  /** A new block at the top of the file. */
  scope(bindings: Bindings): Scope {
    return new Scope(this.names.block(), bindings);
  }

  /** Docs as lines, `depth` levels in. The first has no indentation, and line ends are `\n`. */
  text(docs: readonly Doc[], depth = 0): string {
    return docs.length === 0 ? "" : toText(lines(docs), this.style, depth);
  }

  /** The import declarations for all that was printed so far, and the mocks of modules. */
  importText(): string {
    const mocks = this.moduleMocks([...this.imports.mocked.keys()]);
    const declarations = importDeclarations(this.imports.needed(), this.style);
    return this.text([...declarations, ...mocks.length > 0 ? ["", ...mocks] : []]);
  }

  /** The statements that let tests spy on the exports of these packages. */
  moduleMocks(specifiers: readonly string[]): Doc[] {
    const { modules } = this.dialect;
    if (!modules) return [];
    return specifiers.toSorted().map((each) => this.line(modules.copy(this.string(each))));
  }

  #askedMock({ module }: Reference): Doc {
    const specifier = this.imports.specifier(module);
    if (!this.imports.mocked.has(specifier)) this.imports.mocked.set(specifier, undefined);
    return this.dialect.modules?.mockOf(this.string(specifier)) ?? "undefined";
  }

  /** A doc as a whole statement. */
  line(...parts: Doc[]): Doc {
    return terminated(parts, this.style);
  }

  string(text: string): string {
    return quoted(text, this.style.quote);
  }

  /** An export of a package. */
  from(specifier: string, name: string): string {
    return this.imports.use({ name, exported: name, module: { specifier } }, "value");
  }

  /** A call of a method of `TestBed`. */
  testBed(method: string, ...args: Doc[]): Doc {
    return call(`${this.from("@angular/core/testing", "TestBed")}.${method}`, ...args);
  }

  /** The function that runs a callback in the test's injection context. */
  contextRunner(): string {
    const testBed = this.from("@angular/core/testing", "TestBed");
    return this.lacks.includes("runInInjectionContext")
      ? `${testBed}.inject(${this.from("@angular/core", "EnvironmentInjector")}).runInContext`
      : `${testBed}.runInInjectionContext`;
  }

  type(type: TypeText): string {
    return type.map((part) => typeof part === "string" ? part : this.imports.use(part, "type"))
      .join("");
  }

  typeArguments(types: readonly TypeText[] = []): string {
    return types.length === 0 ? "" : `<${types.map((type) => this.type(type)).join(", ")}>`;
  }

  /** An entry of an object literal, in shorthand where it can be. */
  entry(name: string, value: Doc): Doc {
    const key = propertyKey(name, this.style.quote);
    const isVariable = value === key && isIdentifierName(key) && !KEYWORD_VALUES.has(key);
    return isVariable ? key : [key, ": ", value];
  }

  code(code: Code, scope: Scope): Doc {
    const print = (inner: Code): Doc => this.code(inner, scope);
    switch (code.kind) {
      case "literal":
        return this.#literal(code.value);
      case "global":
        return code.name;
      case "local":
        return scope.local(code.name);
      case "import":
        return code.reference.mocked === "asked"
          ? this.#askedMock(code.reference)
          : this.imports.use(code.reference, "value");
      case "helper":
        this.#usesHelper = true;
        return this.imports.use(helperExport(this.options, code.name), "value");
      case "verbatim":
        for (const reference of code.imports) this.imports.use(reference, "value", reference.name);
        return lines(code.text.split(/\r?\n/));
      case "double":
        return scope.bindings.double(code.name);
      case "contextRunner":
        return this.contextRunner();
      case "subject":
        return scope.bindings.subject();
      case "provided":
        return scope.bindings[code.name]!();
      case "specFunction":
        return specFunction(this, code.name);
      case "factory":
        return sampleFactory(this, code, scope);
      case "member": {
        const { name, hidden } = code;
        const dotted = typeof name === "string" && !hidden && isIdentifierName(name);
        return [
          this.#operand(code.target, scope),
          dotted ? `${code.optional ? "?" : ""}.${name}` : `[${this.#literal(name)}]`,
        ];
      }
      case "call":
      case "new": {
        const callee = code.kind === "new" && holdsCall(code.callee)
          ? ["(", print(code.callee), ")"]
          : this.#operand(code.callee, scope);
        const head = [code.kind === "new" ? "new " : "", callee];
        return call([head, this.typeArguments(code.typeArguments)], ...code.args.map(print));
      }
      case "template":
        return templateLiteral(
          code.parts.map((part) =>
            typeof part === "string" ? part : { code: this.text([print(part)]) }
          ),
        );
      case "array":
        return array(code.items.map(print));
      case "object":
        return object(code.entries.map(([name, value]) => this.entry(name, print(value))));
      case "arrow": {
        const inner = scope.inner();
        const parameters = code.parameters.map((name) => inner.declare(name));
        const printed = arrow(parameters, this.code(code.body, inner));
        return mentions(code.body).awaits ? ["async ", printed] : printed;
      }
      case "await":
        return [
          "await ",
          code.value.kind === "arrow" ? ["(", print(code.value), ")"] : print(code.value),
        ];
      case "spy":
        if (code.implementation) {
          return this.dialect.behave(
            this.dialect.spy(),
            "implementation",
            print(code.implementation),
          );
        }
        if (code.returns === "this") return this.dialect.spyReturningThis();
        return this.dialect.spy(code.returns && print(code.returns));
      case "argsOf":
        return this.dialect.argsOf(this.#asSpy(code.spy, scope), code.call);
      case "matcher":
        return this.dialect.matcher(code, print);
    }
  }

  /** Prints statements in order, and declares their variables in `scope`. */
  statements(statements: readonly Statement[], scope: Scope): Doc[] {
    return statements.flatMap((given) =>
      this.#widened(given, scope).map((statement) => this.line(this.#statement(statement, scope)))
    );
  }

  #widened(statement: Statement, scope: Scope): Statement[] {
    if (statement.kind !== "expect" || !this.dialect.checksExpected) return [statement];
    const assigned = scope.assigned.get(this.text([this.code(statement.actual, scope)]));
    const how = widening(statement, assigned, this.lacks.includes("jasmineMatchers"));
    if (how !== "variable") return [{ ...statement, untyped: how === "argument" }];
    const name = "actual";
    return [
      { kind: "const", name, type: ["unknown"], value: statement.actual },
      { ...statement, actual: { kind: "local", name }, untyped: false },
    ];
  }

  #statement(statement: Statement, scope: Scope): Doc {
    const print = (code: Code): Doc => this.code(code, scope);
    switch (statement.kind) {
      case "const": {
        const value = print(statement.value);
        const type = statement.type ? `: ${this.type(statement.type)}` : "";
        const name = scope.declare(statement.name);
        return ["const ", name, type, " = ", value];
      }
      case "do":
        return print(statement.value);
      case "assign": {
        const { target, value } = statement;
        if (target.kind === "member" && target.target.kind === "double") {
          // A double's member may be read-only, or typed as a spy.
          const entry = this.entry(String(target.name), print(value));
          return call("Object.assign", print(target.target), object([entry]));
        }
        scope.assigned.set(this.text([print(target)]), value);
        return [print(target), " = ", print(value)];
      }
      case "behave": {
        const { spy, behaviour } = statement;
        return this.dialect.behave(this.#asSpy(spy, scope), behaviour.kind, print(behaviour.value));
      }
      case "spyOn": {
        const { name, target, method, returns, implementation } = statement;
        const place = [print(target), this.string(method)] as const;
        const spy = implementation
          ? this.dialect.replace(...place, print(implementation))
          : this.dialect.spyOn(...place, returns && print(returns));
        return name === undefined ? spy : ["const ", scope.declare(name), " = ", spy];
      }
      case "defineGlobal": {
        const { name } = statement;
        const value = print(statement.value);
        return this.dialect.globals?.define(this.string(name), value) ??
          call("Object.assign", "globalThis", object([this.entry(name, value)]));
      }
      case "setClock":
        return this.dialect.setClock(call("new Date", this.string(statement.time)));
      case "advance":
        return this.dialect.advance(this.#literal(statement.milliseconds));
      case "expect": {
        const { matcher, args, not = false, untyped: widen = false } = statement;
        const actual = print(statement.actual);
        const matches = args[0]?.kind === "matcher";
        return this.dialect.expect({ actual, not, matcher, args: args.map(print), matches, widen });
      }
      case "settles": {
        const { promise, outcome, error } = statement;
        return [
          "await ",
          this.dialect.settles(
            print(promise),
            outcome,
            error && print(error),
            error?.kind === "matcher",
          ),
        ];
      }
    }
  }

  #asSpy(spy: Code, scope: Scope): Doc {
    const doc = this.code(spy, scope);
    return isTypedSpy(spy, scope) ? doc : this.dialect.asSpy(doc);
  }

  /** Code that a dot or an argument list follows. */
  #operand(code: Code, scope: Scope): Doc {
    const isNumber = code.kind === "literal" &&
      (typeof code.value === "number" || typeof code.value === "bigint");
    const doc = this.code(code, scope);
    return isNumber || code.kind === "await" || code.kind === "arrow" ? ["(", doc, ")"] : doc;
  }

  #literal(value: Primitive): string {
    if (typeof value === "string") return this.string(value);
    if (typeof value === "bigint") return `${value}n`;
    return Object.is(value, -0) ? "-0" : String(value);
  }
}

const KEYWORD_VALUES = new Set(["true", "false", "null", "this"]);

function holdsCall(code: Code): boolean {
  return code.kind === "member" ? holdsCall(code.target) : ["call", "spy"].includes(code.kind);
}

function isTypedSpy(spy: Code, scope: Scope): boolean {
  if (spy.kind !== "member") return spy.kind === "local" || spy.kind === "spy";
  return spy.target.kind === "double" && !spy.hidden &&
    (scope.bindings.isSpy?.(spy.target.name) ?? true);
}
