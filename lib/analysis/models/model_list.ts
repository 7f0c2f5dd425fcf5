import { ModelTable } from "../interpreter/model_table.ts";
import { ARRAYS } from "./language/arrays.ts";
import { BROWSER } from "./language/browser.ts";
import { COLLECTIONS } from "./language/collections.ts";
import { DATES } from "./language/dates.ts";
import { DOM_SAMPLES } from "./language/dom_samples.ts";
import { OBJECTS } from "./language/objects.ts";
import { PRIMITIVES } from "./language/primitives.ts";
import { PROMISES } from "./language/promises.ts";
import { SEARCH_PARAMS } from "./language/search_params.ts";
import { RANDOM_NUMBERS } from "./language/still_sources.ts";
import { TIMERS } from "./language/timers.ts";
import { VALUE_CLASSES } from "./language/value_classes.ts";
import { LIBRARIES } from "./libraries/library_list.ts";
import { OUTSIDE } from "./outside.ts";

/** Asked in this order. `OUTSIDE` comes last, as it takes whatever call is left. */
export const MODELS = new ModelTable([
  ARRAYS,
  BROWSER,
  COLLECTIONS,
  DATES,
  DOM_SAMPLES,
  OBJECTS,
  PRIMITIVES,
  PROMISES,
  RANDOM_NUMBERS,
  SEARCH_PARAMS,
  TIMERS,
  VALUE_CLASSES,
  ...LIBRARIES,
  OUTSIDE,
]);
