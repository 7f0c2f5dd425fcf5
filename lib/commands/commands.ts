import autospySchema from "./autospy/schema.json" with { type: "json" };
import type { Command } from "./command.ts";
import migrateSchema from "./migrate/schema.json" with { type: "json" };
import specSchema from "./spec/schema.json" with { type: "json" };

/** Every command, in the order that help lists them. */
export const COMMANDS: readonly Command[] = [
  { name: "spec", schema: specSchema, load: async () => (await import("./spec/spec.ts")).spec },
  {
    name: "autospy",
    schema: autospySchema,
    load: async () => (await import("./autospy/autospy.ts")).autospy,
  },
  {
    name: "migrate",
    schema: migrateSchema,
    load: async () => (await import("./migrate/migrate.ts")).migrate,
  },
];
