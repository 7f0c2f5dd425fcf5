import type { SubjectPlan } from "../../plan/spec_plan.ts";
import { block, call, type Doc } from "../print/doc.ts";
import type { Printer } from "../print/printer.ts";
import { backendVariable } from "./testing_module.ts";

export function isStorage(isolated: string): boolean {
  return isolated === "localStorage" || isolated === "sessionStorage";
}

/** What a style adds to the hooks. */
interface SetUp {
  readonly body?: readonly Doc[];
  readonly waits?: boolean;
  /** Its variable for the testing backend. */
  readonly backend?: string;
}

/** The hooks that isolate a subject's tests. */
export function hooks(
  printer: Printer,
  isolation: SubjectPlan["isolation"],
  { body = [], waits, backend }: SetUp = {},
): Doc[] {
  const { dialect } = printer;
  const timers = isolation.includes("timers");
  const clear = isolation.filter(isStorage).map((storage) => `${storage}.clear()`);
  const before = [...timers ? dialect.fakeTimers() : [], ...clear];
  const spies = isolation.includes("spies") ? dialect.restoreSpies() : [];
  const clock = timers || isolation.includes("clock") ? dialect.realTimers() : [];
  const verify = isolation.includes("requests")
    ? [[backend ?? backendVariable(printer).value, ".verify()"]]
    : [];
  const after = [...spies, ...clock, ...clear, ...verify];
  // TestBed destroys the subject after the spec's `afterEach`, and it may use a global then.
  const globals = isolation.includes("globals") ? dialect.globals : undefined;
  return [
    ...hook(printer, "beforeEach", [...before.map((step) => printer.line(step)), ...body], waits),
    ...hook(printer, "afterEach", after.map((step) => printer.line(step))),
    ...hook(printer, "afterAll", globals ? [printer.line(globals.remove())] : []),
  ];
}

/** A hook, unless it has nothing to do. */
export function hook(
  printer: Printer,
  name: "beforeEach" | "afterEach" | "afterAll",
  body: Doc[],
  waits = false,
): Doc[] {
  if (body.length === 0) return [];
  return [
    printer.line(call(printer.dialect.api(name), block(`${waits ? "async " : ""}() =>`, body))),
  ];
}
