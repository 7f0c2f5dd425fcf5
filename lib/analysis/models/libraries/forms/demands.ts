import type ts from "typescript";
import { matchingText } from "../../../interpreter/matching_text.ts";
import { isNullish, type Value } from "../../../interpreter/value.ts";
import { plainNumber, plainString } from "../../../plain_string.ts";
import { holds, shapeOf } from "../../../shape.ts";
import type { Primitive } from "../../../test_values.ts";

/** The longest text that a test types into a control. */
const MAX_LENGTH = 100;

/** What Angular's own validators ask of one value, in a reactive form or a signal form. */
export interface Demands {
  required?: boolean;
  requiredTrue?: boolean;
  email?: boolean;
  minLength?: number;
  maxLength?: number;
  min?: number;
  max?: number;
  pattern?: RegExp;
}

/** A single control or field of a form. */
export interface Leaf {
  readonly path: readonly string[];
  readonly value: Value;
  readonly demands: Demands;
}

/** A value that a test gives to a leaf. */
export interface Typed {
  readonly path: readonly string[];
  readonly value: Primitive;
}

export type Kind = "string" | "number" | "boolean";

/** Whether Angular takes a text for an address. Nothing, for an unusual one. */
export function isEmail(text: string): boolean | undefined {
  const usual = /^\w{1,30}(\.\w{1,30})?@[a-z\d]{1,30}(\.[a-z\d]{1,30}){0,3}$/i;
  return text.includes("@") && (usual.test(text) || undefined);
}

/** What kind of value a leaf takes. Where it starts with nothing, its declared type says. */
export function kindOf(
  checker: ts.TypeChecker,
  { value, demands }: Leaf,
  type: ts.Type | undefined,
): Kind | undefined {
  if (value.kind !== "primitive") return undefined;
  const { variants } = shapeOf(checker, type);
  // What the code has put there by way of `any` is nothing that a test could write.
  if (!isNullish(value) && !variants.some((each) => holds(each, value.value))) return undefined;
  const [variant] = variants;
  const own = variant?.kind === "literal" ? typeof variant.value : variant?.kind;
  if (variant?.kind === "literal" && own !== "boolean") return undefined;
  const guess = demands.requiredTrue
    ? "boolean"
    : (demands.min ?? demands.max) === undefined
    ? "string"
    : "number";
  const kind = !isNullish(value) ? typeof value.value : own === "any" ? guess : own;
  return kind === "string" || kind === "number" || kind === "boolean" ? kind : undefined;
}

function fitsText(
  text: string,
  { minLength = 0, maxLength = Infinity, pattern }: Demands,
): boolean {
  return text.length >= minLength && text.length <= maxLength &&
    (!pattern || new RegExp(pattern).test(text));
}

function satisfyingNumber(name: string, { min = -Infinity, max = Infinity }: Demands): number {
  return Math.min(Math.max(plainNumber(name), min), max);
}

function satisfyingText(name: string, demands: Demands): string {
  const { email, minLength = 0, maxLength, pattern } = demands;
  if ((demands.min ?? demands.max) !== undefined) return `${satisfyingNumber(name, demands)}`;
  const plain = plainString(email ? "email" : name);
  const shortest = Math.min(minLength, MAX_LENGTH);
  const matching = pattern && matchingText(pattern, "a");
  // A pattern that looks ahead most often asks for a password with each kind of character.
  const texts = [plain, ...matching ? [matching] : [], "Aurora", "S3cret-pass!", "S3cret@pass"];
  const padded = texts.flatMap((text) =>
    (email
      ? [text.padStart(shortest, "a")]
      : ["1", text.at(-1)].map((fill) => text.padEnd(shortest, fill)))
      .map((each) => each.slice(0, maxLength))
  );
  return padded.find((text) => fitsText(text, demands)) ?? padded[0];
}

/** A value that satisfies a leaf's validators, unless the one that it has may stay. */
export function satisfying(leaf: Leaf, kind: Kind, name: string): Primitive {
  const { demands } = leaf;
  const value = leaf.value.kind === "primitive" ? leaf.value.value : undefined;
  const isMissing = value == null && (demands.required || demands.requiredTrue);
  if (kind === "boolean") return isMissing || (demands.requiredTrue && !value) ? true : undefined;
  if (kind === "string") {
    const stays = typeof value === "string" ? value !== "" && fitsText(value, demands) : !isMissing;
    return stays ? undefined : satisfyingText(name, demands);
  }
  const { min = -Infinity, max = Infinity } = demands;
  const stays = typeof value === "number" ? value >= min && value <= max : !isMissing;
  return stays ? undefined : satisfyingNumber(name, demands);
}

/** Values that a leaf's validators refuse, with one at least for each of them. */
export function refused({ value, demands }: Leaf, kind: Kind): Primitive[] {
  const { required, email, minLength = 0, maxLength = MAX_LENGTH, min, max, pattern } = demands;
  const isSet = value.kind === "primitive" && !!value.value;
  if (kind === "boolean") return demands.requiredTrue && isSet ? [false] : [];
  const numbers = [...min === undefined ? [] : [min - 1], ...max === undefined ? [] : [max + 1]];
  if (kind === "number") return numbers;
  const unmatched = pattern && ["a", "!", "1"].find((text) => !new RegExp(pattern).test(text));
  return [
    ...new Set([
      ...minLength > 1 || email ? ["a"] : [],
      ...unmatched ? [unmatched] : [],
      ...maxLength < MAX_LENGTH ? ["a".repeat(maxLength + 1)] : [],
      ...numbers.map(String),
      ...required && isSet ? [""] : [],
    ]),
  ];
}
