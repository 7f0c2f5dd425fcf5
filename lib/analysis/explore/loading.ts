import type { Flip } from "../interpreter/choice.ts";
import { drain, queueOf } from "../interpreter/promise_queue.ts";
import type { Run } from "../interpreter/run.ts";
import { backendOf } from "../models/libraries/http/backend.ts";
import { LOADING, resourcesOf } from "../models/libraries/signals/resource_state.ts";
import type { Exchanges, Taken } from "./exchanges.ts";

/** Resources that wait for each other load in this many rounds at most. */
const MAX_ROUNDS = 3;

/**
 * Runs effects with `flush`, answers their requests and lets promises settle, for as long as a
 * resource has something to load. Gives the requests of each round. A mutant gets the rounds of its
 * original.
 */
export function loadResources(
  backend: Exchanges,
  when: "before" | "after",
  flush: () => void,
): Taken[][] {
  const { run } = backend;
  const key = `loads ${when}`;
  const limit = run.mutant ? run.hints.get(key)?.length ?? 0 : MAX_ROUNDS;
  const isDue = (): boolean => resourcesOf(run).some(({ mayBeDue }) => mayBeDue);
  const { floating } = queueOf(run);
  const rounds: Taken[][] = [];
  while (rounds.length < limit && (run.mutant || isDue())) {
    flush();
    rounds.push(backend.serve());
    drain(run);
  }
  // Angular may run the effects that are left as the last promises settle.
  backendOf(run).lent ||= rounds.length > 0 && isDue();
  queueOf(run).floating = floating;
  run.hints.set(key, { length: rounds.length });
  return rounds;
}

/** An act that sets a signal may change what a resource asks for, once that has loaded. */
export function loadingFlips(run: Run): Flip[] {
  const writes = run.writes.length > run.writesBefore;
  return writes && resourcesOf(run).length > 0 ? [LOADING] : [];
}
