import autospySchema from "./autospy/schema.json" with { type: "json" };
import type { Command } from "./command.ts";
import initSchema from "./init/schema.json" with { type: "json" };
import migrateSchema from "./migrate/schema.json" with { type: "json" };
import specSchema from "./spec/schema.json" with { type: "json" };
import updateCustomSchema from "./update_custom/schema.json" with { type: "json" };

/** Every command, in the order that help lists them. */
export const COMMANDS: readonly Command[] = [
  { name: "spec", schema: specSchema, load: async () => (await import("./spec/spec.ts")).spec },
  {
    name: "autospy",
    schema: autospySchema,
    load: async () => (await import("./autospy/autospy.ts")).autospy,
  },
  {
    name: "update-custom",
    schema: updateCustomSchema,
    load: async () => (await import("./update_custom/update_custom.ts")).updateCustom,
  },
  { name: "init", schema: initSchema, load: async () => (await import("./init/init.ts")).init },
  {
    name: "migrate",
    schema: migrateSchema,
    load: async () => (await import("./migrate/migrate.ts")).migrate,
  },
];
