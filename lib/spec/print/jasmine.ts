import type { Dialect, DialectContext } from "./dialect.ts";
import { arrow, block, call } from "./doc.ts";

const BEHAVIOURS = {
  returns: "returnValue",
  resolves: "resolveTo",
  rejects: "rejectWith",
  implementation: "callFake",
} as const;

const NEW_SPY = "jasmine.createSpy()";

export function jasmine(context: DialectContext): Dialect {
  const isOld = context.lacks.includes("jasmineMatchers");
  const behave: Dialect["behave"] = (spy, kind, value) => {
    if (isOld && (kind === "resolves" || kind === "rejects")) {
      const promise = call(kind === "resolves" ? "Promise.resolve" : "Promise.reject", value);
      return behave(spy, "implementation", arrow([], promise));
    }
    return call([spy, ".and.", BEHAVIOURS[kind]], value);
  };
  const asSpy: Dialect["asSpy"] = (value) => ["(", value, " as jasmine.Spy)"];
  return {
    behave,
    asSpy,
    checksExpected: true,
    api: (name) => name,
    todo: (title) => ["xit(", title, ")"],
    table({ rows, start, columns, callback }) {
      const title = columns.includes("title") ? "titleEnd" : "title";
      const test = ["it(", context.string(start), ` + ${title}, `, callback([]), ")"];
      const head = [`for (const [${[title, ...columns].join(", ")}] of `, rows, ")"];
      return block(head, [context.statement(test)]);
    },
    spy: (returns) => returns ? behave(NEW_SPY, "returns", returns) : NEW_SPY,
    spyReturningThis: () =>
      behave(
        NEW_SPY,
        "implementation",
        block("function (this: unknown)", [context.statement("return this")]),
      ),
    spyOn(target, method, returns) {
      const spy = call("spyOn", target, method);
      return returns ? behave(spy, "returns", returns) : [spy, ".and.callThrough()"];
    },
    replace: (target, method, spy) =>
      behave(asSpy(call("spyOn", target, method)), "implementation", spy),
    matcher({ name, args }, print) {
      const [first] = args;
      // Jasmine 3 has `stringMatching` only, which reads its argument as a pattern.
      if (name === "stringContaining" && first?.kind === "literal") {
        const pattern = String(first.value).replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
        return call("jasmine.stringMatching", context.string(pattern));
      }
      return call(`jasmine.${name}`, ...args.map(print));
    },
    expect({ actual, not, matcher, args, widen, matches }) {
      if (isOld && matcher === "toBeInstanceOf") {
        return call(
          [call("expect", actual), not ? ".not" : "", ".toEqual"],
          call("jasmine.any", ...args),
        );
      }
      // Jasmine's `toThrow(x)` compares the thrown value with `x`, even when `x` is a class.
      const name = matcher === "toThrow" && args.length > 0 && !matches ? "toThrowError" : matcher;
      const expect = widen ? "expect<unknown>" : "expect";
      return call([call(expect, actual), not ? ".not." : ".", name], ...args);
    },
    settles(promise, outcome, error, matches) {
      const expectation = call("expectAsync", promise);
      if (outcome === "resolves") return [expectation, ".toBeResolved()"];
      if (!error) return [expectation, ".toBeRejected()"];
      return call([expectation, ".toBeRejectedWith"], matches ? error : call("jasmine.any", error));
    },
    argsOf: (spy, index) => [spy, `.calls.argsFor(${index})`],
    setClock: (date) => call("jasmine.clock().mockDate", date),
    advance: (milliseconds) => call("jasmine.clock().tick", milliseconds),
    fakeTimers: () => ["jasmine.clock().install()", "jasmine.clock().mockDate()"],
    realTimers: () => ["jasmine.clock().uninstall()"],
    restoreSpies: () => [],
  };
}
