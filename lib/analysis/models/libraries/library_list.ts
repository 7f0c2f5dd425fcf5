import type { Models } from "../../interpreter/model_table.ts";
import { ANGULAR } from "./angular.ts";
import { LENDING } from "./doubt.ts";
import { FORMS } from "./forms/forms.ts";
import { VALIDATORS } from "./forms/validators.ts";
import { BACKEND } from "./http/backend.ts";
import { HTTP_RESOURCES } from "./http/http_resource.ts";
import { PAIRS } from "./http/pairs.ts";
import { REQUESTS } from "./http/requests.ts";
import { DRAG_DROP } from "./material/drag_drop.ts";
import { SELECTION_MODEL } from "./material/selection.ts";
import { TABLE_SOURCES } from "./material/table_source.ts";
import { NEST_EXCEPTIONS } from "./nest_exceptions.ts";
import { NEST_MIXINS } from "./nest_mixins.ts";
import { NGRX } from "./ngrx/actions_and_effects.ts";
import { COMPONENT_STORE } from "./ngrx/component_store.ts";
import { ENTITY_ADAPTER } from "./ngrx/entity_adapter.ts";
import { REDUCERS } from "./ngrx/reducers.ts";
import { SELECTORS } from "./ngrx/selectors.ts";
import { SIGNAL_ENTITIES } from "./ngrx/signal_entities.ts";
import { SIGNAL_STORE } from "./ngrx/signal_store.ts";
import { STATE_SOURCES } from "./ngrx/state_source.ts";
import { SUBJECTS } from "./rxjs/broadcast.ts";
import { COMBINING } from "./rxjs/combining.ts";
import { FLATTENING } from "./rxjs/flattening.ts";
import { FROM_EVENT } from "./rxjs/from_event.ts";
import { RECOVERING } from "./rxjs/recovering.ts";
import { RXJS_OPERATORS } from "./rxjs/rxjs_operators.ts";
import { RXJS_SOURCES } from "./rxjs/rxjs_sources.ts";
import { SHARING } from "./rxjs/sharing.ts";
import { STREAM_MEMBERS } from "./rxjs/stream_members.ts";
import { SUBSCRIPTIONS } from "./rxjs/subscriptions.ts";
import { TIMING } from "./rxjs/timing.ts";
import { FORM_SCHEMAS } from "./signal_forms/form_schema.ts";
import { SIGNAL_FORMS } from "./signal_forms/signal_forms.ts";
import { EFFECTS } from "./signals/effects.ts";
import { RESOURCES } from "./signals/resource_loaders.ts";
import { SIGNALS } from "./signals/signals.ts";
import { UNTIL_DESTROY } from "./until_destroy.ts";

export const LIBRARIES: readonly Models[] = [
  ANGULAR,
  BACKEND,
  COMBINING,
  COMPONENT_STORE,
  DRAG_DROP,
  EFFECTS,
  ENTITY_ADAPTER,
  FLATTENING,
  FORMS,
  FORM_SCHEMAS,
  FROM_EVENT,
  HTTP_RESOURCES,
  LENDING,
  NEST_EXCEPTIONS,
  NEST_MIXINS,
  NGRX,
  PAIRS,
  RECOVERING,
  REQUESTS,
  REDUCERS,
  RESOURCES,
  RXJS_OPERATORS,
  RXJS_SOURCES,
  SELECTION_MODEL,
  SELECTORS,
  SHARING,
  SIGNALS,
  SIGNAL_ENTITIES,
  SIGNAL_FORMS,
  SIGNAL_STORE,
  STATE_SOURCES,
  STREAM_MEMBERS,
  SUBJECTS,
  SUBSCRIPTIONS,
  TABLE_SOURCES,
  TIMING,
  UNTIL_DESTROY,
  VALIDATORS,
];
