import process from "node:process";
import type { Mirror } from "./stage/mirror.ts";

/** "plain" is this machine's clock, zone and locale. "varied" is the seed 1; any seed varies all. */
export type Conditions = "plain" | "varied" | number;

/** What a varied run changes. The injected scripts read it too. */
export interface Variation {
  readonly seed: number;
  /** Whether the tests of a spec run in a random order. */
  readonly shuffles: boolean;
  /** Milliseconds that are added to the clock. */
  readonly clockShift: number;
  readonly timeZone: string;
  readonly locale: string;
  /** Made-up values for the variables that the project's sources read. */
  readonly variables: Readonly<Record<string, string>>;
}

// Each is off the whole hour. The first is west of UTC, where its midnight falls on the day before.
const ZONES = ["America/St_Johns", "Pacific/Marquesas", "Pacific/Chatham", "Asia/Kathmandu"];
const LOCALES = ["de-DE", "fr-FR", "tr-TR"];
const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

const READS_VARIABLE = /\benv(?:\??\.|(?:\?\.)?\[["'`])([A-Z_][A-Z\d_]*)\b/g;
/** They steer the runner or Node, or are varied where the runner starts. */
const RESERVED = /^(NODE_|JEST_|VITEST|LC_|(TZ|LANG|PATH|HOME|TMPDIR|CI|MODE|DEV|PROD|SSR)$)/;

export function variationOf(
  conditions: Conditions,
  mirror: Mirror,
  shuffles = true,
): Variation | undefined {
  if (conditions === "plain") return undefined;
  const seed = conditions === "varied" ? 1 : Math.abs(Math.trunc(conditions));
  const pick = (list: readonly string[]): string => list[(seed + list.length - 1) % list.length];
  const language = process.env.LC_ALL ?? process.env.LANG ?? "";
  const timeZone = pick(ZONES);
  return {
    seed,
    shuffles,
    clockShift: clockShift(seed, timeZone),
    timeZone,
    locale: pick(LOCALES.filter((locale) => !language.startsWith(locale.slice(0, 2)))),
    variables: Object.fromEntries(variablesRead(mirror).map((name) => [name, `${4816 + seed}`])),
  };
}

/** A shift after which every part of the date differs, in UTC and on the wall's clock. */
function clockShift(seed: number, timeZone: string): number {
  const now = Date.now();
  const parts = (time: number, zone?: string): string[] =>
    new Date(time).toLocaleString("en-US", {
      ...{ year: "numeric", month: "numeric", day: "numeric", weekday: "short" },
      ...{ hour: "numeric", hourCycle: "h23", timeZone: zone },
    }).split(/\W+/);
  const before = [...parts(now, "UTC"), ...parts(now)];
  for (let shift = (500 + 37 * (seed % 100)) * DAY + 677 * MINUTE;; shift += DAY + 67 * MINUTE) {
    const after = [...parts(now + shift, "UTC"), ...parts(now + shift, timeZone)];
    if (after.every((part, at) => part !== before[at])) return shift;
  }
}

/** Those that a written file names are left alone: the spec sees to them itself. */
function variablesRead(mirror: Mirror): string[] {
  const arranged = new Set(
    [...mirror.written.values()].flatMap((text) => text.match(/\w+/g) ?? []),
  );
  const names = mirror.sources.filter((path) => !mirror.written.has(path))
    .flatMap((path) => [...(mirror.read(path) ?? "").matchAll(READS_VARIABLE)])
    .map((match) => match[1]);
  return [...new Set(names)].filter((name) => !RESERVED.test(name) && !arranged.has(name));
}
