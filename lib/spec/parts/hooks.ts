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
  const before = [...timers ? dialect.fakeTimers() : [], ...clear];
  const spies = isolation.includes("spies") ? dialect.restoreSpies() : [];
  const clock = timers || isolation.includes("clock") ? dialect.realTimers() : [];
  const after = [...spies, ...clock, ...clear];
  return [
    ...hook(printer, "beforeEach", before.map((step) => printer.line(step))),
    ...hook(printer, "afterEach", after.map((step) => printer.line(step))),
  ];
}

/** A hook, unless it has nothing to do. */
export function hook(printer: Printer, name: "beforeEach" | "afterEach", body: Doc[]): Doc[] {
  if (body.length === 0) return [];
  return [printer.line(call(printer.dialect.api(name), block("() =>", body)))];
}
