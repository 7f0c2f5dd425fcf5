import type { Handed, Sequel } from "../analysis/trace.ts";
import type { Code, Statement } from "./code.ts";
import { equality } from "./expectations.ts";
import { call, helper, local, member, perform, SETTLE, SUBJECT } from "./make_code.ts";
import type { SampleWriter } from "./sample_code.ts";
import type { SampleNames } from "./sample_names.ts";
import type { Claim } from "./sketch.ts";

/** What a test expects of its sequel. `answer` is the variable for what that gives. */
export function sequelClaims(
  sequel: Sequel | undefined,
  names: SampleNames,
  answer: string,
): Claim[] {
  const assert = sequel?.answer ? equality(local(answer), sequel.answer, names) : [];
  if (!sequel || assert.length === 0) return [];
  const { target } = sequel;
  const words = typeof target === "string"
    ? { verb: "be seen by", object: target }
    : { verb: "answer", object: "the callback" };
  return [{
    ...words,
    assert: assert.map((each) => ({ ...each, misfit: typeof target !== "string" })),
  }];
}

/** The statements that follow a test's act. */
export function sequelStatements(
  { target, args, awaits, subscribes, settles, answer }: Sequel,
  names: SampleNames,
  writer: SampleWriter,
  variable: string,
): Statement[] {
  const found = typeof target === "string" ? member(SUBJECT, target) : callback(target, names);
  const given = args ? call(found, ...args.map((arg) => writer.code(arg))) : found;
  const settled: Code = awaits ? { kind: "await", value: given } : given;
  const value = subscribes ? helper("collect", [settled]) : settled;
  return [
    answer ? { kind: "const", name: variable, value } : perform(value),
    ...settles ? [SETTLE] : [],
  ];
}

function callback({ spy, call, argument, option }: Handed, names: SampleNames): Code {
  const handed = member({ kind: "argsOf", spy: names.reach(spy)!, call }, argument);
  return option === undefined ? handed : member(handed, option);
}
