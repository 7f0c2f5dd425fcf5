import * as ng from "@angular/compiler";
import type { ClassFacts } from "../class_facts.ts";
import { asField } from "../explore/fields.ts";
import { observe } from "../explore/observe.ts";
import { truthOf } from "../interpreter/conditions.ts";
import type { Run } from "../interpreter/run.ts";
import { isNullish } from "../interpreter/value.ts";
import type { Sight } from "../page_facts.ts";
import { elementsOf, locate, mayMatch, patternsOf, plainText, selectorOf } from "./locators.ts";
import {
  isElement,
  type Page,
  type PageBinding,
  type PageElement,
  type PageNode,
  type PageText,
  type Side,
  textIn,
  within,
} from "./page.ts";

/** Items of a list, or properties of an object, that are worth spelling out. */
const MAX_PARTS = 4;

/** What a test could expect of a page, by the place in the view that each would guard. */
export class Sights {
  readonly #text: string;

  constructor(readonly run: Run, readonly page: Page, readonly facts: ClassFacts) {
    this.#text = textIn(page.root);
  }

  /** The places that have a sight. One that is `undefined` shows through the sights within it. */
  all(): Map<string, Sight | undefined> {
    const found = new Map<string, Sight | undefined>();
    const owners = new Set<PageNode>();
    for (const node of within([this.page.root]).filter(({ certain }) => certain)) {
      const own = isElement(node)
        ? node.bindings.map((each) => [siteWithSide(each), () => this.#bound(node, each)] as const)
        : node.parts.map((part) =>
          [part.site, () => this.#shown(node, part.text, part.words)] as const
        );
      for (const [site, see] of own) {
        const sight = found.has(site) ? undefined : see();
        if (sight) owners.add(node), found.set(site, sight);
      }
    }
    for (const side of this.page.sides) {
      const site = `${side.site} ${side.shown ? "shown" : "hidden"}`;
      if (found.has(site)) continue;
      const sight = side.shown ? this.#evidence(side.shown) : this.#absence(side);
      const isImplied = within(side.shown ?? []).some((node) => owners.has(node));
      if (sight && (!isImplied || sight.kind === "text")) {
        found.set(site, { ...sight, decides: true });
      } else if (isImplied) found.set(site, undefined);
    }
    return found;
  }

  /** Any sign that the view is there. */
  sign(): Sight | undefined {
    return this.#evidence(this.page.root.children);
  }

  #shown({ parent }: PageText, text: string, words: string): Sight | undefined {
    const isUnique = (all: string): boolean => all.indexOf(text) === all.lastIndexOf(text);
    if (isUnique(this.#text) && text.length > 2) return { kind: "text", text, shown: true, words };
    const holder = isUnique(textIn(parent)) ? locate(this.page, parent) : undefined;
    return holder && { kind: "text", text, shown: true, words, within: holder };
  }

  #bound(element: PageElement, { kind, name, value, member }: PageBinding): Sight | undefined {
    const isOff = value.kind === "primitive" && !value.value;
    // An element has these by itself, so they would not show that the binding is there.
    const isDefault = isOff && kind === "property" && !element.tag.includes("-") &&
      name !== "disabled" && value.value !== 0;
    const on = isNullish(value) || isDefault ? undefined : locate(this.page, element);
    if (!on) return undefined;
    if (this.page.referred.has(value)) {
      const isInput = kind === "property" && (element.tag.includes("-") || /[A-Z]/.test(name));
      return isInput ? { kind: "link", on, name, words: name } : undefined;
    }
    const observed = observe(this.run, value);
    const size = observed.kind === "array"
      ? observed.items.length
      : observed.kind === "object"
      ? observed.entries.length
      : 0;
    const isSpelt = !JSON.stringify(observed, (_, part) => typeof part === "bigint" ? 0 : part)
      .includes('"unknown"');
    const owner = member && this.facts.members.get(member.name);
    const isHeld = owner && !owner.private && value.kind !== "primitive" && truthOf(value) &&
      (!isSpelt || size > 0 || observed.kind !== "array");
    const held = isHeld ? { field: asField(owner), isSignal: member.isSignal } : undefined;
    const isTold = isSpelt ? size <= MAX_PARTS : observed.kind === "unknown" && !!observed.spelling;
    return held || isTold ? { kind, on, name, value: observed, held, words: name } : undefined;
  }

  #evidence(shown: readonly PageNode[]): Sight | undefined {
    const nodes = within(shown).filter(({ certain }) => certain);
    for (const node of nodes) {
      const text = !isElement(node) && node.parts.length === 0 && plainText(node.text);
      const sight = text && this.#shown(node, text, quoted(text));
      if (sight) return sight;
    }
    const others = elementsOf(this.page).filter((each) => !nodes.includes(each));
    return this.#distinctive(nodes.filter(isElement), others, true);
  }

  #absence({ nodes }: Side): Sight | undefined {
    const certain = (list: readonly ng.TmplAstNode[]): ng.TmplAstNode[] =>
      list.flatMap((node) =>
        node instanceof ng.TmplAstElement ? [node, ...certain(node.children)] : [node]
      );
    const own = certain(nodes);
    const text = own.flatMap((node) => fixedTexts(node).flatMap((each) => plainText(each) ?? []))
      .find((each) => each.length > 2 && !this.#text.includes(each));
    if (text) return { kind: "text", text, shown: false, words: quoted(text) };
    const elements = own.filter((node) => node instanceof ng.TmplAstElement).filter(({ name }) =>
      /^(?!ng-)[a-z]/.test(name)
    )
      .map(({ name, attributes }) => ({
        tag: name,
        attributes: new Map(attributes.map(({ name, value }) => [name, value])),
      }));
    return this.#distinctive(elements, elementsOf(this.page), false);
  }

  /** A selector for one of some elements, which none of the others may match. */
  #distinctive(
    elements: readonly Pick<PageElement, "tag" | "attributes">[],
    others: readonly PageElement[],
    shown: boolean,
  ): Sight | undefined {
    const pattern = elements.flatMap(({ tag, attributes }) => patternsOf(tag, attributes).flat())
      .find((each) => !others.some((other) => mayMatch(other, each)));
    if (!pattern) return elements.length > 0 ? this.#count(elements[0].tag, shown) : undefined;
    const words = pattern.attribute ? `the ${pattern.attribute[1]}` : `<${pattern.tag}>`;
    return { kind: "element", selector: selectorOf(pattern), shown, words };
  }

  /** A count of a plain tag would break with each change of the layout. */
  #count(tag: string, shown: boolean): Sight | undefined {
    const all = elementsOf(this.page).filter((each) => each.tag === tag);
    return /^[a-z]+(-\w+)+$|^(a|button|li|tr|option)$/.test(tag) &&
        all.every(({ certain }) => certain)
      ? { kind: "count", selector: tag, count: all.length, shown, words: `${all.length} <${tag}>` }
      : undefined;
  }
}

/** A class, and `disabled`, are worth seeing both on and off. */
function siteWithSide({ site, kind, name, value }: PageBinding): string {
  return (kind === "class" || name === "disabled") && !truthOf(value) ? `${site} off` : site;
}

/** The texts of a node that no sample changes. A key that goes through a pipe's stand-in is one. */
function fixedTexts(node: ng.TmplAstNode): readonly string[] {
  if (node instanceof ng.TmplAstText) return [node.value];
  const ast = node instanceof ng.TmplAstBoundText && node.value instanceof ng.ASTWithSource
    ? node.value.ast
    : undefined;
  if (!(ast instanceof ng.Interpolation)) return [];
  const keys = ast.expressions.flatMap((each) =>
    each instanceof ng.BindingPipe && !each.name.endsWith("case") &&
      each.exp instanceof ng.LiteralPrimitive
      ? [`${each.exp.value}`]
      : []
  );
  return [...ast.strings, ...keys];
}

export function quoted(text: string): string {
  return `"${text.length > 32 ? `${text.slice(0, 30).replace(/\s+\S*$/, "")}…` : text}"`;
}
