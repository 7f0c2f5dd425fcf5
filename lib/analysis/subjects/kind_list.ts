import { PARAMETER_DECORATOR, TOKEN } from "./callback_kind.ts";
import { CLASS } from "./class_kind.ts";
import { FACTORY } from "./factory_kind.ts";
import { FUNCTION } from "./function_kind.ts";
import type { SubjectKind } from "./kind.ts";
import { MADE_FUNCTION, NGRX_FEATURE } from "./made_function_kind.ts";
import { SIGNAL_STORE_KIND } from "./signal_store_kind.ts";

/** An export is of the first kind that matches it. */
export const SUBJECT_KINDS: readonly SubjectKind[] = [
  CLASS,
  FACTORY,
  FUNCTION,
  SIGNAL_STORE_KIND,
  MADE_FUNCTION,
  NGRX_FEATURE,
  TOKEN,
  PARAMETER_DECORATOR,
];
