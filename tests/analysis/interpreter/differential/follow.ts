/** The harness's only contact with `lib/`: it plays a program as a scenario plays an act. */
import ts from "typescript";
import { apply } from "../../../../lib/analysis/interpreter/calls.ts";
import type { Pick } from "../../../../lib/analysis/interpreter/choice.ts";
import { truthOf } from "../../../../lib/analysis/interpreter/conditions.ts";
import { symbolValue } from "../../../../lib/analysis/interpreter/module_values.ts";
import {
  Dead,
  type Premises,
  Restart,
  Run,
  Thrown,
} from "../../../../lib/analysis/interpreter/run.ts";
import {
  type ArrayValue,
  native,
  primitive,
  procedure,
  some,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../../../lib/analysis/interpreter/value.ts";
import {
  drain,
  inFlow,
  pending,
  queueOf,
  settle,
} from "../../../../lib/analysis/interpreter/promise_queue.ts";
import { advance } from "../../../../lib/analysis/models/language/timers.ts";
import { runEffects } from "../../../../lib/analysis/models/libraries/angular.ts";
import { backendOf } from "../../../../lib/analysis/models/libraries/http/backend.ts";
import { wholeUrl } from "../../../../lib/analysis/models/libraries/http/requests.ts";
import { respond } from "../../../../lib/analysis/models/libraries/http/responses.ts";
import { queryList } from "../../../../lib/analysis/models/libraries/query_list.ts";
import { MODELS } from "../../../../lib/analysis/models/model_list.ts";
import { Naming } from "../../../../lib/analysis/naming.ts";
import type { Claim, Datum, Event } from "./domain.ts";

/** What the interpreter says of each function that a file declares. */
export function followAll(checker: ts.TypeChecker, source: ts.SourceFile): Claim[] {
  const premises: Premises = {
    naming: new Naming(checker, source, "/"),
    strictNulls: true,
    platform: "node",
    ownFiles: new Set([source]),
    changedState: new Set<ts.Node>(),
    inject: () => UNKNOWN,
    uses: () => {},
  };
  return source.statements.filter(ts.isFunctionDeclaration).map((node) => {
    const hints = new Map();
    for (;;) {
      try {
        return follow(
          new Run(premises, MODELS, new Map(), hints),
          checker.getSymbolAtLocation(node.name!)!,
        );
      } catch (signal) {
        if (signal instanceof Restart) continue;
        const givesUp = [Dead, Thrown, RangeError].some((each) => signal instanceof each);
        if (givesUp) return { events: [], dead: true };
        throw new Error(`The interpreter crashed on:\n${node.getText()}`, { cause: signal });
      }
    }
  });
}

function follow(run: Run, symbol: ts.Symbol): Claim {
  const events: Event[] = [];
  const note = (channel: string, value: Value) =>
    events.push({ channel, value: datumOf(value), certain: run.certain });
  const log = native(variadic(({ args: [channel, value = UNDEFINED] }) => {
    note(channel.kind === "primitive" ? String(channel.value) : "", value);
    return UNDEFINED;
  }));
  const program = symbolValue(run, symbol);
  run.built = run.acting = true;
  try {
    const unknowns = [some("Boolean"), some("Boolean"), UNKNOWN];
    const result = apply(run, program, log, ...unknowns, angularOf(run));
    note("returns", result);
    if (result.kind === "promise") drain(run, result);
  } catch (signal) {
    if (!(signal instanceof Thrown)) throw signal;
    note("throws", signal.value);
  }
  if (!run.certain) { for (const channel of ["returns", "throws"]) note(channel, UNKNOWN); }
  drain(run);
  const moved = advance(run);
  const dead = queueOf(run).rejections.some(({ handled }) => !handled);
  return { events, dead, advance: moved, crash: run.flow.risk };
}

function angularOf(run: Run): Value {
  let answered = 0;
  const answer = (fails: boolean): Value => {
    const { sent, lent } = backendOf(run);
    const open = sent.slice(answered).filter(({ sink }) => !sink.closed);
    answered = sent.length;
    const isKnown = !lent && open.every(({ certain, sink }) => certain && !sink.mayBeClosed);
    const urls = open.map((each) => {
      const choices = run.choices as Map<string, Pick>;
      if (fails) choices.set(each.origin.key, { kind: "fails" });
      else choices.delete(each.origin.key);
      run.when(isKnown, () => void respond(run, each));
      const url = stringOf(wholeUrl(each.request));
      return url && each.request.method ? primitive(`${each.request.method} ${url}`) : UNKNOWN;
    });
    return isKnown ? run.array(urls) : UNKNOWN;
  };
  return run.object({
    query: native(variadic(({ args: [items] }) => queryList(run, items as ArrayValue))),
    tick: procedure(() => runEffects(run)),
    settle: native(variadic(() => {
      const promise = pending(run);
      queueOf(run).idle.unshift(inFlow(run, () => settle(run, promise, "resolved", UNDEFINED)));
      return promise;
    })),
    answer: native(variadic(({ args: [fails] }) => answer(truthOf(fails) === true))),
  });
}

function datumOf(value: Value, depth = 0): Datum {
  if (value.kind === "primitive") return { kind: "primitive", value: value.value };
  if (value.kind === "unknown") return { kind: "unknown", present: value.present };
  const part = (inner: Value) => datumOf(inner, depth + 1);
  if (depth < 6 && value.kind === "array" && !value.open) {
    return { kind: "array", items: value.items.map(part) };
  }
  if (depth < 6 && value.kind === "object") {
    const entries = new Map([...value.props].map(([name, inner]) => [name, part(inner)]));
    return { kind: "object", entries, exact: !value.open && !value.class && !value.model };
  }
  return { kind: "unknown", present: true };
}
