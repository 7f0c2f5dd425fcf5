import ts from "typescript";
import type { Project } from "../../workspace/project.ts";
import type { Stage } from "../explore/scenario.ts";
import type { Loaded } from "../interpreter/run.ts";
import type { Naming } from "../naming.ts";
import type { Reference } from "../reference.ts";
import type { Making, StandIns, Subject } from "../subject.ts";
import { libraryOf } from "../symbol_origins.ts";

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
  /** Whether no test may fire an event of a view, or send a request to reach an interceptor. */
  readonly callsOnly: boolean;
  readText(path: string): string | undefined;
}

/** How one kind of subject is found, built and acted on. */
export interface SubjectKind {
  /** Whether format 1 had no such subjects, so that a spec of its file's others may lack it. */
  readonly later?: boolean;
  /** Why a file is skipped when `read` finds nothing to do. */
  readonly idle?: string;
  matches(candidate: Candidate, checker: ts.TypeChecker): boolean;
  /** Follows all that a test can do to it. Undefined if that is nothing. */
  read(
    candidate: Candidate,
    surroundings: Surroundings,
  ): Subject | undefined | Promise<Subject | undefined>;
}

/** How a subject differs from its export, where a call has made that or it makes the subject. */
export interface Derivation {
  readonly value?: Stage["value"];
  readonly making?: Partial<Making>;
}

/** The library's function or class that has made an export, as `package#name`. */
export function makerOfValue(checker: ts.TypeChecker, { value }: Candidate): string | undefined {
  const isMade = ts.isCallExpression(value) || ts.isNewExpression(value);
  return isMade ? libraryOf(checker, value.expression) : undefined;
}

export function asOptional(subject: Subject): Subject {
  return {
    ...subject,
    behaviours: subject.behaviours.map((each) => ({ ...each, optional: true })),
  };
}
