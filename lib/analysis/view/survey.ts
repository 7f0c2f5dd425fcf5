import * as ng from "@angular/compiler";
import type { ViewFacts } from "../page_facts.ts";
import { COMMON_PIPES } from "./pipes.ts";
import { mayLoadImage } from "./resources.ts";

/** The directives of `@angular/common` that a shallow rendering keeps, by their attributes. */
const COMMON: Readonly<Record<string, string | undefined>> = {
  ngIf: "NgIf",
  ngForOf: "NgFor",
  ngSwitch: "NgSwitch",
  ngSwitchCase: "NgSwitchCase",
  ngSwitchDefault: "NgSwitchDefault",
  ngTemplateOutlet: "NgTemplateOutlet",
  ngClass: "NgClass",
};

const CONTROL = /^formControl(Name)?$/;
/** With these, the real directives would add validators or want another module. */
const ALTERS_CONTROL = /^(required|(min|max)(length)?|pattern|email|ngModel|disabled|multiple)$/;

export interface Survey {
  readonly nodes: readonly ng.TmplAstNode[];
  /** Ways to render it, the most real first. */
  readonly ways: readonly Omit<ViewFacts, "standalone">[];
  /** Why it cannot be rendered in any way. */
  readonly obstacle?: string;
}

/** Every node and expression within a part of a view. */
export function partsIn(root: unknown): object[] {
  const seen = new Set<object>();
  const visit = (part: unknown): void => {
    if (typeof part !== "object" || part === null || seen.has(part)) return;
    if (part instanceof ng.ParseSourceSpan) return;
    seen.add(part);
    for (const inner of Object.values(part)) visit(inner);
  };
  visit(root);
  return [...seen];
}

export function namesOn({ attributes, inputs }: ng.TmplAstElement | ng.TmplAstTemplate): string[] {
  return [...attributes, ...inputs].map(({ name }) => name);
}

/** Parses a view, and finds what it needs in order to render without its children. */
export function survey(text: string, angular: number, inBrowser: boolean): Survey {
  const { nodes, errors } = ng.parseTemplate(text, "view.html", {
    preserveWhitespaces: false,
    enableBlockSyntax: angular >= 17,
    enableLetSyntax: angular >= 18,
  });
  const parts = partsIn(nodes);
  const elements = parts.filter((part) => part instanceof ng.TmplAstElement);
  const templates = parts.filter((part) => part instanceof ng.TmplAstTemplate);
  const bindings = parts.filter((part) =>
    part instanceof ng.TmplAstBoundAttribute || part instanceof ng.TmplAstBoundEvent
  ).map(({ sourceSpan }) => sourceSpan.toString());
  const uses = parts.filter((part) => part instanceof ng.BindingPipe);
  const pipes = distinct(uses.map(({ name }) => name));
  const isAwaited = (use: ng.BindingPipe): boolean =>
    uses.some(({ name, exp }) => name === "async" && exp === use);
  const attributes = [
    ...[...elements, ...templates].flatMap(namesOn),
    ...templates.flatMap(({ templateAttrs }) => templateAttrs.map(({ name }) => name)),
  ];
  const way = (real: readonly string[], forms: boolean): Omit<ViewFacts, "standalone"> => ({
    common: distinct([
      ...attributes.map((name) => COMMON[name]),
      ...real.map((name) => COMMON_PIPES[name].class),
    ]),
    forms,
    animates: bindings.some((source) => /^[[(]?@/.test(source)),
    pipes: pipes.filter((name) => !real.includes(name)),
    awaited: pipes.filter((name) =>
      !real.includes(name) && uses.every((use) => use.name !== name || isAwaited(use))
    ),
    structural: structuralIn(templates, elements),
    exported: exportedBy([...elements, ...templates], parts),
    blanksImages: inBrowser && elements.some(mayLoadImage),
  });
  const own = pipes.filter((name) => Object.hasOwn(COMMON_PIPES, name));
  const needed = own.filter((name) => COMMON_PIPES[name].reshapes);
  const handler = bindings.find((source) => /^\[on/i.test(source))?.replace(/=.*/s, "");
  return {
    nodes,
    ways: [
      ...hasPlainForm(elements) ? [way(own, true)] : [],
      way(own, false),
      ...needed.length < own.length ? [way(needed, false)] : [],
    ],
    obstacle: errors?.length
      ? "its view does not parse"
      : /\si18n[\s=>-]/.test(text)
      ? "its view needs $localize"
      : handler && `Angular refuses ${handler} without the component that declares it`,
  };
}

/** Whether a form is submitted, and Angular's own directives can serve all of its controls. */
function hasPlainForm(elements: readonly ng.TmplAstElement[]): boolean {
  const has = (element: ng.TmplAstElement, pattern: RegExp): boolean =>
    namesOn(element).some((name) => pattern.test(name));
  const controls = elements.filter((each) => has(each, CONTROL));
  return controls.length > 0 &&
    controls.every((each) =>
      /^(input|textarea|select)$/.test(each.name) && !has(each, ALTERS_CONTROL)
    ) &&
    elements.every((each) =>
      !has(each, /^ngModel$/) && each.references.every(({ value }) => value !== "ngForm")
    ) &&
    elements.some((each) =>
      has(each, /^formGroup$/) && each.outputs.some(({ name }) => name === "ngSubmit")
    );
}

/** The structural directives whose content has bindings, and needs no variable of theirs. */
function structuralIn(
  templates: readonly ng.TmplAstTemplate[],
  elements: readonly ng.TmplAstElement[],
): string[] {
  // A template with a reference is there for other code to show.
  const nameOf = (template: ng.TmplAstTemplate): string | undefined =>
    template.templateAttrs[0]?.name ??
      (template.references.length === 0 ? namesOn(template)[0] : undefined);
  const isBound = ({ children }: ng.TmplAstTemplate): boolean =>
    partsIn(children).some((part) => part instanceof ng.AST);
  const unfit = new Set([
    ...templates.filter(({ variables }) => variables.length > 0).map(nameOf),
    ...elements.flatMap(namesOn),
  ]);
  return distinct(templates.filter(isBound).map(nameOf))
    .filter((name) => !/^ng[A-Z]/.test(name) && !unfit.has(name));
}

function exportedBy(
  holders: readonly (ng.TmplAstElement | ng.TmplAstTemplate)[],
  parts: readonly object[],
): ViewFacts["exported"] {
  const called = parts.filter((part) => part instanceof ng.Call).map(({ receiver }) => receiver)
    .filter((callee) => callee instanceof ng.PropertyRead || callee instanceof ng.SafePropertyRead);
  const methodsOf = (exported: string): string[] => {
    const variables = holders.flatMap(({ references }) => references).filter(({ value }) =>
      value === exported
    ).map(({ name }) => name);
    return distinct(
      called.filter(({ receiver }) =>
        receiver instanceof ng.PropertyRead && receiver.receiver instanceof ng.ImplicitReceiver &&
        variables.includes(receiver.name)
      ).map(({ name }) => name),
    );
  };
  const uses = holders.flatMap((holder) => {
    const tag = holder instanceof ng.TmplAstElement ? holder.name : holder.tagName;
    // The template of `*ngIf` repeats the tag of its element, and has no references of its own.
    return holder.references.filter(({ value }) => value).map((
      { value },
    ) => [value, tag ?? "ng-template"]);
  });
  return distinct(uses.map(([name]) => name)).map((name) => ({
    name,
    selectors: distinct(uses.filter(([each]) => each === name).map(([, tag]) => tag)),
    methods: methodsOf(name),
  }));
}

function distinct(names: readonly (string | undefined)[]): string[] {
  return [...new Set(names)].filter((name) => typeof name === "string").sort();
}
