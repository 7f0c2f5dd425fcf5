/** Finds an element as a person would: by test id, role, label or text, and only then by tag. */
import { lookUp } from "../interpreter/value.ts";
import type { Locator } from "../page_facts.ts";
import { isElement, type Page, type PageElement, textIn, within } from "./page.ts";

const TEST_IDS = ["data-testid", "data-test-id", "data-test", "data-cy", "data-qa"];
const LABELS = ["aria-label", "role", "placeholder", "alt", "title"];
const NAMES = ["id", "name", "formControlName", "type"];
const NAMED_BY_TEXT = /^(a|button|label|option|th|li)$/;
const NOUNS: Readonly<Record<string, string>> = {
  a: "link",
  i: "icon",
  "mat-icon": "icon",
  "fa-icon": "icon",
  img: "image",
  li: "item",
  ul: "list",
  p: "paragraph",
  tr: "row",
  td: "cell",
  th: "header",
};
/** What a selector can hold without an escape. */
const PLAIN_NAME = /^[a-z][\w-]*$/i;
const PLAIN_VALUE = /^[\p{L}\d][\p{L}\d .,:/!?_-]{0,39}$/u;

/** A tag, with an attribute's value or a class. */
interface Pattern {
  readonly tag?: string;
  readonly attribute?: readonly [string, string];
}

/** The start of a text, if a test can expect it whatever Angular does with white space. */
export function plainText(text: string): string | undefined {
  const [start] = text.trim().split(/[^\S ]| {2}|(?<=.{10})['"]/);
  const short = start.length > 60 ? start.slice(0, 60).replace(/\s+\S*$/, "") : start.trim();
  return /\p{L}|\d/u.test(short) ? short : undefined;
}

export function selectorOf({ tag = "", attribute }: Pattern): string {
  if (!attribute) return tag;
  const [name, value] = attribute;
  if (name === "class") return `${tag}.${value}`;
  return name === "id" && PLAIN_NAME.test(value) ? `#${value}` : `${tag}[${name}="${value}"]`;
}

/** The patterns that tell of an element, before its text does and after. */
export function patternsOf(
  tag: string,
  attributes: ReadonlyMap<string, string>,
): [Pattern[], Pattern[]] {
  const by = (names: readonly string[], owner?: string): Pattern[] =>
    names.filter((name) => PLAIN_VALUE.test(attributes.get(name) ?? ""))
      .map((name) => ({
        tag: name === "id" ? undefined : owner,
        attribute: [name, attributes.get(name)!],
      }));
  const classes = (attributes.get("class") ?? "").split(/\s+/).filter((name) =>
    PLAIN_NAME.test(name)
  );
  const bare = tag.includes("-") ? [[{ tag }], []] : [[], [{ tag }]];
  return [
    [...by(TEST_IDS), ...by(LABELS, tag)],
    [
      ...bare[0],
      ...by(NAMES, tag),
      ...bare[1],
      ...classes.map((name): Pattern => ({ tag, attribute: ["class", name] })),
    ],
  ];
}

export function mayMatch(element: PageElement, { tag, attribute }: Pattern): boolean {
  if (tag !== undefined && tag !== element.tag) return false;
  if (!attribute) return true;
  const [name, value] = attribute;
  const own = element.attributes.get(name);
  if (name === "class") return element.varying.has(name) || !!own?.split(/\s+/).includes(value);
  return own === value || (element.varying.has(name) && (tag !== undefined || name !== "id"));
}

export function elementsOf({ root }: Page): PageElement[] {
  return within(root.children).filter(isElement);
}

/** Nothing, if an element that may or may not be there could be taken for it. */
export function locate(page: Page, element: PageElement): Locator | undefined {
  if (element === page.root) return { selector: "", words: "its element" };
  const { tag, varying } = element;
  // A binding replaces the attribute of its name. One of a class only adds to it.
  const attributes = new Map(
    [...element.attributes].filter(([name]) => name === "class" || !varying.has(name)),
  );
  if (!element.certain || !PLAIN_NAME.test(tag)) return undefined;
  const all = elementsOf(page);
  const earlier = all.slice(0, all.indexOf(element));
  const [text] = within(element.children)
    .flatMap((node) =>
      !isElement(node) && node.certain && node.parts.length === 0 && plainText(node.text) || []
    );
  const [shown] = within(element.children).flatMap((node) =>
    !isElement(node) && node.certain ? node.parts : []
  );
  const label = text?.slice(0, 30).trim() ?? shown?.text;
  const name = [...LABELS.filter((each) => each !== "role"), ...TEST_IDS, ...NAMES.slice(0, -1)]
    .map((each) => attributes.get(each)).find((value) => PLAIN_VALUE.test(value ?? ""));
  const [icon] = NAMED_BY_TEXT.test(tag)
    ? within(element.children).filter(isElement).flatMap(iconName)
    : iconName(element);
  const noun = lookUp(NOUNS, tag) ?? tag;
  const called = name?.replace(new RegExp(`[ _-]?${noun}$`, "i"), "") || icon;
  const caption = text ?? (shown?.words.startsWith('"') ? shown.text : "");
  const words = NAMED_BY_TEXT.test(tag) && /\p{L}{2}/u.test(caption) && caption !== icon
    ? `"${label}"`
    : tag.includes("-") && !icon
    ? `<${tag}>`
    : `the ${called ? `${called} ` : ""}${noun}`;
  const first = (patterns: readonly Pattern[]): Locator | undefined => {
    const pattern = patterns.find((each) => !earlier.some((other) => mayMatch(other, each)));
    return pattern && { selector: selectorOf(pattern), words };
  };
  const [telling, others] = patternsOf(tag, attributes);
  const namesakes = earlier.filter((other) => other.tag === tag);
  const byText = label !== undefined && !namesakes.some((other) => textIn(other).includes(label))
    ? { selector: tag, text: label, words }
    : undefined;
  const byPlace = namesakes.every(({ certain }) => certain)
    ? { selector: tag, index: namesakes.length, words }
    : undefined;
  return first(telling) ?? (NAMED_BY_TEXT.test(tag) ? byText : undefined) ?? first(others) ??
    byText ??
    byPlace;
}

/** The name of the picture that an element shows, if it is an icon. */
function iconName(element: PageElement): string[] {
  const { tag, attributes } = element;
  if (lookUp(NOUNS, tag) !== "icon") return [];
  const name = attributes.get("icon") ?? (textIn(element).trim() ||
    /\b(?:fa|ion|bi|pi|icon)-([\w-]+)/.exec(attributes.get("class") ?? "")?.[1]);
  return name && PLAIN_NAME.test(name) ? [name] : [];
}
