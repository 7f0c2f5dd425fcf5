/** A reactive form in a rendering that keeps Angular's directives of forms. */
import type * as ng from "@angular/compiler";
import { callMethod } from "../interpreter/calls.ts";
import type { Locals } from "../interpreter/locals.ts";
import { Dead, type Run } from "../interpreter/run.ts";
import { isNullish, primitive, stringOf, type Value } from "../interpreter/value.ts";
import { satisfying } from "../models/libraries/forms/demands.ts";
import { isForm, leavesOf } from "../models/libraries/forms/form_filling.ts";
import { isElement, type PageElement, within } from "./page.ts";
import { binding } from "./view_expressions.ts";

const TYPED = /^(text|email|password|search|tel|url)$/;

/** Binds an element to its control, and gives the group in which its children look for theirs. */
export function bindForm(
  node: ng.TmplAstElement,
  group: Value | undefined,
  locals: Locals,
  element?: PageElement,
): Value | undefined {
  const given = (pattern: RegExp): Value | undefined => {
    const [fixed, bound] = [
      node.attributes.find(({ name }) => pattern.test(name)),
      node.inputs.find(({ name }) => pattern.test(name)),
    ];
    return fixed ? primitive(fixed.value) : bound && binding(bound.value, locals);
  };
  const name = given(/^form(Control|Group|Array)Name$/);
  const control = name && group
    ? callMethod(locals.run, group, "get", locals.run.array([name]))
    : name ?? given(/^form(Control|Group)$/);
  if (!control) return group;
  if (!isForm(control)) throw new Dead("its form is not a real one", true);
  if (!element || !/^(input|textarea|select)$/.test(element.tag)) return control;
  element.control = control;
  return group;
}

/** Types something acceptable into each empty text field of a form. */
export function typeInto(run: Run, form: PageElement): { element: PageElement; text: string }[] {
  return within(form.children).filter(isElement).flatMap((element) => {
    const { control, tag, attributes, varying, certain } = element;
    const takesText = tag !== "select" && !varying.has("type") &&
      TYPED.test(attributes.get("type") ?? "text");
    const name = attributes.get("formControlName") ?? "text";
    const [leaf] = control && certain && takesText ? leavesOf(control) : [];
    const isText = leaf && (isNullish(leaf.value) || stringOf(leaf.value) !== undefined);
    const text = isText && satisfying(leaf, "string", name);
    if (typeof text !== "string") return [];
    callMethod(run, control!, "setValue", primitive(text));
    return [{ element, text }];
  });
}
