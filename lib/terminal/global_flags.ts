import type { Schema } from "../schema/schema.ts";

/** The flags of the terminal itself, which every command takes. */
export const GLOBAL_FLAGS: Readonly<Record<string, Schema>> = {
  dryRun: { type: "boolean", alias: "d", description: "Do everything but write." },
  diff: { type: "boolean", description: "Show a unified diff of each change." },
  json: { type: "boolean", description: "Print one JSON object, and nothing else, on stdout." },
  config: {
    type: "string",
    minLength: 1,
    alias: "c",
    description: "The config file. By default, the nearest one.",
    "x-value": "file",
  },
  help: { type: "boolean", alias: "h", description: "Show help." },
  version: { type: "boolean", description: "Show the version." },
};
