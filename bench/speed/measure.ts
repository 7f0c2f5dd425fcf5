import { spawnSync } from "node:child_process";
import process from "node:process";

/** One process to time. */
export interface Work {
  readonly cwd: string;
  readonly command: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** Puts the folder back as it was. Not timed. */
  prepare?(): void;
  /** Throws unless the process did its job. Not timed. */
  verify?(): void;
}

export interface Measurement {
  readonly seconds: number;
  /** Peak resident memory, where GNU time is there to tell. */
  readonly megabytes?: number;
}

const GNU_TIME = ["/usr/bin/time", "--format=\n%M"];
const hasGnuTime = spawnSync(GNU_TIME[0], [GNU_TIME[1], "true"]).status === 0;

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
  verify?.();
  const kibibytes = Number(stderr.trimEnd().split("\n").at(-1));
  return { seconds, megabytes: hasGnuTime ? kibibytes * 1024 / 1e6 : undefined };
}

/** Each work's median time and highest peak. They take turns, so a busy moment costs each alike. */
export function medians(works: readonly Work[], rounds: number): Measurement[] {
  const results = Array.from({ length: rounds }, () => works.map(measure));
  return works.map((_, index) => {
    const own = results.map((round) => round[index]);
    const times = own.map(({ seconds }) => seconds).sort((a, b) => a - b);
    const middle = (times[(rounds - 1) >> 1] + times[rounds >> 1]) / 2;
    return { seconds: middle, megabytes: peakOf(own) };
  });
}

/** What `count` runs would take, going by a sample of them. */
export function extrapolate(sample: readonly Measurement[], count: number): Measurement {
  const total = sample.reduce((sum, { seconds }) => sum + seconds, 0);
  return { seconds: total / sample.length * count, megabytes: peakOf(sample) };
}

function peakOf(measurements: readonly Measurement[]): number | undefined {
  const peaks = measurements.flatMap(({ megabytes }) => megabytes ?? []);
  return peaks.length > 0 ? Math.max(...peaks) : undefined;
}
