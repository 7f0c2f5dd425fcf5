import { mentions } from "../../plan/mentions.ts";
import type { Rendering, Test } from "../../plan/spec_plan.ts";
import { arrangementStatement, injectedStatements } from "../parts/arrangements.ts";
import { awaitsConstruction, inputEntries, setInputs } from "../parts/construction.ts";
import { hooks } from "../parts/hooks.ts";
import { MakerCall } from "../parts/maker_call.ts";
import {
  buildByMount,
  buildMethod,
  buildsByMount,
  fixtureType,
  hostOf,
  made,
  type Method,
  moduleAlone,
  moduleWithView,
  mountMethod,
  renderingOf,
  sharesModule,
} from "../parts/makers.ts";
import { byNest } from "../parts/nest_testing_module.ts";
import { sharedDoubles } from "../parts/shared_doubles.ts";
import type { SubjectWriter } from "../parts/subject_writer.ts";
import { type Arranged, needsSetup, type Style, unbuilt } from "../parts/test_body.ts";
import { backendVariable, blankView } from "../parts/testing_module.ts";
import { block, call, type Doc, lines, object } from "../print/doc.ts";
import { helperExport } from "../print/printer.ts";
import type { Bindings } from "../print/spec_scope.ts";

/**
 * A `beforeEach` makes the doubles, and the subject too if every test can arrange its own case
 * after that. If not, each test calls a function of the `describe` when it is ready.
 */
export class BeforeEachStyle implements Style {
  readonly #tests: readonly Test[];
  readonly #rendering?: Rendering;
  readonly #inHook: boolean;
  /** The variables and functions of the `describe`, by the names that they would like. */
  readonly #names = new Map<string, string>();

  constructor(readonly writer: SubjectWriter) {
    const { tests, build, callable } = writer.plan;
    this.#tests = tests.filter(needsSetup);
    this.#rendering = renderingOf(writer);
    const fitsOneFixture = !this.#rendering ||
      (!this.#rendering.hosted && (build.mountable || this.#tests.every((each) => each.rendering)));
    const { makers = [] } = writer.printer.options;
    // A test of a static member must not meet what the constructor does.
    this.#inHook = fitsOneFixture && !callable && makers.length === 0 &&
      tests.every((test) => test.todo !== undefined || (test.builds && !test.arrangesEarly));
    const { subject, provided } = mentions(this.#tests);
    const claim = (name: string): void =>
      void this.#names.set(name, writer.scope.names.claim(name));
    if (!this.#inHook) {
      if (makers.includes("create") || this.#tests.some(({ rendering }) => !rendering)) {
        claim("create");
      }
      if (this.#rendering) claim("mount");
    } else if (this.#hasFixture) claim("fixture");
    if (this.#inHook && (subject || this.#setsInputs)) {
      this.#names.set("subject", writer.claimInstance(writer.scope));
    }
    const isConfigured = this.#inHook || (!this.#rendering && build.by !== "fixture");
    if (provided.has("backend") && isConfigured) claim("http");
  }

  /** Whether the hook configures the module for functions that make the subject. */
  get #configures(): boolean {
    return !this.#inHook && (this.#names.has("http") || sharesModule(this.writer));
  }

  get #hasFixture(): boolean {
    return !!this.#rendering || this.writer.plan.build.by === "fixture";
  }

  get #setsInputs(): boolean {
    return !this.#hasFixture &&
      (this.writer.plan.build.inputs.length > 0 ||
        this.#tests.some(({ inputs }) => inputs.length > 0));
  }

  /** A setter runs each time, and may use what a test has arranged. So then each test sets them. */
  get #hookSetsInputs(): boolean {
    return this.writer.plan.build.inputs.every(({ form }) => form === "signal");
  }

  arrange(test: Test): Arranged {
    const { writer } = this;
    if (!test.builds) return unbuilt(writer).arrange(test);
    const own = test.given.filter(({ double }) => writer.variables.has(double));
    const before = [...test.samples, ...own.map(arrangementStatement)];
    const after = test.given.filter((each) => !own.includes(each)).flatMap(injectedStatements);
    const http = this.#names.get("http");
    const bindings: Partial<Bindings> = http ? { backend: () => http } : {};
    if (!this.#inHook) {
      const making = new MakerCall(writer, test, bindings);
      const maker = this.#names.get(test.rendering ? "mount" : "create")!;
      const isAsync = !!writer.plan.build.nestModule;
      return making.finish(maker, writer.printer.statements(before, making.scope), after, isAsync);
    }
    const [subject, fixture] = ["subject", "fixture"].map((name) => this.#names.get(name)!);
    const scope = writer.scope.inner({
      ...bindings,
      subject: () => subject,
      fixture: () => fixture,
    });
    for (const name of test.parameters ?? []) scope.declare(name);
    const { printer, plan: { build } } = writer;
    const required = build.inputs
      .filter(({ name }) =>
        !this.#hookSetsInputs && test.inputs.every((each) => each.name !== name)
      );
    const inputs = [...required, ...test.inputs];
    const assigned = (): Doc =>
      printer.line(
        call("Object.assign", subject, object(inputEntries(printer, inputs, false, scope))),
      );
    return {
      scope,
      lines: [
        ...printer.statements([...before, ...after], scope),
        ...fixture ? setInputs(printer, fixture, inputs, scope) : inputs.length ? [assigned()] : [],
        ...printer.statements(test.prepare, scope),
      ],
    };
  }

  /** The variables of the `describe`, its hooks and its functions. */
  opening(): Doc[] {
    const { writer } = this;
    const { printer, plan } = writer;
    const spyOf = (): string => printer.imports.use(helperExport(printer.options, "SpyOf"), "type");
    const doubles = sharedDoubles(writer, spyOf);
    const [subject, fixture, http] = ["subject", "fixture", "http"].map((key) =>
      this.#names.get(key)
    );
    const backend = http === undefined ? undefined : backendVariable(printer);
    const body = [
      ...doubles.flatMap(({ statements }) => statements),
      ...this.#inHook ? this.#making() : this.#configures ? moduleAlone(writer, true) : [],
      ...backend ? [printer.line(`${http} = `, backend.value)] : [],
    ];
    const waits = this.#inHook &&
      (!!plan.build.nestModule || (this.#hasFixture && plan.build.compiles));
    const declare = (name: string | undefined, type: () => string): Doc[] =>
      name ? [printer.line(`let ${name}: ${type()}`)] : [];
    const variables = [
      ...doubles.map(({ declaration }) => declaration),
      ...declare(http, () => backend!.type),
      ...declare(fixture, () => fixtureType(writer, writer.instanceType())),
      ...declare(subject, () => writer.instanceType()),
    ];
    return [
      ...variables.length > 0 ? [lines(variables)] : [],
      ...hooks(printer, plan.isolation, { body, waits, backend: http }),
      ...this.#functions(),
    ];
  }

  #making(): Doc[] {
    const { writer } = this;
    const { printer, plan: { build } } = writer;
    const scope = writer.scope.inner();
    const [subject, fixture] = ["subject", "fixture"].map((name) => this.#names.get(name));
    const module = this.#rendering
      ? moduleWithView(writer, this.#rendering)
      : [...moduleAlone(writer), ...fixture ? blankView(writer) : []];
    const { lines, instance } = build.nestModule
      ? byNest(writer, scope)
      : made(writer, scope, fixture ? "fixture" : build.by, {
        inputs: this.#hookSetsInputs ? build.inputs : [],
        into: fixture ?? subject,
      });
    const isDone = subject ? instance === subject : fixture !== undefined;
    return [
      ...module,
      ...lines,
      ...isDone ? [] : [printer.line(subject ? `${subject} = ` : "", instance)],
    ];
  }

  #functions(): Doc[] {
    const { writer } = this;
    const { printer, plan } = writer;
    const [create, mount] = ["create", "mount"].map((name) => this.#names.get(name));
    const declaration = ({ signature, body }: Method, type: string, waits: boolean): Doc =>
      block(
        `${signature.replace(/^(async )?/, "$1function ")}: ${waits ? `Promise<${type}>` : type}`,
        body,
      );
    const functions: Doc[] = [];
    if (create && plan.build.nestModule) {
      const { lines, instance } = byNest(writer, writer.scope.inner());
      const body = [...lines, printer.line("return ", instance)];
      functions.push(
        declaration(
          { name: create, signature: `async ${create}()`, body },
          writer.instanceType(),
          true,
        ),
      );
    } else if (create) {
      const method = mount && buildsByMount(writer)
        ? buildByMount(writer, create, mount)
        : buildMethod(writer, { name: create, configured: this.#configures });
      functions.push(declaration(method, writer.instanceType(), awaitsConstruction(plan)));
    }
    if (mount) {
      const rendering = this.#rendering!;
      const type = fixtureType(writer, rendering.hosted ? hostOf(writer) : writer.instanceType());
      functions.push(
        declaration(
          mountMethod(writer, rendering, { name: mount, configured: this.#configures }),
          type,
          plan.build.compiles,
        ),
      );
    }
    return functions;
  }
}
