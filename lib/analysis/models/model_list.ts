import type { Run } from "../interpreter/run.ts";
import { lookUp, type Model, type Value } from "../interpreter/value.ts";
import { browserValue, isStandard, OBSERVERS } from "./language/browser.ts";
import { COLLECTIONS } from "./language/collections.ts";
import { OBJECTS } from "./language/objects.ts";
import { primitiveConstant, PRIMITIVES } from "./language/primitives.ts";
import { PROMISES } from "./language/promises.ts";
import { TIMERS } from "./language/timers.ts";
import { ANGULAR } from "./libraries/angular.ts";
import { FORM_ARRAYS } from "./libraries/form_arrays.ts";
import { FORMS } from "./libraries/forms.ts";
import { NGRX } from "./libraries/ngrx.ts";
import { RXJS_OPERATORS } from "./libraries/rxjs_operators.ts";
import { RXJS_SOURCES, streamConstant } from "./libraries/rxjs_sources.ts";
import { SIGNALS } from "./libraries/signals.ts";

/**
 * What library functions do, by `package#name`, `new package#name` or `extends package#name`.
 * Globals have no package. A function without a model returns an unknown value.
 */
let models: Readonly<Record<string, Model>> | undefined;

export function libraryModel(path: string): Model | undefined {
  // The models call back into the evaluator, so they are gathered after every module has loaded.
  models ??= Object.assign(
    {},
    ...[
      ANGULAR,
      COLLECTIONS,
      FORM_ARRAYS,
      FORMS,
      NGRX,
      OBJECTS,
      OBSERVERS,
      PRIMITIVES,
      PROMISES,
      RXJS_OPERATORS,
      RXJS_SOURCES,
      SIGNALS,
      TIMERS,
    ]
      .map((table) => table()),
  );
  return lookUp(models!, path);
}

/** The value of a name in a library, or of a global. */
export function libraryValue(run: Run, given: string): Value {
  const path = given.replace(/^#((window|globalThis|self|document\.defaultView)\.)+/, "#");
  const known = primitiveConstant(path) ?? streamConstant(path) ?? browserValue(run, path);
  // An export, or a global object, is there; its members may not be.
  const present = /#[A-Z][a-z]\w*$/.test(path) &&
    (given === path || isStandard(run, path.slice(1)));
  return known ?? { kind: "unknown", library: path, present };
}
