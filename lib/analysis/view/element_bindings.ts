import * as ng from "@angular/compiler";
import { apply } from "../interpreter/calls.ts";
import { decide } from "../interpreter/conditions.ts";
import type { Locals } from "../interpreter/locals.ts";
import { Dead } from "../interpreter/run.ts";
import {
  isNullish,
  numberOf,
  partsOf,
  primitive,
  stringOf,
  type Value,
} from "../interpreter/value.ts";
import { type Page, type PageBinding, type PageElement, siteOf } from "./page.ts";
import { checkBinding, checkLoad } from "./resources.ts";
import { binding, memberRead } from "./view_expressions.ts";

/** What a real directive takes for itself, or what versions of Angular record under other names. */
const UNRECORDED =
  /^(ng(Switch|Style|TemplateOutlet\w*|Plural)|for|formaction|innerHtml|readonly|tabindex|style|.*[-.].*)$/;
const OF_FORMS = /^(form(Group|Control|Array)(Name)?|ngValue|value|compareWith|name)$/;
/** Without the directive that takes it, such a property would be set on the element, and throw. */
const READ_ONLY =
  /^(children|attributes|dataset|tagName|prefix|(offset|client|scroll)(Width|Height))$/;
const READ_ONLY_ON =
  /^((input|button|select|textarea|label) (form|list|labels|validity)|select (options|type)|textarea type|table (rows|caption)|form elements)$/;
const LENGTH = /^((min-|max-)?(width|height)|top|left|right|bottom)$/;

/** Follows the bindings and listeners of one element. */
export function bindElement(
  page: Page,
  element: PageElement,
  node: ng.TmplAstElement,
  locals: Locals,
): void {
  const { run } = locals;
  const isBlanked = (name: string): boolean =>
    page.view.blanksImages && node.name === "img" && name === "src";
  for (const { name, value } of node.attributes) {
    if (!isBlanked(name)) checkLoad(run, node.name, name, value);
  }
  for (const input of node.inputs) {
    const bound = binding(input.value, locals);
    const isUnwrapped = input.type === ng.BindingType.TwoWay && bound.kind === "function" &&
      bound.signal;
    const value = isUnwrapped ? apply(run, bound) : bound;
    const isProperty = input.type === ng.BindingType.Property ||
      input.type === ng.BindingType.TwoWay;
    if (
      isProperty && (READ_ONLY.test(input.name) || READ_ONLY_ON.test(`${node.name} ${input.name}`))
    ) {
      throw new Dead(`it binds ${input.name}, which needs a real child`, true);
    }
    if (isProperty && isBlanked(input.name)) continue;
    checkBinding(run, node.name, input.name, value);
    element.varying.add(
      input.type === ng.BindingType.Class || /^(ngClass|className)$/.test(input.name)
        ? "class"
        : input.name,
    );
    if (page.view.forms && isProperty && OF_FORMS.test(input.name) && !node.name.includes("-")) {
      continue;
    }
    const seen = visible(input, value, locals, isProperty);
    if (run.certain) {
      element.bindings.push(
        ...seen.map((each) => ({ site: `${siteOf(input)} ${each.name}`, ...each })),
      );
    }
  }
  for (const output of run.certain ? node.outputs : []) {
    const { name, target, handler, type } = output;
    if (type !== ng.ParsedEventType.Regular && type !== ng.ParsedEventType.TwoWay) continue;
    const isTwoWay = type === ng.ParsedEventType.TwoWay;
    element.listeners.push({
      site: siteOf(output),
      name,
      target: target ?? undefined,
      handler,
      isTwoWay,
      locals,
    });
  }
}

/** What a binding leaves on its element. */
function visible(
  input: ng.TmplAstBoundAttribute,
  value: Value,
  locals: Locals,
  isProperty: boolean,
): Omit<PageBinding, "site">[] {
  const { run } = locals;
  const { name, type, unit } = input;
  const asClass = (name: string, on: Value): Omit<PageBinding, "site">[] => {
    const truth = decide(run, on);
    return truth === undefined || /\s/.test(name)
      ? []
      : [{ kind: "class", name, value: primitive(truth) }];
  };
  if (type === ng.BindingType.Class) return asClass(name, value);
  if (type === ng.BindingType.Style) {
    const isLength = LENGTH.test(name) && /^(px|%)$/.test(unit ?? "") && numberOf(value)! > 0;
    return isLength ? [{ kind: "style", name, value: primitive(`${numberOf(value)}${unit}`) }] : [];
  }
  if (type === ng.BindingType.Attribute) {
    if (isNullish(value)) decide(run, value);
    const isKnown = value.kind === "primitive" && !isNullish(value) &&
      !/^(href|src|style)|:/.test(name);
    return isKnown ? [{ kind: "attribute", name, value: primitive(String(value.value)) }] : [];
  }
  if (!isProperty || UNRECORDED.test(name)) return [];
  if (/^(class|className|ngClass)$/.test(name)) {
    if (value.kind === "object") {
      return value.open ? [] : [...value.props].flatMap(([name, on]) => asClass(name, on));
    }
    const [last] = [value, ...partsOf(value)].flatMap((each) => stringOf(each)?.match(/\S+/g) ?? [])
      .slice(-1);
    return last === undefined ? [] : asClass(last, primitive(true));
  }
  if (
    value.kind === "primitive" && !value.value &&
    (isNullish(value) || /^(disabled|checked|hidden)$/.test(name))
  ) {
    decide(run, value);
  }
  return [{
    kind: "property",
    name,
    value,
    member: memberRead(input.value, locals, type === ng.BindingType.TwoWay),
  }];
}
