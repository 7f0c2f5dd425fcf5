import type { Behaviour, Code, Matcher } from "../../plan/code.ts";
import type { Feature } from "../../workspace/features.ts";
import type { Doc } from "./doc.ts";

/** What a dialect may ask of the printer. */
export interface DialectContext {
  /** Whether `jest` or `vi` is a global. */
  readonly globals: boolean;
  readonly lacks: readonly Feature[];
  /** A name of the runner, imported from `module` where the project has no globals. */
  api(name: string, module?: string): string;
  string(text: string): string;
  statement(doc: Doc): Doc;
}

export interface Expectation {
  readonly actual: Doc;
  readonly not: boolean;
  readonly matcher: Matcher;
  readonly args: readonly Doc[];
  /** Whether its first argument is a matcher. */
  readonly matches: boolean;
  /** Whether the compiler's idea of the actual value may be too narrow for the expected one. */
  readonly widen: boolean;
}

export interface TableParts {
  /** A list of rows, each of which starts with the end of its title. */
  readonly rows: Doc;
  readonly start: string;
  readonly columns: readonly string[];
  callback(parameters: readonly string[]): Doc;
}

/** How one runner says things. Each method gives an expression. */
export interface Dialect {
  /** Whether its types check an expected value against the type of the actual one. */
  readonly checksExpected?: boolean;
  api(name: "describe" | "it" | "beforeEach" | "afterEach" | "afterAll"): string;
  todo(title: Doc): Doc;
  /** A whole statement. */
  table(parts: TableParts): Doc;
  spy(returns?: Doc): Doc;
  spyReturningThis(): Doc;
  /** Types a function that is known to be a spy as one. */
  asSpy(value: Doc): Doc;
  behave(spy: Doc, kind: Behaviour["kind"], value: Doc): Doc;
  /** Without `returns`, the real method still runs. */
  spyOn(target: Doc, method: Doc, returns?: Doc): Doc;
  /** Hands each call of a method to another spy, whatever the type of the method. */
  replace(target: Doc, method: Doc, spy: Doc): Doc;
  /** Absent where the runner cannot mock a module. */
  readonly modules?: {
    /** Mocks a module by a copy of itself, whose exports can be spied on. */
    copy(specifier: Doc): Doc;
    /** That copy or a promise of it, as a module with a default export. */
    mockOf(specifier: Doc): Doc;
  };
  matcher(matcher: Extract<Code, { kind: "matcher" }>, print: (code: Code) => Doc): Doc;
  expect(expectation: Expectation): Doc;
  /** The promise to await. `error` is a class, unless it `matches` as a matcher does. */
  settles(promise: Doc, outcome: "resolves" | "rejects", error?: Doc, matches?: boolean): Doc;
  argsOf(spy: Doc, call: number): Doc;
  /** `realTimers` undoes it. */
  setClock(date: Doc): Doc;
  advance(milliseconds: Doc): Doc;
  fakeTimers(): Doc[];
  realTimers(): Doc[];
  restoreSpies(): Doc[];
  /** Where the runner can take back a global that a test has made. */
  readonly globals?: { define(name: Doc, value: Doc): Doc; remove(): Doc };
}
