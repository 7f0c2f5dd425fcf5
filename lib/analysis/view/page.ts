/** The page that a rendering makes, as far as it is known. */
import type * as ng from "@angular/compiler";
import type { Locals } from "../interpreter/locals.ts";
import { perRun } from "../interpreter/run.ts";
import type { Value } from "../interpreter/value.ts";
import type { Sight, ViewFacts } from "../page_facts.ts";

export interface PageElement {
  readonly tag: string;
  /** Its static attributes. */
  readonly attributes: ReadonlyMap<string, string>;
  /** The names of the attributes that a binding may set. */
  readonly varying: Set<string>;
  readonly certain: boolean;
  readonly parent?: PageElement;
  readonly children: PageNode[];
  readonly bindings: PageBinding[];
  readonly listeners: PageListener[];
  /** The reactive form control that it is bound to, where the directives of forms are real. */
  control?: Value;
}

export interface PageText {
  /** With a space for each part that is not known. */
  readonly text: string;
  readonly certain: boolean;
  readonly parent: PageElement;
  /** What each interpolation is sure to show. Static text has none. */
  readonly parts: readonly {
    readonly site: string;
    readonly text: string;
    readonly words: string;
  }[];
}

export type PageNode = PageElement | PageText;

export interface PageBinding {
  readonly site: string;
  readonly kind: Extract<Sight, { on: unknown }>["kind"];
  readonly name: string;
  readonly value: Value;
  /** The member that the binding only reads, or whose signal it does. */
  readonly member?: { readonly name: string; readonly isSignal: boolean };
}

export interface PageListener {
  readonly site: string;
  readonly name: string;
  /** `window` or `document`. */
  readonly target?: string;
  readonly handler: ng.AST;
  readonly isTwoWay: boolean;
  readonly locals: Locals;
}

/** One side of a condition, where it is certain whether that shows. */
export interface Side {
  readonly site: string;
  /** What it has put on the page. Absent if it is hidden. */
  readonly shown?: readonly PageNode[];
  readonly nodes: readonly ng.TmplAstNode[];
}

export interface Page {
  readonly view: ViewFacts;
  readonly root: PageElement;
  readonly sides: Side[];
  /** What each reference of the view stands for, where its element is sure to be there. */
  readonly references: Map<string, Value>;
  /** What the view itself sees for them. */
  readonly referred: Set<Value>;
}

/** The page of a run that renders. */
export const rendered = perRun((): { page?: Page } => ({}));

export function newElement(
  tag: string,
  attributes: Iterable<readonly [string, string]>,
  certain: boolean,
  parent?: PageElement,
): PageElement {
  const lists = { varying: new Set<string>(), children: [], bindings: [], listeners: [] };
  const element = { tag, attributes: new Map(attributes), certain, parent, ...lists };
  parent?.children.push(element);
  return element;
}

export function isElement(node: PageNode): node is PageElement {
  return "tag" in node;
}

/** The nodes and all within them, in the order of the document. */
export function within(nodes: readonly PageNode[], found: PageNode[] = []): PageNode[] {
  for (const node of nodes) {
    found.push(node);
    if (isElement(node)) within(node.children, found);
  }
  return found;
}

/** All the text that an element may hold. */
export function textIn(element: PageElement): string {
  return within(element.children).map((node) => isElement(node) ? "" : node.text).join("");
}

export function siteOf({ sourceSpan }: ng.TmplAstNode): string {
  return `${sourceSpan.start.file.url}:${sourceSpan.start.offset}`;
}
