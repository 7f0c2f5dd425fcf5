import type { Ast } from "angular-html-parser";
import type { Edit, Findings } from "../findings.ts";
import { type Renames, type Replacement, type Tables, withoutBrackets } from "./tables.ts";

type Form = "plain" | "input" | "output" | "two-way" | "structural" | "i18n";

interface Attribute {
  readonly node: Ast.Attribute;
  readonly form: Form;
  /** Without its punctuation or prefix. */
  readonly name: string;
  readonly nameStart: number;
}

const FORMS: readonly (readonly [Form, before: string, after: string])[] = [
  ["two-way", "[(", ")]"],
  ["input", "[", "]"],
  ["output", "(", ")"],
  ["structural", "*", ""],
  ["two-way", "bindon-", ""],
  ["input", "bind-", ""],
  ["output", "on-", ""],
  ["i18n", "i18n-", ""],
];

/** The forms that give a value to the same thing, so that an element can hold only one of them. */
const SLOT: Readonly<Record<Form, string>> = {
  plain: "input",
  input: "input",
  "two-way": "input",
  output: "output",
  structural: "structural",
  i18n: "i18n",
};

/** Renames and removes the directives, inputs and outputs of one element. */
export function editAttributes(
  text: string,
  element: Ast.Element,
  tag: string,
  tables: Tables,
  { edits, notes }: Findings,
): void {
  const attributes = element.attrs.map(attributeOf);
  // `*x` stands on a template around the element, and so owns none of the element's bindings.
  const directives = attributes.filter(({ form }) => form !== "structural" && form !== "i18n");
  const owners = [tag, ...directives.map(({ name }) => `[${name}]`)]
    .flatMap((selector) => namesOf(selector, tables.selectors));
  const lookUp = (table: Tables["inputs"], name: string): Replacement | undefined =>
    owners.map((owner) => table.get(owner)?.get(name)).find((to) => to !== undefined);
  const note = ({ node }: Attribute, message: string): undefined => {
    notes.push({ offset: node.sourceSpan.start.offset, message: `${node.name} ${message}` });
    return undefined;
  };

  const replacementOf = (attribute: Attribute): Replacement | undefined => {
    const { form, name } = attribute;
    if (form === "structural") {
      const input = inputInMicrosyntax(attribute, tables);
      if (input !== undefined) note(attribute, `sets ${input}, which changes. Edit it by hand.`);
    }
    const asDirective = tables.selectors.get(`[${name}]`);
    if (asDirective !== undefined || form === "structural") return asDirective;
    if (form === "output") return lookUp(tables.outputs, name);
    const input = lookUp(tables.inputs, name);
    const output = form === "two-way" ? lookUp(tables.outputs, `${name}Change`) : undefined;
    if (input === null || output === undefined || output === `${input ?? name}Change`) return input;
    // Whether the bound value is a signal decides how to split it, and a template does not say.
    return note(attribute, "is left: its input and output no longer pair up. Split it by hand.");
  };

  const replacements = attributes.map(replacementOf);
  // Each slot, with the old name of what fills it. Attributes that shared a name still may.
  const taken = new Map(
    attributes.filter((_attribute, index) => replacements[index] === undefined)
      .map((attribute) => [slotOf(attribute), attribute.name]),
  );
  attributes.forEach((attribute, index) => {
    const { nameStart: start, name, form, node } = attribute;
    const to = replacements[index];
    if (to === undefined) return;
    if (to === null) return void edits.push(removal(text, element, node));
    const slot = slotOf({ ...attribute, name: to });
    if ((taken.get(slot) ?? name) !== name && form !== "output") {
      return note(attribute, `is left: the element already has ${to}. Merge the two by hand.`);
    }
    taken.set(slot, name);
    edits.push({ start, end: start + name.length, text: to });
  });
}

function attributeOf(node: Ast.Attribute): Attribute {
  const { name } = node;
  const [form, before, after] =
    FORMS.find(([, before, after]) => name.startsWith(before) && name.endsWith(after)) ??
      ["plain", "", ""];
  return {
    node,
    form,
    name: name.slice(before.length, name.length - after.length),
    nameStart: node.sourceSpan.start.offset + before.length,
  };
}

function slotOf({ form, name, node }: Attribute): string {
  return `${form === "plain" && node.valueSpan === undefined ? "bare" : SLOT[form]} ${name}`;
}

/** A table may call an owner by its new selector, unless that is also the old one of another. */
function namesOf(selector: string, selectors: Renames): string[] {
  const to = selectors.get(selector);
  if (typeof to !== "string") return [selector];
  const renamed = selector === withoutBrackets(selector) ? to : `[${to}]`;
  return selectors.has(renamed) ? [selector] : [selector, renamed];
}

/** A changed input that `*appFor="let x of xs; trackBy: id"` sets through a key such as `trackBy`. */
function inputInMicrosyntax({ name, node }: Attribute, tables: Tables): string | undefined {
  const prefix = tables.selectors.get(`[${name}]`);
  if (prefix === null) return undefined;
  const keys = (node.value.match(/(?<![.\w$])[a-z][\w$]*/gi) ?? [])
    .map((key) => key[0].toUpperCase() + key.slice(1));
  const owners = namesOf(`[${name}]`, tables.selectors);
  const key = ["", ...keys].find((key) =>
    owners.some((owner) => {
      const to = tables.inputs.get(owner)?.get(name + key);
      return to !== undefined && to !== (prefix ?? name) + key;
    })
  );
  return key === undefined ? undefined : name + key;
}

function removal(text: string, element: Ast.Element, { sourceSpan }: Ast.Attribute): Edit {
  let start = sourceSpan.start.offset;
  const end = sourceSpan.end.offset;
  // The line break that ends a `//` comment in the tag has to stay.
  const space = element.comments.length > 0 ? /[ \t]/ : /\s/;
  if (/[\s/>]/.test(text[end])) { while (space.test(text[start - 1])) start--; }
  return { start, end, text: "" };
}
