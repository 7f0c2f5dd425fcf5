import type ts from "typescript";
import type { Project } from "../../workspace/project.ts";
import type { Loaded } from "../interpreter/run.ts";
import type { Naming } from "../naming.ts";
import type { Reference } from "../reference.ts";
import type { StandIns, Subject } from "../subject.ts";

/** A value that a source declares and exports. */
export interface Candidate {
  readonly symbol: ts.Symbol;
  readonly reference: Reference;
  /** Its declaration or initialiser, without casts and parentheses. */
  readonly value: ts.Node;
}

/** What the subjects of one source are read with. */
export interface Surroundings {
  readonly project: Project;
  readonly naming: Naming;
  readonly strictNulls: boolean;
  /** What modules hold that some test of the spec changes. */
  readonly changedState: Set<Loaded>;
  readonly standIns: StandIns;
  readText(path: string): string | undefined;
}

/** How one kind of subject is found, built and acted on. */
export interface SubjectKind {
  matches(candidate: Candidate, checker: ts.TypeChecker): boolean;
  /** Follows all that a test can do to it. Undefined if that is nothing. */
  read(
    candidate: Candidate,
    surroundings: Surroundings,
  ): Subject | undefined | Promise<Subject | undefined>;
}
