import type { Replayed } from "./replay_changes.ts";

/** Each miss with its cause, then the figures. */
export function scoreOf(all: readonly Replayed[]): string {
  const broken = all.filter(({ stale }) => stale.fault);
  const rows: [string, readonly Replayed[], (each: Replayed) => string | false | undefined][] = [
    ["green after the update", all, ({ updated }) => updated.fault],
    ["keep the person's test", all, ({ keepsTest }) => !keepsTest && "lost"],
    ["broken specs that --check flags", broken, ({ flagged, stale }) => !flagged && stale.fault],
    [
      "green specs that need no consent",
      all.filter(({ stale }) => !stale.fault),
      ({ consent }) => consent,
    ],
    [
      "pass --check on an unchanged source",
      all,
      ({ flaggedUnchanged }) => flaggedUnchanged && "flagged",
    ],
    [
      "pass --check after one update",
      all,
      ({ settled }) => !settled && "flagged, or changed again",
    ],
  ];
  const misses = rows.flatMap(([name, among, missOf]) =>
    among.filter(missOf).map((each) =>
      `Missed "${name}": ${each.change.name} (${each.change.path})\n  ${
        String(missOf(each)).replace(/\s+/g, " ").slice(0, 300)
      }`
    )
  );
  const sum = (count: (each: Replayed) => number): number =>
    all.reduce((total, each) => total + count(each), 0);
  // A spec that does not load has lost all the tests that it had.
  const tests = sum(({ fresh, updated }) => updated.tests || fresh.tests);
  return [
    ...misses,
    ...rows.map(([name, among, missOf]) =>
      `${among.length - among.filter(missOf).length}/${among.length} ${name}`
    ),
    `${sum(({ updated }) => updated.passed)}/${tests} tests pass after the update`,
  ].join("\n");
}
