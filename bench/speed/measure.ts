import { spawnSync } from "node:child_process";
import process from "node:process";

/** One process to time. */
export interface Work {
  readonly cwd: string;
  readonly command: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** Puts the folder back as it was. Not timed. */
  prepare?(): void;
  /** Throws unless the process did its job. It gets the standard error, and is not timed. */
  verify?(printed: string): void;
}

export interface Measurement {
  readonly seconds: number;
  /** The CPU time of all its threads and its peak memory, where GNU time is there to tell. */
  readonly cpuSeconds?: number;
  readonly megabytes?: number;
}

const GNU_TIME = ["/usr/bin/time", "--format=\n%U %S %M"];
export const hasGnuTime: boolean = spawnSync(GNU_TIME[0], [GNU_TIME[1], "true"]).status === 0;

export function measure({ cwd, command, env: own, prepare, verify }: Work): Measurement {
  prepare?.();
  const [program, ...args] = [...hasGnuTime ? GNU_TIME : [], ...command];
  const env = { ...process.env, NO_COLOR: "1", NG_CLI_ANALYTICS: "false", ...own };
  const start = performance.now();
  const { status, stderr } = spawnSync(program, args, {
    cwd,
    env,
    encoding: "utf8",
    stdio: ["ignore", "ignore", "pipe"],
    maxBuffer: 2 ** 26,
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${stderr?.slice(0, 2000)}`);
  verify?.(stderr);
  if (!hasGnuTime) return { seconds };
  const [user, system, kibibytes] = stderr.trimEnd().split("\n").at(-1)!.split(" ").map(Number);
  return { seconds, cpuSeconds: user + system, megabytes: kibibytes * 1024 / 1e6 };
}

/** Each work's median time and highest peak. They take turns, so a busy moment costs each alike. */
export function medians(works: readonly Work[], rounds: number): Measurement[] {
  const results = Array.from({ length: rounds }, () => works.map(measure));
  return works.map((_, index) =>
    combine(results.map((round) => round[index]), (times) => {
      const sorted = times.toSorted((a, b) => a - b);
      return (sorted[(rounds - 1) >> 1] + sorted[rounds >> 1]) / 2;
    })
  );
}

/** What `count` runs would take, going by a sample of them. */
export function extrapolate(sample: readonly Measurement[], count: number): Measurement {
  return combine(sample, (times) => times.reduce((a, b) => a + b) / times.length * count);
}

function combine(all: readonly Measurement[], timeOf: (times: number[]) => number): Measurement {
  const seconds = timeOf(all.map((each) => each.seconds));
  if (all.some(({ megabytes }) => megabytes === undefined)) return { seconds };
  return {
    seconds,
    cpuSeconds: timeOf(all.map(({ cpuSeconds }) => cpuSeconds!)),
    megabytes: Math.max(...all.map(({ megabytes }) => megabytes!)),
  };
}
