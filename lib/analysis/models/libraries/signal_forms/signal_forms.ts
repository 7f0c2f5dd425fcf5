import { apply } from "../../../interpreter/calls.ts";
import { truthOf } from "../../../interpreter/conditions.ts";
import { options, takes } from "../../../interpreter/declared.ts";
import { forget } from "../../../interpreter/forgetting.ts";
import { type Models, within } from "../../../interpreter/model_table.ts";
import {
  inherit,
  onSettled,
  pending,
  settle,
  settled,
  toPromise,
} from "../../../interpreter/promise_queue.ts";
import { Dead, type Run, Thrown } from "../../../interpreter/run.ts";
import { partOf, type Slot } from "../../../interpreter/slot.ts";
import { callUnknown, lend } from "../../../interpreter/unfollowed.ts";
import {
  type FunctionValue,
  isNullish,
  type Model,
  oneOf,
  partsOf,
  primitive,
  procedure,
  type PromiseValue,
  some,
  UNDEFINED,
  type Value,
} from "../../../interpreter/value.ts";
import { LATER } from "../../../subject.ts";
import { INJECTS } from "../angular.ts";
import { option } from "../doubt.ts";
import { facets } from "../facets.ts";
import { SignalState, untracked } from "../signals/reactive_graph.ts";
import { writableSignal } from "../signals/signals.ts";
import { contextOf, facetsOfForm, formFields, mark, treeOf } from "./field_tree.ts";
import { applySchema } from "./form_schema.ts";
import { SignalForm } from "./form_state.ts";

/** A form tells the objects in a list apart by a symbol, which it puts on them. */
function tagItems(value: Value, seen = new Set<Value>()): void {
  for (const part of seen.has(value) ? [] : partsOf(value)) {
    if (value.kind === "array" && part.kind === "object") part.tagged = true;
    tagItems(part, seen.add(value));
  }
}

function formOf(run: Run, model: FunctionValue, schema?: Value, submission?: Value): Value {
  const tag = (): void => tagItems(model.cell?.props.get("value") ?? UNDEFINED);
  for (const name of ["set", "update"]) {
    const write = model.props.get(name);
    model.props.set(name, procedure((given) => (apply(run, write, given), tag())));
  }
  tag();
  const form: SignalForm = new SignalForm(
    run,
    model,
    (path) => contextOf({ form, path }),
    submission,
  );
  if (schema) applySchema(run, { schema: form.schema, path: [], guards: [] }, schema);
  const tree = treeOf({ form, path: [] });
  facets.set(tree, () => untracked(run, () => facetsOfForm(form)));
  return tree;
}

const form: Model = (invocation) => {
  const { run, args: [model, second, third] } = invocation;
  const [schema, config] = second?.kind === "object" ? [third, second] : [second, third];
  const isPlain = !config || options("injector", "name", "submission")(config);
  if (model?.kind !== "function" || !model.props.has("set") || !isPlain) {
    return { ...callUnknown(invocation), present: true };
  }
  const rules = schema && !isNullish(schema) ? schema : undefined;
  return formOf(run, model, rules, option(config, "submission"));
};

/** Runs a form's action, and gives whether that found no errors. */
function perform(form: SignalForm, act: () => Value): Value {
  const { run } = form;
  const write = (signal: FunctionValue, value: Value): void =>
    void apply(run, signal.props.get("set"), value);
  write(form.submitting, primitive(true));
  let result: PromiseValue;
  try {
    result = toPromise(run, untracked(run, act));
  } catch (signal) {
    if (!(signal instanceof Thrown)) throw signal;
    write(form.submitting, primitive(false));
    return settled(run, "rejected", signal.value);
  }
  const done = pending(run);
  result.feeds.push(done);
  done.failures.push(...result.failures);
  onSettled(run, result, () => {
    const { state, value } = result;
    const isClean = state === "rejected" || truthOf(value) === false;
    if (!isClean) write(form.refused, some("Boolean"));
    write(form.submitting, primitive(false));
    inherit(done, result);
    if (state === "rejected") return settle(run, done, state, value);
    settle(
      run,
      done,
      "resolved",
      verdict(run, isClean || (value.kind === "object" ? false : undefined)),
    );
  });
  return done;
}

/** Before Angular 22, `submit` may give nothing. */
function verdict({ premises: { angular = 22 } }: Run, known: boolean | undefined): Value {
  if (angular < 22) return oneOf([UNDEFINED, some("Boolean")]);
  return known === undefined ? some("Boolean") : primitive(known);
}

const submit: Model = (invocation) => {
  const { run, args: [tree, given] } = invocation;
  const field = formFields.get(tree);
  const config = given ?? field?.form.submission;
  const action = config?.kind === "function" ? config : option(config, "action");
  const isPlain = config?.kind === "function" || (config && options("action", "onInvalid")(config));
  const isBusy = field && truthOf(untracked(run, () => apply(run, field.form.submitting)));
  const invalid = field && untracked(run, () => field.form.isInvalid([]));
  if (
    !field || field.path.length > 0 || !action || !isPlain || isBusy !== false ||
    invalid === undefined
  ) {
    if (field) forget(run, tree);
    if (config && !given) lend(run, config, []);
    return callUnknown(invocation);
  }
  const { form } = field;
  const detail = run.object({ root: tree, submitted: tree });
  mark(form);
  if (invocation.site) run.visit(invocation.site, `=${invalid}`);
  if (!invalid) return perform(form, () => apply(run, action, tree, detail));
  run.offer(form.fill && [form.fill]);
  untracked(run, () => apply(run, option(config, "onInvalid"), tree, detail));
  return settled(run, "resolved", verdict(run, false));
};

/** A stub has none of the state of a field, so an input or an argument is a form without rules. */
function sampleForm(run: Run, slot: Slot): Value | undefined {
  const { variant, origin: { key } } = slot;
  if (variant.kind !== "live" || variant.by !== "form") return undefined;
  // A test's own inputs are made before the testing module, and a form needs that.
  if ([...run.choices.keys()].some((each) => each === key || each.startsWith(`${key}/`))) {
    throw new Dead("its form cannot be varied");
  }
  run.premises.uses(INJECTS);
  run.premises.uses(LATER);
  const { value } = partOf(run, slot, "value", { type: variant.element });
  return formOf(run, writableSignal(new SignalState(run, { ...run.object({ value }), epoch: 0 })));
}

export const SIGNAL_FORMS: Models = {
  sample: sampleForm,
  onLend: (_, value) => formFields.has(value) ? value.forget?.() : undefined,
  functions: within("@angular/forms/signals", { form: takes(3, form), submit: takes(2, submit) }),
};
