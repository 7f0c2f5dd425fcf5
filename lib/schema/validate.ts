import { nearestName } from "../templating/nearest_name.ts";
import type { Schema } from "./schema.ts";

export interface Problem {
  /** An unknown key can be passed over. An invalid value cannot. */
  readonly kind: "unknown" | "invalid";
  readonly message: string;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  string: "a string",
  boolean: "true or false",
  array: "a list",
  object: "an object",
};

/** Checks a value against a schema. `name` is what messages call the value. */
export function validate(value: unknown, schema: Schema, name: string): Problem[] {
  const expected = expectation(value, schema);
  if (expected !== undefined) {
    const hint = typeof value === "string" ? suggestion(value, schema.enum ?? []) : "";
    const found = JSON.stringify(value) ?? typeof value;
    return [{ kind: "invalid", message: `${name} must be ${expected}, not ${found}.${hint}` }];
  }
  if (Array.isArray(value)) {
    return value.flatMap((item, index) => validate(item, schema.items ?? {}, `${name}[${index}]`));
  }
  return typeof value === "object" && value !== null ? validateKeys(value, schema, `${name}.`) : [];
}

/** Checks each key of an object, which messages call by `prefix` and the key. */
export function validateKeys(value: object, schema: Schema, prefix = ""): Problem[] {
  const { properties = {}, additionalProperties, required = [] } = schema;
  const missing = required.filter((key) => !Object.hasOwn(value, key))
    .map((key): Problem => ({ kind: "invalid", message: `${prefix}${key} is missing. Add it.` }));
  return missing.concat(
    Object.entries(value).flatMap(([key, member]): Problem[] => {
      if (member === undefined) return [];
      const known = Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
      if (typeof known === "object") return validate(member, known, prefix + key);
      const hint = suggestion(key, Object.keys(properties));
      return [{ kind: "unknown", message: `The unknown key ${prefix}${key} is ignored.${hint}` }];
    }),
  );
}

/** " Did you mean …?", or nothing when no name is close. */
export function suggestion(name: string, candidates: readonly string[]): string {
  const nearest = nearestName(name, candidates);
  return nearest === undefined ? "" : ` Did you mean ${nearest}?`;
}

/** What the value should have been, or undefined when it is fine. */
function expectation(value: unknown, schema: Schema): string | undefined {
  if (schema.enum !== undefined) {
    const allowed = `${schema.enum.slice(0, -1).join(", ")} or ${schema.enum.at(-1)}`;
    return schema.enum.some((option) => option === value) ? undefined : allowed;
  }
  const type = Array.isArray(value) ? "array" : value === null ? "null" : typeof value;
  if (schema.type !== undefined && schema.type !== type) return TYPE_NAMES[schema.type];
  if (typeof value !== "string") return undefined;
  if (value.length < (schema.minLength ?? 0)) return "a string with some text";
  return new RegExp(schema.pattern ?? "", "u").test(value)
    ? undefined
    : `a string that matches ${schema.pattern}`;
}
