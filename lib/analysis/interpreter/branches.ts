import ts from "typescript";
import type { Steps } from "./awaiting.ts";
import type { Exit, Locals } from "./locals.ts";
import { Thrown } from "./run.ts";
import { oneOf } from "./value.ts";

/** How a statement ends: by an exit, or by going on to the next. */
export type Completion = Exit | undefined;
export type Body = () => Steps<Completion>;

/** Follows statements that may not run. */
function* perhaps({ run }: Locals, body: Body): Steps<Completion> {
  const { epoch, unsure } = run.flow;
  run.doubt();
  try {
    return yield* body();
  } catch (signal) {
    run.absorb(signal);
  } finally {
    Object.assign(run.flow, { epoch, unsure });
  }
}

/** Follows branches of which one runs. If one can leave early, what follows may not run. */
export function* either(
  locals: Locals,
  branches: readonly (Body | Completion)[],
): Steps<Completion> {
  const { exits } = locals.frame;
  const known = exits.length;
  const ends: Completion[] = [];
  for (const branch of branches) {
    ends.push(typeof branch === "function" ? yield* perhaps(locals, branch) : branch);
  }
  const returns = ends.flatMap((end) => end?.kind === "return" ? [end.value] : []);
  const always = returns.length === branches.length;
  if (!always) exits.push(...ends.filter((end) => end !== undefined));
  if (exits.length > known) locals.run.doubt();
  return always ? { kind: "return", value: oneOf(returns) } : undefined;
}

/** Follows the turns of a loop that may make any number of them. */
export function* anyTurns(locals: Locals, turn: Body): Steps<Completion> {
  for (const _ of locals.run.turns()) yield* either(locals, [turn, undefined]);
  return undefined;
}

/** Follows a statement that a `break` or a `continue` can leave. Code after it is sure again. */
export function* jumpedTo(
  node: ts.Statement,
  kind: "break" | "continue",
  { run, frame: { exits } }: Locals,
  body: Body,
): Steps<Completion> {
  const labels: (string | undefined)[] = ts.isLabeledStatement(node)
    ? [node.label.text]
    : [undefined];
  for (let outer = node.parent; ts.isLabeledStatement(outer); outer = outer.parent) {
    labels.push(outer.label.text);
  }
  const lands = (exit: Exit): boolean => exit.kind === kind && labels.includes(exit.label);
  const { epoch, unsure } = run.flow;
  const known = exits.length;
  let end: Completion;
  try {
    end = yield* body();
  } catch (signal) {
    if (!(signal instanceof Thrown && exits.slice(known).some(lands))) throw signal;
    run.flow.mayHaveThrown = true;
  }
  const taken = exits.splice(known);
  const onward = taken.filter((exit) => !lands(exit));
  const mayLand = onward.length < taken.length;
  const leaves = end && !lands(end) ? end : undefined;
  if (leaves && mayLand) onward.push(leaves);
  exits.push(...onward);
  if (onward.length === 0) Object.assign(run.flow, { epoch, unsure });
  return mayLand ? undefined : leaves;
}
