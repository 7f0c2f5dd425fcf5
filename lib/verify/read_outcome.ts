import { basename } from "../tree/path.ts";
import type { SpecOutcome, TestError, TestOutcome } from "./spec_outcome.ts";
import type { Reported, RunEvent } from "./stage/events.ts";

/** A test that stopped a runner, and was skipped from then on. */
export interface Stopper {
  readonly spec: string;
  readonly test: string;
  readonly status: "hung" | "crashed";
  readonly message: string;
  /** What it had done by then. */
  readonly events: readonly RunEvent[];
}

const TIMED_OUT =
  /^(Test|Hook) timed out in \d|Exceeded timeout of \d|Timeout - Async (function|callback)/;
const DOES_NOT_COMPILE = /\bTS\d{4,5}\b|Transform failed|PARSE_ERROR/;
const LONGEST_MESSAGE = 4000;

/** The outcome of a spec that a runner reported on, with what the guard saw of it. */
export function readOutcome(
  { spec, tests, errors }: Reported,
  events: readonly RunEvent[],
  stoppers: readonly Stopper[],
  tidy: (message: string) => string,
): SpecOutcome {
  const names = new Set(tests.map(({ titles }) => titles.join(" ")));
  const notes = [...stoppers.flatMap((stopper) => stopper.events), ...events]
    .flatMap((event) => "text" in event && event.spec === spec ? [event] : []);
  const noted = (type: string, name?: string): string[] => [
    ...new Set(
      notes.filter((note) =>
        note.type === type && (names.has(note.test ?? "") ? note.test : undefined) === name
      ).map(({ text }) => type === "branch" ? text : withoutStack(tidy(text))),
    ),
  ];

  const outcomes = tests.map(({ titles, status, error: stack }): TestOutcome => {
    const name = titles.join(" ");
    const seen = {
      titles,
      escapes: noted("escape", name),
      unhandled: noted("unhandled", name),
      branches: noted("branch", name),
    };
    const [crash] = noted("crash", name);
    const stopper = stoppers.find((each) => each.spec === spec && each.test === name) ??
      (crash === undefined ? undefined : { status: "crashed" as const, message: crash });
    if (stopper !== undefined) {
      return {
        ...seen,
        status: stopper.status,
        error: { name: "Error", message: stopper.message },
      };
    }
    if (stack === undefined) return { ...seen, status };
    const error = parseError(tidy(stack), spec);
    return { ...seen, status: TIMED_OUT.test(error.message) ? "hung" : status, error };
  });

  const messages = errors.map((error) => withoutStack(tidy(error)));
  const [crash] = noted("crash");
  const failure = crash !== undefined
    ? { kind: "crash" as const, message: crash }
    : tests.length === 0 && messages.length > 0
    ? {
      kind: DOES_NOT_COMPILE.test(messages[0]) ? "compile" as const : "import" as const,
      message: messages[0],
    }
    : undefined;
  return {
    ...failure && { failure },
    tests: failure ? [] : outcomes,
    escapes: noted("escape"),
    unhandled: [...noted("unhandled"), ...failure ? [] : messages],
    branches: noted("branch"),
    records: events.flatMap((event) =>
      event.type === "record" && event.spec === spec ? [event.text] : []
    ),
  };
}

function parseError(stack: string, spec: string): TestError {
  const text = withoutStack(stack);
  const [prefix = "", name = "Error"] =
    /^(\w*(?:Error|Exception)\w*)(?: \[\w+\])?(?:: |$)/.exec(text) ?? [];
  const frame = stack.split("\n").find((line) =>
    /^\s+at /.test(line) && line.includes(`${basename(spec)}:`)
  );
  const line = Number.parseInt(frame?.split(`${basename(spec)}:`)[1] ?? "", 10);
  return { name, message: text.slice(prefix.length), ...line > 0 && { line } };
}

function withoutStack(text: string): string {
  return text.split(/\n\s+at \S/)[0].trim().slice(0, LONGEST_MESSAGE);
}
