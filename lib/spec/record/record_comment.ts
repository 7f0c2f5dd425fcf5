import { grouped } from "../../grouped.ts";
import { digest } from "./digest.ts";

/** What SCuri wrote into a spec, as hashes. This is format 2. */
export interface SpecRecord {
  /** The style that the spec was written in, unless it is the builder. */
  readonly style?: string;
  /** The marks of the whole source. A list has several marks only after a merge. */
  readonly source: readonly string[];
  /** The set-up's lines. */
  readonly lines: readonly string[];
  readonly topics: readonly RecordedTopic[];
}

/** A member, or a subject as a whole. */
export interface RecordedTopic {
  readonly key: string;
  /** The marks of its code, as it was when its tests were last in step. */
  readonly marks: readonly string[];
  /** Whether its tests may hold values that only a run gave. */
  readonly verified: boolean;
  /** One that the spec lacks was edited or deleted by a person. */
  readonly tests: readonly RecordedTest[];
}

export interface RecordedTest {
  /** Stands for the condition of its path, which outlasts changes to its text. */
  readonly path: string;
  readonly hash: string;
}

export const LENGTH = { hash: 4, key: 3, path: 1, check: 2 } as const;

/** The mark of a topic that is known to be out of step. */
export const NO_MARK = "0".repeat(LENGTH.hash);

const START = "// SCuri record 2: ";
const LINE = String.raw`^[ \t]*\/\/[ \t]*SCuri record 2:.*`;
const LINES = String.raw`(?:${LINE}\r?\n|[ \t]*\r?\n)*`;
const CONFLICT = String.raw`^<{7}.*\r?\n${LINES}(?:\|{7}.*\r?\n${LINES})?={7}\r?\n${LINES}>{7}.*`;

/** Where a text holds records, with the markers of a merge conflict that is about nothing else. */
export function recordRanges(text: string): { at: number; end: number }[] {
  if (!/SCuri record 2:/i.test(text)) return [];
  return [...text.matchAll(new RegExp(`${CONFLICT}|${LINE}`, "gim"))]
    .map(({ index, 0: { length } }) => ({ at: index, end: index + length }));
}

export function isRecordComment(comment: string): boolean {
  return new RegExp(LINE, "i").test(comment);
}

/** Absent if the text has none, or a garbled one. The records that a merge has left add up. */
export function readRecord(text: string): SpecRecord | undefined {
  const found = recordRanges(text)
    .flatMap(({ at, end }) => text.slice(at, end).match(new RegExp(LINE, "gim")) ?? [])
    .map((line) => decoded(line.slice(line.indexOf(":") + 1).trim()));
  if (found.length === 0 || found.includes(undefined)) return undefined;
  const records = found as SpecRecord[];
  if (records.length === 1) return records[0];
  return {
    style: records[0].style,
    source: records.flatMap(({ source }) => source),
    lines: [...new Set(records.flatMap(({ lines }) => lines))],
    topics: grouped(records.flatMap(({ topics }) => topics), ({ key }) => key)
      .map(([key, same]) => ({
        key,
        marks: same.flatMap(({ marks }) => marks),
        verified: same.some(({ verified }) => verified),
        tests: [...new Map(same.flatMap(({ tests }) => tests).map((t) => [t.hash, t])).values()],
      })),
  };
}

export function printRecord({ style, source, lines, topics }: SpecRecord): string {
  const data = source[0] + lines.join("") +
    topics.map(({ key, marks, verified, tests }) =>
      (verified ? "+" : ".") + key + marks[0] + tests.map(({ path, hash }) => path + hash).join("")
    ).join("");
  return `${START}${style ? `${style} ` : ""}${digest([data], LENGTH.check)}${data}`;
}

function decoded(words: string): SpecRecord | undefined {
  const [, style, code = ""] = /^(?:([a-z-]+) )?(\S+)$/.exec(words) ?? [];
  const data = code.slice(LENGTH.check);
  if (data === "" || !code.startsWith(digest([data], LENGTH.check))) return undefined;
  const [head, ...topics] = data.split(/(?=[.+])/);
  const [source, ...lines] = chunks(head, LENGTH.hash);
  const testsAt = 1 + LENGTH.key + LENGTH.hash;
  return {
    style,
    source: [source],
    lines,
    topics: topics.map((topic) => ({
      key: topic.slice(1, 1 + LENGTH.key),
      marks: [topic.slice(1 + LENGTH.key, testsAt)],
      verified: topic.startsWith("+"),
      tests: chunks(topic.slice(testsAt), LENGTH.path + LENGTH.hash)
        .map((test) => ({ path: test.slice(0, LENGTH.path), hash: test.slice(LENGTH.path) })),
    })),
  };
}

function chunks(text: string, length: number): string[] {
  return text.match(new RegExp(`.{${length}}`, "g")) ?? [];
}
