import type { Schema } from "../schema/schema.ts";
import autospy from "./autospy/schema.json" with { type: "json" };
import spec from "./spec/schema.json" with { type: "json" };

const TEXT = { type: "string", minLength: 1 };

const RECIPES: Schema = {
  type: "array",
  description: "Your own stand-ins, used in place of a generated double.",
  items: {
    type: "object",
    required: ["type", "value"],
    additionalProperties: false,
    properties: {
      type: { ...TEXT, description: "The name of the class or token." },
      from: { ...TEXT, description: "The package that exports it." },
      value: { ...TEXT, description: "A TypeScript expression for the stand-in." },
      imports: {
        type: "object",
        description: "Each name that the value needs, with its module or its path from this file.",
        additionalProperties: TEXT,
      },
    },
  },
};

/**
 * The JSON Schema of a config: the options marked with `x-config`, and `recipes`.
 * `config.schema.json` is its copy for editors.
 */
export const CONFIG_SCHEMA: Schema & { readonly $schema: string; readonly title: string } = {
  $schema: "http://json-schema.org/draft-07/schema",
  title: "SCuri configuration",
  type: "object",
  additionalProperties: false,
  properties: {
    $schema: { type: "string", description: "Where editors find this schema." },
    ...Object.fromEntries(
      [spec, autospy].flatMap(({ properties }) => Object.entries<Schema>(properties))
        .filter(([, option]) => option["x-config"])
        .map(([key, option]) => [key, withoutFlagKeywords(option)]),
    ),
    noFormat: { type: "boolean", description: "The opposite of format." },
    recipes: RECIPES,
  },
};

function withoutFlagKeywords(option: Schema): Schema {
  return Object.fromEntries(
    Object.entries(option).filter(([keyword]) => keyword !== "alias" && !keyword.startsWith("x-")),
  );
}
