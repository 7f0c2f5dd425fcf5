import * as ng from "@angular/compiler";
import ts from "typescript";
import type { ClassFacts } from "../class_facts.ts";
import { decoratorsOf, optionsOf, textOf } from "../decorators.ts";
import type { Shown } from "../explore/scenario.ts";
import { get, itemsOf } from "../interpreter/access.ts";
import { Attached } from "../interpreter/attached.ts";
import { call } from "../interpreter/calls.ts";
import { decide, equals } from "../interpreter/conditions.ts";
import { expectForm } from "../interpreter/hints.ts";
import { Locals } from "../interpreter/locals.ts";
import { Dead, type Run } from "../interpreter/run.ts";
import {
  isNullish,
  maybeOneOf,
  type ObjectValue,
  stringOf,
  UNKNOWN,
  type Value,
} from "../interpreter/value.ts";
import { injectorOf, runEffects } from "../models/libraries/angular.ts";
import { checkBinding, checkLoad } from "./resources.ts";
import { binding, wasPiped } from "./view_expressions.ts";

/** Follows the first change detection of a component whose children are left out. */
export function render(
  run: Run,
  subject: ObjectValue,
  facts: ClassFacts,
  nodes: readonly ng.TmplAstNode[],
  standalone: boolean,
): Shown {
  const hook = (name: string, ...args: Value[]): void => {
    if (facts.members.has(name)) call(get(run, subject, name), { run, self: subject, args });
  };
  const members = [...facts.members.values()];
  // With children left out, a query finds a bare element or nothing.
  if (
    members.some(({ binding }) => binding === "query") &&
    (injectorOf(run).effects.length > 0 || facts.members.has("ngAfterViewInit"))
  ) {
    throw new Dead("its queries need its real children");
  }
  const setsInputs = members.some(({ name, input }) =>
    input && (input.required || input.form === "signal") && run.slots.has(`field:${name}`)
  );
  if (facts.members.has("ngOnChanges") && setsInputs) {
    throw new Dead("ngOnChanges would get changes that cannot be known");
  }
  for (const name of ["ngOnInit", "ngDoCheck", "ngAfterContentInit", "ngAfterContentChecked"]) {
    hook(name);
  }
  runEffects(run);
  const locals = new Locals(run, { self: subject, exits: [] });
  const page = new Page(standalone);
  page.show(nodes, locals);
  hostBindings(locals, facts);
  const writes = run.writes.length;
  for (const name of ["ngAfterViewInit", "ngAfterViewChecked"]) hook(name);
  if (run.writes.slice(writes).some(({ object }) => object === subject)) {
    throw new Dead("it changes its bindings after they were checked");
  }
  injectorOf(run).teardown.push(() => hook("ngOnDestroy"));
  return { texts: [...page.bound, ...page.fixed], tags: page.tags };
}

function hostBindings(locals: Locals, facts: ClassFacts): void {
  const { run } = locals;
  for (const { name, node } of facts.members.values()) {
    const decorators = ts.isParameter(node) ? [] : decoratorsOf(run.checker, node);
    const bound = decorators.find((each) => each.name === "HostBinding");
    if (textOf(bound?.args[0])?.startsWith("@")) throw new Dead("it binds an animation");
    if (bound) get(run, locals.frame.self, name);
  }
  for (const [name, value] of optionsOf(facts.metadata.get("host"))) {
    if (name.includes("@")) throw new Dead("it binds an animation");
    const text = name.startsWith("[") ? textOf(value) : undefined;
    if (text) new Page().show(ng.parseTemplate(`{{ ${text} }}`, "host.html").nodes, locals);
  }
}

class Page {
  readonly bound: string[] = [];
  readonly fixed: string[] = [];
  readonly tags: string[] = [];

  constructor(readonly standalone = true) {}

  show(nodes: readonly ng.TmplAstNode[], outer: Locals): void {
    const locals = outer.child();
    declareReferences(nodes, locals);
    for (const node of nodes) this.#node(node, locals);
  }

  #node(node: ng.TmplAstNode, locals: Locals): void {
    const { run } = locals;
    if (node instanceof ng.TmplAstText) this.#text(run, this.fixed, node.value);
    else if (node instanceof ng.TmplAstBoundText) {
      this.#text(run, this.bound, stringOf(binding(node.value, locals)));
    } else if (node instanceof ng.TmplAstLetDeclaration) {
      locals.declare(node.name, binding(node.value, locals));
    } else if (node instanceof ng.TmplAstElement) {
      if (run.certain && /^(?!ng-)[a-z][\w-]*$/.test(node.name)) this.tags.push(node.name);
      for (const { name, value } of node.attributes) checkLoad(run, node.name, name, value);
      for (const input of node.inputs) {
        checkBinding(run, node.name, input.name, binding(input.value, locals));
      }
      // Binding a property such as `innerHTML` replaces the children.
      const replaced = node.inputs.some(({ name }) => /^(inner|text)/.test(name));
      run.when(!replaced, () => this.show(node.children, locals));
    } else if (node instanceof ng.TmplAstTemplate) this.#template(node, locals);
    else if (node instanceof ng.TmplAstIfBlock) {
      this.#first(node.branches, locals, (branch, inner) => {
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
        locals,
        ({ cases }) => {
          const matches = cases.map(({ expression }) =>
            !expression || decide(run, equals(run, value, binding(expression, locals), false))
          );
          return matches.includes(true) || (matches.includes(undefined) ? undefined : false);
        },
      );
    } else if (node instanceof ng.TmplAstForLoopBlock) {
      const empty = this.#repeat(binding(node.expression, locals), locals, (item, inner) => {
        for (const { name } of node.contextVariables) inner.declare(name, UNKNOWN);
        inner.declare(node.item.name, item);
        if (node.trackBy) binding(node.trackBy, inner);
        this.show(node.children, inner);
      });
      run.given(empty, () => this.show(node.empty?.children ?? [], locals));
    } else if (node instanceof ng.TmplAstDeferredBlock) {
      for (const part of [node, node.placeholder]) {
        run.maybe(() => this.show(part?.children ?? [], locals));
      }
    }
  }

  #text(run: Run, list: string[], text: string | undefined): void {
    const plain = text?.trim();
    if (run.certain && plain && /\p{L}|\d/u.test(plain) && !/[^\S ]| {2}/.test(plain)) {
      list.push(plain.slice(0, 60).trim());
    }
  }

  /** Shows the first branch that applies. */
  #first<T extends { readonly children: ng.TmplAstNode[] }>(
    [branch, ...rest]: readonly T[],
    locals: Locals,
    applies: (branch: T, inner: Locals) => boolean | undefined,
  ): void {
    if (!branch) return;
    const inner = locals.child();
    const truth = applies(branch, inner);
    locals.run.given(truth, () => this.show(branch.children, inner));
    if (truth !== true) locals.run.when(truth === false, () => this.#first(rest, locals, applies));
  }

  /** Shows each item of a list, and says whether it is empty, if that is known. */
  #repeat(
    list: Value,
    locals: Locals,
    show: (item: Value, inner: Locals) => void,
  ): boolean | undefined {
    if (isNullish(list)) return true;
    expectForm(locals.run, list, { kind: "array" });
    const isObject = list.kind === "object" && !list.iterate && !list.open;
    if (wasPiped(list) || isObject || list.kind === "primitive") {
      throw new Dead("it repeats over what a pipe makes of something that is no list", true);
    }
    const { items, open } = itemsOf(locals.run, list);
    if (open) return void locals.run.maybe(() => show(maybeOneOf(items), locals.child()));
    for (const item of items) show(item, locals.child());
    return items.length === 0;
  }

  #template(node: ng.TmplAstTemplate, locals: Locals): void {
    const { run } = locals;
    const bound = [...node.templateAttrs, ...node.tagName === "ng-template" ? node.inputs : []]
      .filter((each) => each instanceof ng.TmplAstBoundAttribute);
    const values = new Map(bound.map(({ name, value }) => [name, binding(value, locals)]));
    const show = (implicit: Value, inner: Locals): void => {
      for (const { name, value } of node.variables) {
        inner.declare(name, ["$implicit", "ngIf", ""].includes(value) ? implicit : UNKNOWN);
      }
      this.show(node.children, inner);
    };
    const [condition, list] = [values.get("ngIf"), values.get("ngForOf")];
    if (list) {
      this.#repeat(list, locals, (item, inner) => {
        const track = values.get("ngForTrackBy");
        if (track?.kind === "function") {
          run.maybe(() => call(track, { run, args: [UNKNOWN, item] }));
        }
        show(item, inner);
      });
    } else if (condition) {
      const truth = decide(run, condition);
      run.given(
        truth && values.has("ngIfThen") ? undefined : truth,
        () => show(condition, locals.child()),
      );
      const other = values.get(truth ? "ngIfThen" : "ngIfElse") ?? values.get("ngIfElse");
      const target = other && templates.get(other);
      if (target && (truth !== true || values.has("ngIfThen"))) {
        run.maybe(() => this.show(target.children, locals));
      }
    } else if (!this.standalone) {
      // A testing module brings all of `CommonModule`, whose switches and outlets may show this.
      run.maybe(() => show(UNKNOWN, locals.child()));
    }
  }
}

const templates = new Attached<Value, ng.TmplAstTemplate>();

/** A reference is in sight throughout its view. Without directives, it is a bare element. */
function declareReferences(nodes: readonly ng.TmplAstNode[], locals: Locals): void {
  for (const node of nodes) {
    if (!(node instanceof ng.TmplAstElement || node instanceof ng.TmplAstTemplate)) continue;
    const custom = node instanceof ng.TmplAstElement && node.name.includes("-");
    for (const { name } of node.references) {
      const value: Value = custom ? locals.run.object() : { kind: "unknown", present: true };
      if (node instanceof ng.TmplAstTemplate) templates.set(value, node);
      locals.declare(name, value);
    }
    if (node instanceof ng.TmplAstElement) declareReferences(node.children, locals);
  }
}
