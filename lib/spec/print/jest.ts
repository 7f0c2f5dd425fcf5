import type { Dialect, DialectContext } from "./dialect.ts";
import { arrow, block, call } from "./doc.ts";

const MODULE = "@jest/globals";

const BEHAVIOURS = {
  returns: "mockReturnValue",
  resolves: "mockResolvedValue",
  rejects: "mockRejectedValue",
  implementation: "mockImplementation",
} as const;

export function jest(context: DialectContext): Dialect {
  const dialect: Dialect = {
    ...jestLike(context, "jest", MODULE),
    modules: {
      copy(specifier) {
        const factory = block("() =>", [
          context.statement(["const actual = ", call("jest.requireActual", specifier)]),
          context.statement("return Object.assign({ __esModule: true, default: actual }, actual)"),
        ]);
        return call(`${context.api("jest", MODULE)}.mock`, specifier, factory);
      },
      mockOf: (specifier) => call("jest.requireMock", specifier),
    },
  };
  if (context.globals) return dialect;
  return {
    ...dialect,
    // The imported `jest.fn()` returns `unknown`, unless an implementation says otherwise.
    spy: (returns) =>
      returns ? call(`${context.api("jest", MODULE)}.fn`, arrow([], returns)) : dialect.spy(),
  };
}

/** Jest's API, under the name that `module` gives to its mocking object. */
export function jestLike(context: DialectContext, mocker: string, module: string): Dialect {
  const api = (name: string): string => context.api(name, module);
  const tool = (name: string): string => `${api(mocker)}.${name}`;
  const behave: Dialect["behave"] = (spy, kind, value) => call([spy, ".", BEHAVIOURS[kind]], value);
  return {
    api,
    behave,
    todo: (title) => [api("it"), ".todo(", title, ")"],
    table: ({ rows, start, columns, callback }) =>
      context.statement([
        [api("it"), ".each(", rows, ")"],
        [
          "(",
          context.string(`${start.replaceAll("%", "%%")}%s`),
          ", ",
          callback(["_", ...columns]),
          ")",
        ],
      ]),
    spy: (returns) => returns ? behave(call(tool("fn")), "returns", returns) : call(tool("fn")),
    spyReturningThis: () => `${tool("fn")}().mockReturnThis()`,
    asSpy: (value) => call(tool("mocked"), value),
    spyOn(target, method, returns) {
      const spy = call(tool("spyOn"), target, method);
      return returns ? behave(spy, "returns", returns) : spy;
    },
    replace: (target, method, spy) =>
      behave(call(tool("spyOn"), target, method), "implementation", spy),
    matcher: ({ name, args }, print) => call(`${api("expect")}.${name}`, ...args.map(print)),
    expect: ({ actual, not, matcher, args }) =>
      call([call(api("expect"), actual), not ? ".not." : ".", matcher], ...args),
    settles(promise, outcome, error, matches) {
      const settled = [call(api("expect"), promise), ".", outcome];
      // A matcher must follow `resolves`, and this one suits any result, `undefined` too.
      if (outcome === "resolves") return [settled, ".not.toBeInstanceOf(Error)"];
      if (!error) return [settled, ".toBeDefined()"];
      return call([settled, matches ? ".toEqual" : ".toBeInstanceOf"], error);
    },
    argsOf: (spy, index) => [spy, `.mock.calls[${index}]`],
    // Vitest can set the date without faking timers.
    setClock: (date) =>
      call(tool(mocker === "vi" ? "setSystemTime" : "useFakeTimers().setSystemTime"), date),
    advance: (milliseconds) => call(tool("advanceTimersByTime"), milliseconds),
    fakeTimers: () => [call(tool("useFakeTimers"))],
    realTimers: () => [call(tool("useRealTimers"))],
    restoreSpies: () => [call(tool("restoreAllMocks"))],
  };
}
