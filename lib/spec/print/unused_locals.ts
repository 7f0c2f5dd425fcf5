import type { Statement } from "../../plan/code.ts";
import { mentions } from "../../plan/mentions.ts";
import type { Test } from "../../plan/spec_plan.ts";

/** A test without the variables that nothing reads. What they ran still runs, samples apart. */
export function withoutUnusedLocals(test: Test): Test {
  const read = mentions([test.given, test.inputs]).locals;
  const prune = (statements: readonly Statement[], areSamples = false): Statement[] =>
    [...statements].reverse().flatMap((statement) => {
      const kept = unbound(statement, read, areSamples);
      for (const name of mentions(kept).locals) read.add(name);
      return kept;
    }).reverse();
  const assert = prune(test.assert);
  const act = prune(test.act);
  const prepare = prune(test.prepare);
  return { ...test, assert, act, prepare, samples: prune(test.samples, true) };
}

function unbound(statement: Statement, read: ReadonlySet<string>, isSample: boolean): Statement[] {
  if (statement.kind === "spyOn" && statement.name !== undefined && !read.has(statement.name)) {
    return [{ ...statement, name: undefined }];
  }
  if (statement.kind !== "const" || read.has(statement.name)) return [statement];
  const runs = ["call", "new", "await", "member"].includes(statement.value.kind);
  return runs && !isSample ? [{ kind: "do", value: statement.value }] : [];
}
