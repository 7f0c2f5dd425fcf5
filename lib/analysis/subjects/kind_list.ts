import { CLASS } from "./class_kind.ts";
import { FUNCTION } from "./function_kind.ts";
import type { SubjectKind } from "./kind.ts";

/** An export is of the first kind that matches it. */
export const SUBJECT_KINDS: readonly SubjectKind[] = [CLASS, FUNCTION];
