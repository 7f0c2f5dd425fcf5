import { take, topicAround } from "../../record/ownership.ts";
import { piecesOf, within } from "../../record/pieces.ts";
import {
  NO_MARK,
  printRecord,
  recordRanges,
  type SpecRecord,
} from "../../record/record_comment.ts";
import { recordOf } from "../../record/stamp.ts";
import type { SpecFile } from "../read/spec_file.ts";
import type { Edit } from "../write/edits.ts";
import type { Merge } from "./merge.ts";
import type { StoredSpec } from "./stored_spec.ts";

/** The record of a merged spec. All is ours that was not a person's before. */
export function recordAfter(
  merged: SpecFile,
  stored: StoredSpec,
  merge: Merge,
  verified: boolean,
): SpecRecord {
  const theirs = stored.theirs.map(({ hash }) => hash);
  const all = within(piecesOf(merged.file));
  const ours = all.toReversed().filter(({ kind, hash }) => kind !== "suite" && !take(theirs, hash))
    .reverse();
  const known = new Map([...stored.ours.tests].map(([{ hash }, key]) => [hash, key]));
  const made = recordOf(ours, stored.marks, (test) => {
    const around = topicAround(test, stored.marks);
    const before = known.get(test.hash);
    return before === undefined || stored.testsOf(around).some(({ hash }) => hash === test.hash)
      ? around
      : before;
  }, false);
  const present = stored.pieces.map(({ hash }) => hash);
  const deleted = stored.record.lines.filter((hash) =>
    !take(present, hash) && !made.lines.includes(hash)
  );
  return {
    style: stored.record.style,
    source: made.source,
    lines: [...made.lines, ...deleted],
    topics: made.topics.map((topic) => {
      const { recorded } = stored.topic(topic.key)!;
      const gained = topic.tests.filter(({ hash }) => !known.has(hash)).length;
      return {
        key: topic.key,
        marks: merge.pending.has(topic.key) ? [NO_MARK] : topic.marks,
        verified: (verified && gained > 0) ||
          (recorded?.verified === true && gained < topic.tests.length),
        tests: [...topic.tests, ...merge.withheld.get(topic.key) ?? []],
      };
    }),
  };
}

/** Puts one record in the place of all that a text holds. */
export function recordEdits(text: string, record: SpecRecord): Edit[] {
  const ranges = recordRanges(text);
  return ranges.map(({ at, end }, index) => {
    if (index === ranges.length - 1) return { at, removes: end - at, text: printRecord(record) };
    return { at, removes: end - at + /^(\r?\n)?/.exec(text.slice(end))![0].length, text: "" };
  });
}
