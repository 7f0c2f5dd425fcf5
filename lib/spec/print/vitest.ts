import type { Dialect, DialectContext } from "./dialect.ts";
import { jestLike } from "./jest.ts";

export function vitest(context: DialectContext): Dialect {
  return jestLike(context, "vi", "vitest");
}
