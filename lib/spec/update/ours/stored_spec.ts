import type { SpecPlan } from "../../../plan/spec_plan.ts";
import { type Ownership, ownershipOf, topicKey } from "../../record/ownership.ts";
import { type Piece, piecesOf, within } from "../../record/pieces.ts";
import type { RecordedTopic, SpecRecord } from "../../record/record_comment.ts";
import type { SourceMarks } from "../../record/source_marks.ts";
import type { SpecFile } from "../read/spec_file.ts";

/** A type error in a spec, by its offset. */
export interface Fault {
  readonly at: number;
  readonly message: string;
}

/** A member of a subject, or the subject as a whole, as the source has it now. */
export interface Topic {
  readonly subject: string;
  readonly name: string;
  readonly key: string;
  readonly mark: string;
  /** Absent for one that is new. */
  readonly recorded?: RecordedTopic;
  /** Whether its code is other than it was when its tests were written. */
  readonly changed: boolean;
}

/** A spec of format 2, with what its record says of it and of the source. */
export class StoredSpec {
  readonly root: Piece;
  readonly pieces: readonly Piece[];
  readonly ours: Ownership;
  readonly topics: readonly Topic[];
  /** The recorded topics that the source no longer has. */
  readonly gone: readonly RecordedTopic[];

  constructor(
    readonly spec: SpecFile,
    readonly record: SpecRecord,
    readonly marks: SourceMarks,
    readonly faults: readonly Fault[],
  ) {
    this.root = piecesOf(spec.file);
    this.pieces = within(this.root);
    this.ours = ownershipOf(this.root, record);
    // What a newer SCuri finds in the same source is nothing that the spec lacks.
    const isSame = record.source.includes(marks.source);
    this.topics = [...marks.topics].flatMap(([subject, topics]) =>
      [...topics].map(([name, mark]): Topic => {
        const key = topicKey(subject, name);
        const recorded = record.topics.find((each) => each.key === key);
        const changed = recorded ? !recorded.marks.includes(mark) : !isSame;
        return { subject, name, key, mark, recorded, changed };
      })
    );
    this.gone = isSame ? [] : record.topics.filter((each) => !this.topic(each.key));
  }

  get isInStep(): boolean {
    return this.faults.length + this.gone.length === 0 && !this.topics.some((t) => t.changed);
  }

  get theirs(): Piece[] {
    return this.pieces.filter((piece) => piece.kind !== "suite" && !this.isOurs(piece));
  }

  isOurs(piece: Piece): boolean {
    return this.ours.tests.has(piece) || this.ours.lines.has(piece);
  }

  topic(key: string): Topic | undefined {
    return this.topics.find((each) => each.key === key);
  }

  testsOf(key: string): Piece[] {
    return this.pieces.filter((piece) => this.ours.tests.get(piece) === key);
  }

  /** Whether the compiler refuses a test or a line. */
  isBroken({ start, end }: Piece): boolean {
    return this.faults.some(({ at }) => start <= at && at < end);
  }

  /** The `describe` of a subject, whatever a person has called it. */
  suiteOf(subject: string): Piece | undefined {
    const suites = this.root.children.filter(({ kind }) => kind === "suite");
    const isOwn = (test: Piece): boolean =>
      this.topic(this.ours.tests.get(test) ?? "")?.subject === subject;
    return suites.find((suite) => within(suite).some(isOwn)) ??
      suites.find(({ title }) => title === subject);
  }
}

/** Gives the text that a new spec would have, in the manner of the stored one. */
export type Render = (plan: SpecPlan, makers?: readonly string[]) => Promise<SpecFile>;
