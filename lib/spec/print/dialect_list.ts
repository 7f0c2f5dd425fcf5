import type { RunnerName } from "../../workspace/project.ts";
import type { Dialect, DialectContext } from "./dialect.ts";
import { jasmine } from "./jasmine.ts";
import { jest } from "./jest.ts";
import { vitest } from "./vitest.ts";

export const DIALECTS: Readonly<Record<RunnerName, (context: DialectContext) => Dialect>> = {
  jasmine,
  jest,
  vitest,
};
