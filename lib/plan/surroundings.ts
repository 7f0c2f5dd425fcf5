import type { Held, Replaced, Trace } from "../analysis/trace.ts";
import { variableName } from "../analysis/variable_name.ts";
import type { Code, Statement } from "./code.ts";
import { call, global, helper, imported, literal, member, object, perform } from "./make_code.ts";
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
  return [
    ...early ? holding(trace.held) : [],
    ...stored,
    ...replaced.map((each) => replace(each, writer)),
  ];
}

/** The statements that hold the clock and the random numbers still. */
export function holding({ time, random }: Held): Statement[] {
  const draws = { kind: "spyOn", target: global("Math"), method: "random" } as const;
  return [
    ...time === undefined ? [] : [{ kind: "setClock", time } as const],
    ...random === undefined ? [] : [{ ...draws, returns: literal(random) }],
  ];
}

/** Which of them a test's own statements hold. */
export function heldBy(statements: readonly Statement[]): Record<keyof Held, boolean> {
  return {
    time: statements.some(({ kind }) => kind === "setClock"),
    random: statements.some((each) =>
      each.kind === "spyOn" && each.method === "random" && each.target.kind === "global"
    ),
  };
}

/** Whether `spyOn` itself makes the spy. Its types know only the last of several overloads. */
export function isSpiedOn({ sample, owner, missing, exported }: Replaced): boolean {
  return !owner && !exported && !missing && sample.kind === "function" && sample.simple;
}

/** The object that has what is replaced, and its name there. */
function placeOf({ path, owner, inherited, missing, exported }: Replaced): [Code, string] {
  if (exported) {
    const { specifier } = exported;
    const words = specifier.replace(/^node:|^@/, "").split(/[^a-z\d]+/i).filter((word) => word);
    const name = variableName(words.map((word) => word[0].toUpperCase() + word.slice(1)).join(""));
    const mocked = exported.assigned ? "asked" : "imported";
    const value = imported({ name: `${name}Module`, exported: "*", module: { specifier }, mocked });
    return [exported.assigned ? { kind: "await", value } : value, exported.name];
  }
  const names = path.split(".");
  const method = names.pop()!;
  if (!owner) {
    return [global(names[0] ?? (missing || method === "fetch" ? "globalThis" : "window")), method];
  }
  const target = inherited
    ? call(member(global("Object"), "getPrototypeOf"), member(imported(owner), "prototype"))
    : names.slice(1).reduce((outer, name) => member(outer, name), imported(owner));
  return [target, method];
}

function replace(replaced: Replaced, writer: SampleWriter): Statement {
  const { path, sample, missing } = replaced;
  if (replaced.supplied) {
    const property = object([["value", writer.code(sample)], ["configurable", literal(true)]]);
    const args = [member(imported(replaced.owner!), "prototype"), literal(path), property];
    return perform(call(member(global("Object"), "defineProperty"), ...args));
  }
  const [target, method] = placeOf(replaced);
  if (missing) {
    const value = writer.code(sample, "partial");
    return target.kind === "global" && target.name === "globalThis"
      ? { kind: "defineGlobal", name: method, value }
      : perform(call(member(global("Object"), "assign"), target, object([[method, value]])));
  }
  if (!isSpiedOn(replaced)) {
    return { kind: "spyOn", target, method, implementation: writer.code(sample) };
  }
  const [result] = sample.kind === "function" ? sample.results : [];
  const unused = /^(confirm|prompt|open|fetch)$/.test(path)
    ? helper("stub", [])
    : literal(undefined);
  const name = writer.locals.get(sample.key);
  return { kind: "spyOn", name, target, method, returns: result ? writer.code(result) : unused };
}
