import { ModelTable } from "../interpreter/model_table.ts";
import { ARRAYS } from "./language/arrays.ts";
import { BROWSER } from "./language/browser.ts";
import { COLLECTIONS } from "./language/collections.ts";
import { DOM_SAMPLES } from "./language/dom_samples.ts";
import { OBJECTS } from "./language/objects.ts";
import { PRIMITIVES } from "./language/primitives.ts";
import { PROMISES } from "./language/promises.ts";
import { TIMERS } from "./language/timers.ts";
import { VALUE_CLASSES } from "./language/value_classes.ts";
import { LIBRARIES } from "./libraries/library_list.ts";
import { OUTSIDE } from "./outside.ts";

/** Asked in this order. `OUTSIDE` comes last, as it takes whatever call is left. */
export const MODELS = new ModelTable([
  ARRAYS,
  BROWSER,
  COLLECTIONS,
  DOM_SAMPLES,
  OBJECTS,
  PRIMITIVES,
  PROMISES,
  TIMERS,
  VALUE_CLASSES,
  ...LIBRARIES,
  OUTSIDE,
]);
