import type { Culprit, RunEvent } from "./events.ts";
import { isAlive } from "./scratch_folder.ts";

/** In milliseconds. */
export interface TimeLimits {
  /** For one test. The runner's own limit comes first, but cannot end a loop. */
  readonly test: number;
  /** For importing one spec, which may include compiling all that it imports. */
  readonly load: number;
  /** For a runner to build, and reach its first or next spec. */
  readonly build: number;
}

export const DEFAULT_LIMITS: TimeLimits = { test: 20_000, load: 180_000, build: 900_000 };

/** How long a runner that has finished gets to save its caches and exit. */
const EXIT_MS = 10_000;

/** Why a runner was stopped, or what it was running when it stopped by itself. */
export interface Halt {
  readonly kind: "hang" | "crash";
  readonly suspects: readonly Culprit[];
}

interface Lane {
  readonly doing?: Culprit;
  readonly late?: Culprit;
  readonly pid?: number;
  readonly since: number;
}

/** Follows what each lane of a runner is doing, and for how long. */
export class Watchdog {
  readonly #lanes = new Map<string, Lane>();
  #heard: number;
  #finished = false;

  constructor(private readonly limits: TimeLimits, now: number) {
    this.#heard = now;
  }

  hear(event: RunEvent, now: number): void {
    if (event.type === "finished") this.#finished = true;
    if (event.type === "finished" || event.type === "result" || event.type === "busy") {
      this.#heard = now;
    }
    if (event.type === "result") {
      for (const [name, lane] of this.#lanes) {
        if (lane.doing?.spec === event.spec) this.#lanes.set(name, { ...lane, doing: undefined });
      }
    }
    if (!("lane" in event) || this.#finished) return;
    const lane = this.#lanes.get(event.lane) ?? { since: now };
    const culprit = "spec" in event ? { spec: event.spec, test: event.test } : undefined;
    const interrupts = event.type === "late" || event.type === "back";
    this.#lanes.set(
      event.lane,
      interrupts
        ? { ...lane, late: culprit, since: culprit && !lane.doing ? now : lane.since }
        : { doing: culprit, pid: "pid" in event ? event.pid : undefined, since: now },
    );
  }

  /** The reason to stop the runner now, if there is one. */
  overdue(now: number): Halt | undefined {
    if (this.#finished) return now - this.#heard > EXIT_MS ? this.atExit() : undefined;
    const late = [...this.#lanes.values()].filter(({ doing, late, since }) => {
      const culprit = late ?? doing;
      return culprit && now - since > this.limits[culprit.test === undefined ? "load" : "test"];
    });
    if (late.length > 0) {
      const [{ pid }] = late;
      return {
        kind: pid === undefined || isAlive(pid) ? "hang" : "crash",
        suspects: suspectsIn([late[0]]),
      };
    }
    return now - this.#heard > this.limits.build ? { kind: "hang", suspects: [] } : undefined;
  }

  atExit(): Halt {
    return { kind: "crash", suspects: suspectsIn([...this.#lanes.values()]) };
  }
}

function suspectsIn(lanes: readonly Lane[]): Culprit[] {
  return lanes.flatMap(({ doing, late }) => late ?? doing ?? []);
}
