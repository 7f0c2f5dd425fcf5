import type { Entry, Handed, Sequel } from "../analysis/trace.ts";
import type { Code, Statement } from "./code.ts";
import { describe } from "./ending.ts";
import { equality } from "./expectations.ts";
import {
  call,
  fieldOfSubject,
  helper,
  literal,
  local,
  member,
  memberIfThere,
  perform,
  SETTLE,
  SUBJECT,
} from "./make_code.ts";
import { along } from "./obtaining.ts";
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
    : "field" in target
    ? { verb: "give", object: describe(sequel.answer!, names) }
    : { verb: "answer", object: "the callback" };
  return [{
    ...words,
    assert: assert.map((each) => ({
      ...each,
      misfit: typeof target !== "string" && "spy" in target,
    })),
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

function callback(handed: Handed, names: SampleNames): Code {
  if ("field" in handed) {
    // A library's types allow for much that this callback is not.
    return along(helper("stub", [fieldOfSubject(handed.field)]), handed.route);
  }
  const { spy, call, argument, option } = handed;
  const given = member({ kind: "argsOf", spy: names.reach(spy)!, call }, argument);
  return option === undefined ? given : member(given, option);
}

/** Gives a form's control its value, as a user's typing would. */
export function entering(
  { field, path, optional, sample }: Entry,
  writer: SampleWriter,
): Statement {
  const form = fieldOfSubject(field);
  const control = path.length
    ? call(memberIfThere(form, "get", optional), literal(path.join(".")))
    : form;
  return perform(
    call(memberIfThere(control, "setValue", optional || path.length > 0), writer.code(sample)),
  );
}
