import { ModelTable } from "../interpreter/model_table.ts";
import { ARRAYS } from "./language/arrays.ts";
import { BROWSER } from "./language/browser.ts";
import { COLLECTIONS } from "./language/collections.ts";
import { DOM_SAMPLES } from "./language/dom_samples.ts";
import { OBJECTS } from "./language/objects.ts";
import { PRIMITIVES } from "./language/primitives.ts";
import { PROMISES } from "./language/promises.ts";
import { TIMERS } from "./language/timers.ts";
import { ANGULAR } from "./libraries/angular.ts";
import { FORM_ARRAYS } from "./libraries/form_arrays.ts";
import { FORMS } from "./libraries/forms.ts";
import { NGRX } from "./libraries/ngrx.ts";
import { RXJS_OPERATORS } from "./libraries/rxjs_operators.ts";
import { RXJS_SOURCES } from "./libraries/rxjs_sources.ts";
import { SIGNALS } from "./libraries/signals.ts";
import { STREAMS } from "./libraries/streams.ts";
import { SUBSCRIPTIONS } from "./libraries/subscriptions.ts";
import { OUTSIDE } from "./outside.ts";

/** Asked in this order. `OUTSIDE` comes last, as it takes whatever call is left. */
export const MODELS = new ModelTable([
  ANGULAR,
  ARRAYS,
  BROWSER,
  COLLECTIONS,
  DOM_SAMPLES,
  FORM_ARRAYS,
  FORMS,
  NGRX,
  OBJECTS,
  PRIMITIVES,
  PROMISES,
  RXJS_OPERATORS,
  RXJS_SOURCES,
  SIGNALS,
  STREAMS,
  SUBSCRIPTIONS,
  TIMERS,
  OUTSIDE,
]);
