import type { Statement } from "../../plan/code.ts";
import { mentions } from "../../plan/mentions.ts";
import type { Arrangement, Test } from "../../plan/spec_plan.ts";
import { arrangementStatement, injectedStatements, withArgument } from "../parts/arrangements.ts";
import { awaitsConstruction, inputEntries } from "../parts/construction.ts";
import type { SubjectWriter } from "../parts/subject_writer.ts";
import type { Arranged } from "../parts/test_body.ts";
import { block, call, chain, type Doc, object } from "../print/doc.ts";
import type { Scope } from "../print/spec_scope.ts";
import { renderIsAsync } from "./builder_methods.ts";

/** What a test calls on the builder. */
export interface BuilderNames {
  readonly setup: string;
  /** `build`, or the method that renders. */
  readonly maker: string;
  /** Whether a member of a double is arranged through a `with…` method. */
  chains(arrangement: Arrangement): boolean;
  withMethod(arrangement: Arrangement): string;
}

/** The start of a test that takes its subject and its doubles from `setup()`. */
export function callSetup(writer: SubjectWriter, test: Test, names: BuilderNames): Arranged {
  const { printer, plan, variables } = writer;
  const { setup, maker, withMethod } = names;
  const waits = test.rendering ? renderIsAsync(writer, test) : awaitsConstruction(plan);
  const wait = waits ? "await " : "";
  let subject: Doc | undefined;
  const scope = writer.scope.inner({
    subject() {
      if (subject) return subject;
      throw new Error(`The test "${test.title}" names its subject where there is none.`);
    },
  });
  for (const name of test.parameters ?? []) scope.declare(name);
  const { early, chained, direct, afterBuild } = schedule(writer, test, names);

  const lines = printer.statements(early, scope);
  const links = chained.map((arrangement) => {
    const argument = withArgument(arrangement);
    const args = argument ? [printer.code(argument, scope)] : [];
    return call(`.${withMethod(arrangement)}`, ...args);
  });
  const named = mentions([direct, afterBuild, test.inputs, test.prepare, test.act, test.assert]);
  const doubles = [...variables].filter(([name]) => named.doubles.has(name));
  const pattern = object([maker, ...doubles.map(([, variable]) => variable)]);
  lines.push(
    printer.line("const ", pattern, " = ", chain(`${setup}()`, [".default()", ...links])),
    ...printer.statements(direct, scope),
  );

  const inFixture = test.rendering !== undefined || plan.build.by === "fixture";
  const inputs = inputEntries(printer, test.inputs, inFixture, scope);
  const args = inputs.length > 0 ? [object(inputs)] : [];
  if (test.rendering) {
    if (test.prepare.length > 0) args.push(prepareCallback(writer, test, scope));
    const binding = named.locals.has("element") ? `const ${scope.declare("element")} = ` : "";
    lines.push(printer.line(binding, wait, call(maker, ...args)));
    return { scope, lines: [...lines, ...printer.statements(afterBuild, scope)], waits };
  }

  const built = [wait, call(maker, ...args)];
  if (onlyConstructs(test) && afterBuild.length === 0) {
    subject = built;
    return { scope, lines, waits };
  }
  if (named.subject) subject = writer.claimInstance(scope);
  lines.push(
    printer.line(subject ? ["const ", subject, " = "] : "", built),
    ...printer.statements([...afterBuild, ...test.prepare], scope),
  );
  return { scope, lines, waits };
}

/** When each sample and arrangement runs, so that all it names exists by then. */
function schedule(
  { variables }: SubjectWriter,
  { samples, given }: Test,
  { chains }: BuilderNames,
): {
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
    arrangement.kind === "whole" ||
    (withArgument(arrangement) && isReady(arrangement) && chains(arrangement))
  );
  const rest = ours.filter((arrangement) => !chained.includes(arrangement));
  return {
    early,
    chained,
    direct: [...late, ...rest.map(arrangementStatement)],
    afterBuild: given.filter(({ double }) => !variables.has(double)).flatMap(injectedStatements),
  };
}

function prepareCallback(writer: SubjectWriter, test: Test, outer: Scope): Doc {
  const { subject, awaits } = mentions(test.prepare);
  const scope: Scope = outer.inner({ subject: () => parameter });
  const parameter: string = subject ? writer.claimInstance(scope) : "";
  const head = `${awaits ? "async " : ""}(${parameter}) =>`;
  return block(head, writer.printer.statements(test.prepare, scope));
}

function onlyConstructs({ member, prepare, act, assert }: Test): boolean {
  const [first] = assert;
  return member === undefined && prepare.length + act.length === 0 && assert.length === 1 &&
    first.kind === "expect" && first.actual.kind === "subject" && !mentions(first.args).subject;
}
