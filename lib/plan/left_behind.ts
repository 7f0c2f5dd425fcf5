import type { Statement } from "./code.ts";
import type { SubjectPlan, Test } from "./spec_plan.ts";

const LEAVES = { spies: "spyOn", globals: "defineGlobal", clock: "setClock" } as const;

/** What tests put in place outside themselves, and a hook must take away. */
export function leftBehind(tests: readonly Test[]): SubjectPlan["isolation"] {
  const statements: Statement[] = tests.flatMap(({ samples, prepare }) => [...samples, ...prepare]);
  return (["spies", "globals", "clock"] as const)
    .filter((each) => statements.some(({ kind }) => kind === LEAVES[each]));
}

/** Whether it is a kind of isolation that `leftBehind` decides on. */
export function isLeftBehind(isolated: string): boolean {
  return isolated in LEAVES;
}
