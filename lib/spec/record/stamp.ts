import type { SpecPlan } from "../../plan/spec_plan.ts";
import { type Origins, parse } from "../update/read/origins.ts";
import { isSetUp, topicAround, topicKey } from "./ownership.ts";
import { type Piece, piecesOf, within } from "./pieces.ts";
import { printRecord, type RecordedTest, type SpecRecord } from "./record_comment.ts";
import { marksOf, type SourceMarks } from "./source_marks.ts";
import { casesOf, pathOf } from "./test_cases.ts";

/** A new spec, with the comment which records that all of it is ours. */
export function stamped(
  text: string,
  path: string,
  plan: SpecPlan,
  origins: Origins,
  { style, verified }: { readonly style?: string; readonly verified: boolean },
): string {
  const marks = marksOf(plan, origins);
  const pieces = within(piecesOf(parse(path, text)));
  const record = recordOf(pieces, marks, (test) => topicAround(test, marks), verified);
  const lineEnd = /\r\n/.test(text) ? "\r\n" : "\n";
  return [text.trimEnd(), "", printRecord({ ...record, style }), ""].join(lineEnd);
}

/** The record of some pieces that are in step with a source. */
export function recordOf(
  pieces: readonly Piece[],
  marks: SourceMarks,
  topicOf: (test: Piece) => string,
  verified: boolean,
): SpecRecord {
  const tests = pieces.filter(({ kind }) => kind === "test").map((test) => ({
    test,
    key: topicOf(test),
  }));
  return {
    source: [marks.source],
    lines: pieces.filter(isSetUp).map(({ hash }) => hash),
    topics: [...marks.topics].flatMap(([subject, topics]) =>
      [...topics].map(([topic, mark]) => {
        const key = topicKey(subject, topic);
        const own = tests.filter((each) => each.key === key).map(({ test }) => entryOf(test));
        return { key, marks: [mark], verified: verified && own.length > 0, tests: own };
      })
    ),
  };
}

function entryOf(test: Piece): RecordedTest {
  return { path: pathOf(casesOf(test)[0]), hash: test.hash };
}
