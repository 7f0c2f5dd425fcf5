import type { Statement } from "../../plan/code.ts";
import type { Arrangement, Test } from "../../plan/spec_plan.ts";
import { block, call, chain, type Doc, object } from "../print/doc.ts";
import { mentions } from "../print/mentions.ts";
import type { Scope } from "../print/spec_scope.ts";
import { withoutUnusedLocals } from "../print/unused_locals.ts";
import type { Setup } from "../styles/builder.ts";
import { arrangementStatement, injectedStatements, withArgument } from "./arrangements.ts";
import { buildIsAsync, inputEntries, renderIsAsync } from "./build_methods.ts";
import type { Cast } from "./cast.ts";

/** The statements of a test, in its three sections. */
export interface TestBody {
  readonly async: boolean;
  readonly arrange: readonly Doc[];
  readonly act: readonly Doc[];
  readonly assert: readonly Doc[];
}

/** Prints a test. Without a `setup`, its subject is the imported class or function. */
export function testBody(cast: Cast, planned: Test, setup?: Setup): TestBody {
  const { printer } = cast;
  const test = withoutUnusedLocals(planned);
  const { awaits } = mentions([test.samples, test.given, test.prepare, test.act, test.assert]);
  const waits = setup !== undefined &&
    (test.rendering ? renderIsAsync(cast, test) : buildIsAsync(cast));
  const { scope, arrange } = setup
    ? arrangeWithSetup(cast, test, setup, waits ? "await " : "")
    : arrangeAlone(cast, test);
  return {
    async: awaits || waits,
    arrange,
    act: printer.statements(test.act, scope),
    assert: printer.statements(test.assert, scope),
  };
}

interface Arranged {
  readonly scope: Scope;
  readonly arrange: readonly Doc[];
}

function arrangeAlone(cast: Cast, test: Test): Arranged {
  const scope = cast.scope.inner();
  return { scope, arrange: cast.printer.statements([...test.samples, ...test.prepare], scope) };
}

function arrangeWithSetup(cast: Cast, test: Test, setup: Setup, wait: string): Arranged {
  const { printer, plan, variables } = cast;
  const maker = test.rendering ? setup.renderMethod(test, test.rendering) : "build";
  let subject: Doc | undefined;
  const scope = cast.scope.inner({
    subject() {
      if (subject) return subject;
      throw new Error(`The test "${test.title}" names its subject where there is none.`);
    },
  });
  const { early, chained, direct, afterBuild } = schedule(cast, test);

  const arrange = printer.statements(early, scope);
  const links = chained.map((arrangement) => {
    const argument = withArgument(arrangement);
    const args = argument ? [printer.code(argument, scope)] : [];
    return call(`.${setup.withMethod(arrangement)}`, ...args);
  });
  const named = mentions([direct, afterBuild, test.inputs, test.prepare, test.act, test.assert]);
  const doubles = [...variables].filter(([name]) => named.doubles.has(name));
  const pattern = object([maker, ...doubles.map(([, variable]) => variable)]);
  arrange.push(
    printer.line("const ", pattern, " = ", chain(`${setup.name}()`, [".default()", ...links])),
    ...printer.statements(direct, scope),
  );

  const inFixture = test.rendering !== undefined || plan.build.kind === "fixture";
  const inputs = inputEntries(cast, test.inputs, inFixture, scope);
  const args = inputs.length > 0 ? [object(inputs)] : [];
  if (test.rendering) {
    if (test.prepare.length > 0) args.push(prepareCallback(cast, test, scope));
    const binding = named.locals.has("element") ? `const ${scope.declare("element")} = ` : "";
    arrange.push(printer.line(binding, wait, call(maker, ...args)));
    return { scope, arrange: [...arrange, ...printer.statements(afterBuild, scope)] };
  }

  const built = [wait, call(maker, ...args)];
  if (onlyConstructs(test) && afterBuild.length === 0) {
    subject = built;
    return { scope, arrange };
  }
  const isFunction = plan.outline.kind === "function";
  if (named.subject) {
    subject = scope.names.claim(plan.variable, isFunction ? "InContext" : "Instance");
  }
  arrange.push(
    printer.line(subject ? ["const ", subject, " = "] : "", built),
    ...printer.statements([...afterBuild, ...test.prepare], scope),
  );
  return { scope, arrange };
}

/** When each sample and arrangement runs, so that all it names exists by then. */
function schedule({ variables }: Cast, { samples, given }: Test): {
  /** Before `setup()`. */
  early: Statement[];
  chained: Arrangement[];
  /** Between `setup()` and `build()`. */
  direct: Statement[];
  afterBuild: Statement[];
} {
  const firstLate = samples.findIndex((sample) => mentions(sample).doubles.size > 0);
  const early = samples.slice(0, firstLate < 0 ? samples.length : firstLate);
  const late = samples.slice(early.length);
  const isReady = (arrangement: Arrangement): boolean => {
    const { doubles, locals } = mentions(arrangement);
    return doubles.size === 0 &&
      !late.some((sample) => "name" in sample && locals.has(sample.name ?? ""));
  };
  const ours = given.filter(({ double }) => variables.has(double));
  const chained = ours.filter((arrangement) =>
    arrangement.kind === "whole" || (withArgument(arrangement) && isReady(arrangement))
  );
  const rest = ours.filter((arrangement) => !chained.includes(arrangement));
  return {
    early,
    chained,
    direct: [...late, ...rest.map(arrangementStatement)],
    afterBuild: given.filter(({ double }) => !variables.has(double)).flatMap(injectedStatements),
  };
}

function prepareCallback({ printer, plan }: Cast, test: Test, outer: Scope): Doc {
  const { subject, awaits } = mentions(test.prepare);
  const scope: Scope = outer.inner({ subject: () => parameter });
  const parameter: string = subject ? scope.names.claim(plan.variable, "Instance") : "";
  const head = `${awaits ? "async " : ""}(${parameter}) =>`;
  return block(head, printer.statements(test.prepare, scope));
}

function onlyConstructs({ member, prepare, act, assert }: Test): boolean {
  const [first] = assert;
  return member === undefined && prepare.length + act.length === 0 && assert.length === 1 &&
    first.kind === "expect" && first.actual.kind === "subject" && !mentions(first.args).subject;
}
