import * as ng from "@angular/compiler";
import ts from "typescript";
import type { ClassFacts } from "../class_facts.ts";
import { decoratorsOf, optionsOf, textOf } from "../decorators.ts";
import { get, itemsOf } from "../interpreter/access.ts";
import { call } from "../interpreter/calls.ts";
import { decide, equals, expectForm } from "../interpreter/conditions.ts";
import { Dead, type Run } from "../interpreter/run.ts";
import { Scope } from "../interpreter/scope.ts";
import {
  isNullish,
  maybeOneOf,
  type ObjectValue,
  stringOf,
  UNKNOWN,
  type Value,
} from "../interpreter/value.ts";
import { binding, wasPiped } from "./view_expressions.ts";

/** What a rendering is sure to show. Texts that come from bindings are listed first. */
export interface Shown {
  readonly texts: string[];
  readonly tags: string[];
}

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
    (run.effects.length > 0 || facts.members.has("ngAfterViewInit"))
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
  for (const effect of run.effects) {
    run.step();
    effect();
  }
  const scope = new Scope(run, { self: subject, returns: [] });
  const page = new Page(standalone);
  page.show(nodes, scope);
  hostBindings(scope, facts);
  const writes = run.writes.length;
  for (const name of ["ngAfterViewInit", "ngAfterViewChecked"]) hook(name);
  if (run.writes.slice(writes).some(({ object }) => object === subject)) {
    throw new Dead("it changes its bindings after they were checked");
  }
  run.teardown.push(() => hook("ngOnDestroy"));
  return { texts: [...page.bound, ...page.fixed], tags: page.tags };
}

function hostBindings(scope: Scope, facts: ClassFacts): void {
  const { run } = scope;
  for (const { name, node } of facts.members.values()) {
    const decorators = ts.isParameter(node) ? [] : decoratorsOf(run.checker, node);
    const bound = decorators.find((each) => each.name === "HostBinding");
    if (textOf(bound?.args[0])?.startsWith("@")) throw new Dead("it binds an animation");
    if (bound) get(run, scope.frame.self, name);
  }
  for (const [name, value] of optionsOf(facts.metadata.get("host"))) {
    if (name.includes("@")) throw new Dead("it binds an animation");
    const text = name.startsWith("[") ? textOf(value) : undefined;
    if (text) new Page().show(ng.parseTemplate(`{{ ${text} }}`, "host.html").nodes, scope);
  }
}

class Page {
  readonly bound: string[] = [];
  readonly fixed: string[] = [];
  readonly tags: string[] = [];

  constructor(readonly standalone = true) {}

  show(nodes: readonly ng.TmplAstNode[], outer: Scope): void {
    const scope = outer.child();
    declareReferences(nodes, scope);
    for (const node of nodes) this.#node(node, scope);
  }

  #node(node: ng.TmplAstNode, scope: Scope): void {
    const { run } = scope;
    if (node instanceof ng.TmplAstText) this.#text(run, this.fixed, node.value);
    else if (node instanceof ng.TmplAstBoundText) {
      this.#text(run, this.bound, stringOf(binding(node.value, scope)));
    } else if (node instanceof ng.TmplAstLetDeclaration) {
      scope.declare(node.name, binding(node.value, scope));
    } else if (node instanceof ng.TmplAstElement) {
      if (run.certain && /^(?!ng-)[a-z][\w-]*$/.test(node.name)) this.tags.push(node.name);
      for (const input of node.inputs) checkBinding(node, input, binding(input.value, scope));
      // Binding a property such as `innerHTML` replaces the children.
      const replaced = node.inputs.some(({ name }) => /^(inner|text)/.test(name));
      run.when(!replaced, () => this.show(node.children, scope));
    } else if (node instanceof ng.TmplAstTemplate) this.#template(node, scope);
    else if (node instanceof ng.TmplAstIfBlock) {
      this.#first(node.branches, scope, (branch, inner) => {
        const value = branch.expression && binding(branch.expression, scope);
        if (value && branch.expressionAlias) inner.declare(branch.expressionAlias.name, value);
        return !value || decide(run, value);
      });
    } else if (node instanceof ng.TmplAstSwitchBlock) {
      const value = binding(node.expression, scope);
      const isDefault = ({ cases }: ng.TmplAstSwitchBlockCaseGroup): number =>
        Number(cases.some(({ expression }) => !expression));
      this.#first(
        node.groups.toSorted((a, b) => isDefault(a) - isDefault(b)),
        scope,
        ({ cases }) => {
          const matches = cases.map(({ expression }) =>
            !expression || decide(run, equals(run, value, binding(expression, scope), false))
          );
          return matches.includes(true) || (matches.includes(undefined) ? undefined : false);
        },
      );
    } else if (node instanceof ng.TmplAstForLoopBlock) {
      const empty = this.#repeat(binding(node.expression, scope), scope, (item, inner) => {
        for (const { name } of node.contextVariables) inner.declare(name, UNKNOWN);
        inner.declare(node.item.name, item);
        if (node.trackBy) binding(node.trackBy, inner);
        this.show(node.children, inner);
      });
      if (node.empty && empty !== false) {
        run.when(empty === true, () => this.show(node.empty!.children, scope));
      }
    } else if (node instanceof ng.TmplAstDeferredBlock) {
      for (const part of [node, node.placeholder]) {
        run.maybe(() => this.show(part?.children ?? [], scope));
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
    scope: Scope,
    applies: (branch: T, inner: Scope) => boolean | undefined,
  ): void {
    if (!branch) return;
    const inner = scope.child();
    const truth = applies(branch, inner);
    if (truth !== false) scope.run.when(truth === true, () => this.show(branch.children, inner));
    if (truth !== true) scope.run.when(truth === false, () => this.#first(rest, scope, applies));
  }

  /** Shows each item of a list, and says whether it is empty, if that is known. */
  #repeat(
    list: Value,
    scope: Scope,
    show: (item: Value, inner: Scope) => void,
  ): boolean | undefined {
    if (isNullish(list)) return true;
    expectForm(scope.run, list, { kind: "array" });
    const isObject = list.kind === "object" && !list.iterate && !list.open;
    if (wasPiped(list) || isObject || list.kind === "primitive") {
      throw new Dead("it repeats over what a pipe makes of something that is no list", true);
    }
    const { items, open } = itemsOf(scope.run, list);
    if (open) return void scope.run.maybe(() => show(maybeOneOf(items), scope.child()));
    for (const item of items) show(item, scope.child());
    return items.length === 0;
  }

  #template(node: ng.TmplAstTemplate, scope: Scope): void {
    const { run } = scope;
    const bound = [...node.templateAttrs, ...node.tagName === "ng-template" ? node.inputs : []]
      .filter((each) => each instanceof ng.TmplAstBoundAttribute);
    const values = new Map(bound.map(({ name, value }) => [name, binding(value, scope)]));
    const show = (implicit: Value, inner: Scope): void => {
      for (const { name, value } of node.variables) {
        inner.declare(name, ["$implicit", "ngIf", ""].includes(value) ? implicit : UNKNOWN);
      }
      this.show(node.children, inner);
    };
    const [condition, list] = [values.get("ngIf"), values.get("ngForOf")];
    if (list) {
      this.#repeat(list, scope, (item, inner) => {
        const track = values.get("ngForTrackBy");
        if (track?.kind === "function") {
          run.maybe(() => call(track, { run, args: [UNKNOWN, item] }));
        }
        show(item, inner);
      });
    } else if (condition) {
      const truth = decide(run, condition);
      if (truth !== false) {
        run.when(truth === true && !values.has("ngIfThen"), () => show(condition, scope.child()));
      }
      const other = values.get(truth ? "ngIfThen" : "ngIfElse") ?? values.get("ngIfElse");
      const target = other && templates.get(other);
      if (target && (truth !== true || values.has("ngIfThen"))) {
        run.maybe(() => this.show(target.children, scope));
      }
    } else if (!this.standalone) {
      // A testing module brings all of `CommonModule`, whose switches and outlets may show this.
      run.maybe(() => show(UNKNOWN, scope.child()));
    }
  }
}

const templates = new WeakMap<Value, ng.TmplAstTemplate>();

/** A reference is in sight throughout its view. Without directives, it is a bare element. */
function declareReferences(nodes: readonly ng.TmplAstNode[], scope: Scope): void {
  for (const node of nodes) {
    if (!(node instanceof ng.TmplAstElement || node instanceof ng.TmplAstTemplate)) continue;
    const custom = node instanceof ng.TmplAstElement && node.name.includes("-");
    for (const { name } of node.references) {
      const value: Value = custom ? scope.run.object() : { kind: "unknown", present: true };
      if (node instanceof ng.TmplAstTemplate) templates.set(value, node);
      scope.declare(name, value);
    }
    if (node instanceof ng.TmplAstElement) declareReferences(node.children, scope);
  }
}

/** Angular refuses a sample where it needs a trusted resource. */
function checkBinding(
  { name: tag }: ng.TmplAstElement,
  { name }: ng.TmplAstBoundAttribute,
  value: Value,
): void {
  if (
    /^(iframe|embed|object|script|link|frame)$/.test(tag) && /^(src|data|href)$/.test(name) &&
    !isNullish(value)
  ) {
    throw new Dead("it binds a resource URL", true);
  }
}
