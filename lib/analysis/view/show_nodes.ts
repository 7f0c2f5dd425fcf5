import * as ng from "@angular/compiler";
import { get, itemsOf } from "../interpreter/access.ts";
import { Attached } from "../interpreter/attached.ts";
import { call } from "../interpreter/calls.ts";
import { decide, equals, truthFlips } from "../interpreter/conditions.ts";
import { expectForm } from "../interpreter/hints.ts";
import type { Locals } from "../interpreter/locals.ts";
import { Dead } from "../interpreter/run.ts";
import {
  isNullish,
  maybeOneOf,
  native,
  primitive,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../interpreter/value.ts";
import { bindElement } from "./element_bindings.ts";
import { isSelected } from "./host_element.ts";
import { newElement, type Page, type PageElement, siteOf } from "./page.ts";
import { bindForm } from "./real_forms.ts";
import { binding, interpolated, wasPiped } from "./view_expressions.ts";

/** Where nodes are shown. */
interface Place {
  readonly locals: Locals;
  readonly parent: PageElement;
  /** The form group of the nearest `formGroup` or `formGroupName`. */
  readonly group?: Value;
  /** The value of the nearest `ngSwitch`, and whether any of its cases matches. */
  readonly choice?: { readonly value: Value; matched: boolean | undefined };
}

type Block = ng.TmplAstNode & { readonly children: ng.TmplAstNode[] };

/** The template behind a reference, with the variables that are in sight where it is declared. */
const templates = new Attached<
  Value,
  { readonly node: ng.TmplAstTemplate; readonly locals: Locals }
>();

/** Follows the first check of a view, and fills its page. */
export class Walker {
  constructor(readonly page: Page) {}

  show(nodes: readonly ng.TmplAstNode[], outer: Place): void {
    const place = { ...outer, locals: outer.locals.child() };
    this.#declare(nodes, place.locals);
    this.#nodes(nodes, place);
  }

  #nodes(nodes: readonly ng.TmplAstNode[], place: Place): void {
    for (const node of nodes) this.#node(node, place);
  }

  #node(node: ng.TmplAstNode, place: Place): void {
    const { locals, parent } = place;
    const { run } = locals;
    if (node instanceof ng.TmplAstText) {
      parent.children.push({ text: node.value, certain: run.certain, parent, parts: [] });
    } else if (node instanceof ng.TmplAstBoundText) {
      parent.children.push({ ...interpolated(node, locals), certain: run.certain, parent });
    } else if (node instanceof ng.TmplAstLetDeclaration) {
      locals.declare(node.name, binding(node.value, locals));
    } else if (node instanceof ng.TmplAstElement) this.#element(node, place);
    else if (node instanceof ng.TmplAstTemplate) this.#template(node, place);
    else if (node instanceof ng.TmplAstIfBlock) {
      this.#first(node.branches, place, (branch, inner) => {
        const value = branch.expression && binding(branch.expression, locals);
        if (value && branch.expressionAlias) inner.declare(branch.expressionAlias.name, value);
        return !value || decide(run, value);
      });
    } else if (node instanceof ng.TmplAstSwitchBlock) {
      const value = binding(node.expression, locals);
      const isDefault = ({ cases }: ng.TmplAstSwitchBlockCaseGroup): number =>
        Number(cases.some(({ expression }) => !expression));
      this.#first(
        node.groups.toSorted((a, b) => isDefault(a) - isDefault(b)),
        place,
        ({ cases }) => {
          const matches = cases.map(({ expression }) =>
            !expression || decide(run, equals(run, value, binding(expression, locals), false))
          );
          return matches.includes(true) || (matches.includes(undefined) ? undefined : false);
        },
      );
    } else if (node instanceof ng.TmplAstForLoopBlock) {
      const list = binding(node.expression, locals);
      const empty = this.#repeat(node, list, place, node.empty !== null, (context, inner) => {
        for (const { name, value } of node.contextVariables) {
          inner.declare(name, context(value.slice(1)));
        }
        inner.declare(node.item.name, context("$implicit"));
        if (node.trackBy) binding(node.trackBy, inner);
      });
      if (node.empty) this.#side(node.empty, empty, place);
    } else if (node instanceof ng.TmplAstDeferredBlock) {
      for (const part of [node, node.placeholder]) {
        run.maybe(() => this.show(part?.children ?? [], place));
      }
    } else if (node instanceof ng.TmplAstContent) run.maybe(() => this.show(node.children, place));
  }

  #element(node: ng.TmplAstElement, outer: Place): void {
    const { locals } = outer;
    const { run } = locals;
    const input = (name: string): Value | undefined => {
      const bound = node.inputs.find((each) => each.name === name);
      return bound && binding(bound.value, locals);
    };
    // A component is in its own scope, so a test cannot leave it out of its view.
    if (run.certain && !this.page.view.host && isSelected(this.page.view.selector, node)) {
      throw new Dead("its view holds another of its kind");
    }
    const value = input("ngSwitch");
    let place = value ? { ...outer, choice: { value, matched: false } } : outer;
    const outlet = input("ngTemplateOutlet");
    if (node.name.endsWith("ng-container")) {
      if (this.page.view.forms) place = { ...place, group: bindForm(node, place.group, locals) };
    } else {
      const attributes = node.attributes.map(({ name, value }) => [name, value] as const);
      const parent = newElement(
        node.name.replace(/^:\w+:/, ""),
        attributes,
        run.certain,
        outer.parent,
      );
      bindElement(this.page, parent, node, locals);
      const group = this.page.view.forms ? bindForm(node, place.group, locals, parent) : undefined;
      place = { ...place, parent, group };
    }
    // Binding a property such as `innerHTML` replaces the children.
    const replaced = node.inputs.some(({ name }) => /^(inner|textContent)/.test(name));
    run.when(!replaced, () => this.#nodes(node.children, place));
    if (outlet) this.#outlet(outlet, input("ngTemplateOutletContext"), outer);
  }

  /** Shows one side of a condition if it applies, and notes what became of it. */
  #side(
    block: Block,
    truth: boolean | undefined,
    place: Place,
    show = (): void => this.show(block.children, place),
  ): void {
    const { locals: { run }, parent: { children } } = place;
    const before = children.length;
    run.given(truth, show);
    if (!run.certain || truth === undefined) return;
    const shown = truth ? children.slice(before) : undefined;
    this.page.sides.push({ site: siteOf(block), shown, nodes: block.children });
  }

  /** Shows the first branch that applies. */
  #first<T extends Block>(
    [branch, ...rest]: readonly T[],
    place: Place,
    applies: (branch: T, inner: Locals) => boolean | undefined,
  ): void {
    if (!branch) return;
    const locals = place.locals.child();
    const truth = applies(branch, locals);
    this.#side(branch, truth, { ...place, locals });
    if (truth === true) { for (const other of rest) this.#side(other, false, place); }
    else locals.run.when(truth === false, () => this.#first(rest, place, applies));
  }

  /** Shows each item of a list, and says whether it is empty, if that is known. */
  #repeat(
    block: Block,
    list: Value,
    place: Place,
    hasAlternative: boolean,
    declare: (context: (name: string) => Value, inner: Locals) => void,
  ): boolean | undefined {
    const { run } = place.locals;
    if (isNullish(list)) return !decide(run, list);
    expectForm(run, list, { kind: "array" });
    const isObject = list.kind === "object" && !list.iterate && !list.open;
    if (wasPiped(list) || isObject || list.kind === "primitive") {
      throw new Dead("it repeats over what a pipe makes of something that is no list", true);
    }
    const { items, open } = itemsOf(run, list);
    const show = (item: Value, index?: number): void => {
      const locals = place.locals.child();
      declare((name) => name === "$implicit" ? item : position(name, index, items.length), locals);
      this.show(block.children, { ...place, locals });
    };
    if (open) return void run.maybe(() => show(maybeOneOf(items)));
    const length = get(run, list, "length");
    if (items.length === 0 || hasAlternative) decide(run, length);
    else run.offer(truthFlips(run, length).map((each) => ({ ...each, repair: true })));
    if (items.length > 0 || hasAlternative) {
      this.#side(block, items.length > 0, place, () => items.forEach(show));
    }
    return items.length === 0;
  }

  #template(node: ng.TmplAstTemplate, place: Place): void {
    const { locals, choice } = place;
    const { run } = locals;
    const own = [
      ...node.templateAttrs,
      ...node.tagName === "ng-template" ? [...node.attributes, ...node.inputs] : [],
    ];
    const values = new Map(own.map((each) => [
      each.name,
      each instanceof ng.TmplAstBoundAttribute
        ? binding(each.value, locals)
        : primitive(each.value),
    ]));
    const [condition, list, option, outlet] = [
      "ngIf",
      "ngForOf",
      "ngSwitchCase",
      "ngTemplateOutlet",
    ]
      .map((name) => values.get(name));
    if (list) {
      this.#repeat(node, list, place, false, (context, inner) => {
        const track = values.get("ngForTrackBy");
        if (track?.kind === "function") {
          run.maybe(() => call(track, { run, args: [context("index"), context("$implicit")] }));
        }
        declareVariables(node, inner, context);
      });
    } else if (condition) {
      const truth = decide(run, condition);
      const context = (name: string): Value =>
        /^(\$implicit|ngIf)$/.test(name) ? condition : UNDEFINED;
      const [then, otherwise] = ["ngIfThen", "ngIfElse"].map((name) =>
        templates.get(values.get(name) ?? UNKNOWN)
      );
      this.#embed(then ?? { node, locals }, truth, context, place);
      if (otherwise) this.#embed(otherwise, truth === undefined ? truth : !truth, context, place);
    } else if (choice && option) {
      const truth = decide(run, equals(run, choice.value, option, false));
      if (truth !== false && choice.matched !== true) {
        choice.matched = run.certain ? truth : undefined;
      }
      this.#side(node, truth, place);
    } else if (choice && values.has("ngSwitchDefault")) {
      // A case may still follow.
      const isLast = !node.sourceSpan.end.file.content.slice(node.sourceSpan.end.offset).includes(
        "ngSwitchCase",
      );
      this.#side(
        node,
        choice.matched === undefined || !(choice.matched || isLast) ? undefined : !choice.matched,
        place,
      );
    } else if (outlet) this.#outlet(outlet, values.get("ngTemplateOutletContext"), place);
    else if (this.page.view.structural.some((name) => values.has(name))) {
      this.show(node.children, place);
    } else if (
      !this.page.view.standalone && !isNullish(values.get("ngComponentOutlet") ?? UNDEFINED)
    ) {
      throw new Dead("it shows a component that is chosen as it runs", true);
    }
  }

  #outlet(template: Value, context: Value | undefined, place: Place): void {
    const { run } = place.locals;
    const found = templates.get(template);
    if (!found && !isNullish(template)) {
      throw new Dead("it shows a template that it is given", true);
    }
    if (found) {
      this.#embed(found, true, (name) => context ? get(run, context, name) : UNDEFINED, place);
    }
  }

  #embed(
    { node, locals: outer }: { node: ng.TmplAstTemplate; locals: Locals },
    truth: boolean | undefined,
    context: (name: string) => Value,
    place: Place,
  ): void {
    this.#side(node, truth, place, () => {
      const locals = outer.child();
      declareVariables(node, locals, context);
      this.show(node.children, { ...place, locals });
    });
  }

  /** A reference is in sight throughout its view. Without directives, it is a bare element. */
  #declare(nodes: readonly ng.TmplAstNode[], locals: Locals): void {
    const { run } = locals;
    for (const node of nodes) {
      if (!(node instanceof ng.TmplAstElement || node instanceof ng.TmplAstTemplate)) continue;
      for (const { name, value: exported } of node.references) {
        const isEmpty = exported !== "" ||
          (node instanceof ng.TmplAstElement && node.name.includes("-"));
        const methods = this.page.view.exported.find((each) => each.name === exported)?.methods ??
          [];
        const refusal = native(variadic(() => primitive(false)));
        const members = Object.fromEntries(methods.map((each) => [each, refusal]));
        // It lacks what its real class would have, but is no plain object.
        const value: Value = isEmpty
          ? { ...run.object(members), model: () => undefined }
          : { kind: "unknown", present: true };
        this.page.referred.add(value);
        if (node instanceof ng.TmplAstTemplate && !exported) templates.set(value, { node, locals });
        locals.declare(name, value);
        const found = node instanceof ng.TmplAstElement && !exported
          ? run.object({ nativeElement: { kind: "unknown", present: true } })
          : value;
        this.page.references.set(name, run.certain ? found : UNKNOWN);
      }
      if (node instanceof ng.TmplAstElement) this.#declare(node.children, locals);
    }
  }
}

function declareVariables(
  { variables }: ng.TmplAstTemplate,
  locals: Locals,
  context: (name: string) => Value,
): void {
  for (const { name, value } of variables) locals.declare(name, context(value || "$implicit"));
}

/** A variable of a loop, such as `index` or `last`. */
function position(name: string, index: number | undefined, count: number): Value {
  if (index === undefined) return UNKNOWN;
  const known = new Map<string, number | boolean>(Object.entries({
    index,
    count,
    first: index === 0,
    last: index === count - 1,
    even: index % 2 === 0,
    odd: index % 2 === 1,
  }));
  return known.has(name) ? primitive(known.get(name)) : UNKNOWN;
}
