import type { Statement } from "../../plan/code.ts";
import { mentions } from "../../plan/mentions.ts";
import type { Arrangement, Test } from "../../plan/spec_plan.ts";
import { arrangementStatement, injectedStatements, withArgument } from "../parts/arrangements.ts";
import { MakerCall } from "../parts/maker_call.ts";
import type { SubjectWriter } from "../parts/subject_writer.ts";
import type { Arranged } from "../parts/test_body.ts";
import { call, chain, object } from "../print/doc.ts";

/** What a test calls on the builder. */
export interface BuilderNames {
  readonly setup: string;
  /** `build`, or the method that makes a fixture. */
  readonly maker: string;
  /** The entry for the testing backend, if the builder has one. */
  readonly backend?: string;
  /** Whether a member of a double is arranged through a `with…` method. */
  chains(arrangement: Arrangement): boolean;
  withMethod(arrangement: Arrangement): string;
}

/** The start of a test that takes its subject and its doubles from `setup()`. */
export function callSetup(writer: SubjectWriter, test: Test, names: BuilderNames): Arranged {
  const { printer, variables } = writer;
  const { setup, maker, backend, withMethod } = names;
  const making = new MakerCall(writer, test, backend ? { backend: () => backend } : {});
  const { scope } = making;
  const { early, chained, direct, afterBuild } = schedule(writer, test, names);

  const lines = printer.statements(early, scope);
  const links = chained.map((arrangement) => {
    const argument = withArgument(arrangement);
    const args = argument ? [printer.code(argument, scope)] : [];
    return call(`.${withMethod(arrangement)}`, ...args);
  });
  const named = mentions([direct, afterBuild, test.inputs, test.prepare, test.act, test.assert]);
  const doubles = [...variables].filter(([name]) => named.doubles.has(name));
  const http = backend && named.provided.has("backend") ? [backend] : [];
  const pattern = object([maker, ...doubles.map(([, variable]) => variable), ...http]);
  lines.push(
    printer.line("const ", pattern, " = ", chain(`${setup}()`, [".default()", ...links])),
    ...printer.statements(direct, scope),
  );
  return making.finish(maker, lines, afterBuild);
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
