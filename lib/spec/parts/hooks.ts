import type { SubjectPlan } from "../../plan/spec_plan.ts";
import { block, call, type Doc } from "../print/doc.ts";
import type { Printer } from "../print/printer.ts";

export function isStorage(isolated: string): boolean {
  return isolated === "localStorage" || isolated === "sessionStorage";
}

/** The `beforeEach` and `afterEach` statements that isolate a subject's tests. */
export function hooks(printer: Printer, isolation: SubjectPlan["isolation"]): Doc[] {
  const { dialect } = printer;
  const timers = isolation.includes("timers");
  const clear = isolation.filter(isStorage).map((storage) => `${storage}.clear()`);
  const hook = (name: "beforeEach" | "afterEach", steps: readonly Doc[]): Doc[] => {
    const callback = block("() =>", steps.map((step) => printer.line(step)));
    return steps.length === 0 ? [] : [printer.line(call(dialect.api(name), callback))];
  };
  return [
    ...hook("beforeEach", [...(timers ? dialect.fakeTimers() : []), ...clear]),
    ...hook("afterEach", [
      ...(isolation.includes("spies") ? dialect.restoreSpies() : []),
      ...(timers ? dialect.realTimers() : []),
      ...clear,
    ]),
  ];
}
