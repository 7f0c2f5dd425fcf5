import type { Flip } from "../interpreter/choice.ts";
import { drain, queueOf } from "../interpreter/promise_queue.ts";
import type { Run } from "../interpreter/run.ts";
import { runEffects } from "../models/libraries/angular.ts";
import { LOADING, resourcesOf } from "../models/libraries/signals/resource_state.ts";

/** Resources that wait for each other load in this many rounds at most. */
const MAX_ROUNDS = 3;

/**
 * Runs effects and lets promises settle, for as long as a resource has something to load. Gives
 * the number of rounds. A mutant gets those of its original.
 */
export function loadResources(run: Run, when: "before" | "after"): number {
  const key = `loads ${when}`;
  const given = run.mutant ? run.hints.get(key)?.length ?? 0 : undefined;
  const isDue = (): boolean => resourcesOf(run).some(({ mayBeDue }) => mayBeDue);
  const { floating } = queueOf(run);
  let rounds = 0;
  for (; given === undefined ? rounds < MAX_ROUNDS && isDue() : rounds < given; rounds++) {
    runEffects(run);
    drain(run);
  }
  queueOf(run).floating = floating;
  run.hints.set(key, { length: rounds });
  return rounds;
}

/** An act that sets a signal may change what a resource asks for, once that has loaded. */
export function loadingFlips(run: Run): Flip[] {
  const writes = run.writes.length > run.writesBefore;
  return writes && resourcesOf(run).length > 0 ? [LOADING] : [];
}
