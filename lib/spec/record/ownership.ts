import { digest } from "./digest.ts";
import { type Piece, titlesAround, within } from "./pieces.ts";
import { LENGTH, type RecordedTopic, type SpecRecord } from "./record_comment.ts";
import { type SourceMarks, WHOLE } from "./source_marks.ts";

/** The pieces of a spec that SCuri wrote and that nobody has touched. */
export interface Ownership {
  /** With the key of each one's topic. */
  readonly tests: ReadonlyMap<Piece, string>;
  readonly lines: ReadonlySet<Piece>;
}

export function topicKey(subject: string, topic: string): string {
  return digest([subject, topic], LENGTH.key);
}

/** The key of a test's topic, by the `describe`s that it is in. */
export function topicAround(test: Piece, marks: SourceMarks): string {
  const [subject = "", member = WHOLE] = titlesAround(test);
  return topicKey(subject, marks.topics.get(subject)?.has(member) ? member : WHOLE);
}

/** Each hash stands for one piece, so a person's copy of it is theirs. */
export function ownershipOf(root: Piece, record: SpecRecord): Ownership {
  const pieces = within(root);
  const left = new Map(record.topics.map((topic) => [topic, topic.tests.map(({ hash }) => hash)]));
  const tests = new Map<Piece, string>();
  const claim = (suits: (test: Piece, topic: RecordedTopic) => boolean): void => {
    for (const test of pieces.filter((each) => each.kind === "test" && !tests.has(each))) {
      const found = [...left].find(([topic, all]) => all.includes(test.hash) && suits(test, topic));
      if (found && take(found[1], test.hash)) tests.set(test, found[0].key);
    }
  };
  claim((test, { key }) => {
    const [subject = "", member = WHOLE] = titlesAround(test);
    return key === topicKey(subject, member);
  });
  claim(() => true);
  const hashes = [...record.lines];
  const lines = pieces.filter((piece) => isSetUp(piece) && take(hashes, piece.hash));
  return { tests, lines: new Set(lines) };
}

export function isSetUp({ kind }: Piece): boolean {
  return kind === "line" || kind === "holder";
}

/** Removes one of an item from a list, and says whether there was one. */
export function take<Item>(list: Item[], item: Item): boolean {
  const index = list.indexOf(item);
  if (index >= 0) list.splice(index, 1);
  return index >= 0;
}
