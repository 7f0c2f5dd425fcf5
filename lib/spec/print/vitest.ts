import type { Dialect, DialectContext } from "./dialect.ts";
import { call } from "./doc.ts";
import { jestLike } from "./jest.ts";

export function vitest(context: DialectContext): Dialect {
  const tool = (name: string): string => `${context.api("vi", "vitest")}.${name}`;
  return {
    ...jestLike(context, "vi", "vitest"),
    globals: {
      define: (name, value) => call(tool("stubGlobal"), name, value),
      remove: () => call(tool("unstubAllGlobals")),
    },
    modules: {
      copy: (specifier) =>
        call(tool("mock"), specifier, "async (original) => ({ ...(await original<object>()) })"),
      mockOf: (specifier) => call(`${tool("importMock")}<{ default(): unknown }>`, specifier),
    },
  };
}
