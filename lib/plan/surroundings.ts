import type { Replaced, Trace } from "../analysis/subject.ts";
import type { Statement } from "./code.ts";
import { call, global, helper, imported, literal, member, object, perform } from "./codes.ts";
import type { SampleWriter } from "./sample_code.ts";

/** Prepares what is outside the subject: for its constructor if `early`, else for the act alone. */
export function surroundings(trace: Trace, writer: SampleWriter, early: boolean): Statement[] {
  const stored = (early ? trace.stored : []).map(({ storage, item, sample }) =>
    perform(call(member(global(storage), "setItem"), literal(item), writer.code(sample)))
  );
  // Logging is harmless, so the console is replaced only where a test expects a call of it.
  const needed = ({ path, sample }: Replaced): boolean =>
    !path.startsWith("console.") || writer.locals.has(sample.key);
  const replaced = trace.globals.filter((each) => each.early === early && needed(each));
  return [...stored, ...replaced.map((each) => replace(each, writer))];
}

function replace({ path, sample, owner, missing }: Replaced, writer: SampleWriter): Statement {
  const [first, second] = path.split(".");
  const method = second ?? first;
  if (owner) {
    return { kind: "spyOn", target: imported(owner), method, implementation: writer.code(sample) };
  }
  const target = global(second ? first : missing || first === "fetch" ? "globalThis" : "window");
  if (missing) {
    return perform(
      call(
        member(global("Object"), "assign"),
        target,
        object([[method, writer.code(sample, "partial")]]),
      ),
    );
  }
  const [result] = sample.kind === "function" ? sample.results : [];
  const unused = /^(confirm|prompt|open|fetch)$/.test(path)
    ? helper("stub", [])
    : literal(undefined);
  const name = writer.locals.get(sample.key);
  return { kind: "spyOn", name, target, method, returns: result ? writer.code(result) : unused };
}
