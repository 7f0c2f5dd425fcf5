import type { MemberOutline } from "../analysis/outline.ts";
import { fingerprint } from "../fingerprint.ts";
import { grouped } from "../grouped.ts";
import type { Code } from "./code.ts";
import { local } from "./make_code.ts";
import type { SubjectPlan, Test } from "./spec_plan.ts";

/** Two tests read better on their own. */
const MIN_ROWS = 3;
const MAX_COLUMNS = 4;

/** Tests that differ only in data. */
export interface Table {
  /** What each row does, with its `parameters` for the data, and the start of all their titles. */
  readonly test: Test & { readonly parameters: readonly string[] };
  readonly rows: readonly { readonly title: string; readonly values: readonly Code[] }[];
}

const STATEMENTS = ["samples", "given", "inputs", "prepare", "act", "assert"] as const;

/** The tests of a subject, in order, with those that can share a table in the place of the first. */
export function inTables({ tests, outline }: SubjectPlan): (Test | Table)[] {
  const shapeOf = (test: Test): string | Test =>
    test.todo !== undefined || (test.member === undefined && !test.callsBack) ? test : fingerprint([
      test.member,
      !test.rendering,
      test.host,
      withData(test, ({ value }) => local(typeof value)),
    ]);
  return grouped(tests, shapeOf).flatMap(([, group]): (Test | Table)[] => {
    const member = outline.members.find(({ name }) => name === group[0].member);
    const table = group.length >= MIN_ROWS && tableOf(group, member);
    return table ? [table] : group;
  }).sort((a, b) => placeOf(a, tests) - placeOf(b, tests));
}

function placeOf(entry: Test | Table, tests: readonly Test[]): number {
  if (!("rows" in entry)) return tests.indexOf(entry);
  return tests.findIndex(({ title }) => title === entry.test.title + entry.rows[0].title);
}

function tableOf(tests: readonly Test[], member: MemberOutline | undefined): Table | undefined {
  const data = tests.map((test) => {
    const found: Code[] = [];
    withData(test, (datum) => (found.push(datum), datum), member);
    return found;
  });
  const columns = new Map<string, { name: string; at: number }>();
  let at = -1;
  const shared = withData(tests[0], (datum, word) => {
    at++;
    const column = data.map((row) => fingerprint(row[at]));
    if (new Set(column).size === 1) return datum;
    const key = column.join();
    const isTaken = [...columns.values()].some(({ name }) => name === `${word} `);
    // The space keeps a column apart from the test's own variable of that name.
    if (!columns.has(key)) columns.set(key, { name: `${word}${isTaken ? at : ""} `, at });
    return local(columns.get(key)!.name);
  }, member);
  if (columns.size === 0 || columns.size > MAX_COLUMNS) return undefined;
  const title = `${tests[0].group === undefined ? "" : `${tests[0].group} `}should `;
  return {
    test: {
      ...tests[0],
      ...shared,
      title,
      parameters: [...columns.values()].map(({ name }) => name),
    },
    rows: tests.map((test, row) => ({
      title: test.title.slice(title.length),
      values: [...columns.values()].map(({ at }) => data[row][at]),
    })),
  };
}

type Replace = (datum: Code & { readonly kind: "literal" }, word: string) => Code;

/** A test's statements with each text, number and boolean replaced. `word` says what it is. */
function withData(test: Test, replace: Replace, member?: MemberOutline): Partial<Test> {
  const visit = (piece: unknown, word: string): unknown => {
    if (typeof piece !== "object" || piece === null) return piece;
    const code = piece as Code;
    if (code.kind === "literal") return code.value == null ? code : replace(code, word);
    // A dialect reads the argument of a matcher.
    if (code.kind === "matcher" && code.name === "stringContaining") return code;
    if (code.kind === "object" && word !== "expected") {
      return { ...code, entries: code.entries.map(([key, part]) => [key, visit(part, key)]) };
    }
    if (code.kind === "call" && code.callee.kind === "member" && code.callee.name === test.member) {
      const args = code.args.map((arg, at) => visit(arg, member?.parameters[at]?.name ?? word));
      return { ...code, args };
    }
    if (Array.isArray(piece)) return piece.map((item) => visit(item, word));
    return Object.fromEntries(Object.entries(piece).map(([key, part]) => [key, visit(part, word)]));
  };
  return Object.fromEntries(
    STATEMENTS.map((part) => [part, visit(test[part], part === "assert" ? "expected" : "value")]),
  );
}
