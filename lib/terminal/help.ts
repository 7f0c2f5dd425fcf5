import type { Command } from "../commands/command.ts";
import { type CommandSchema, flagOf, type Schema } from "../schema/schema.ts";
import { VERSION } from "../version.ts";
import { GLOBAL_FLAGS } from "./global_flags.ts";
import { negationOf } from "./parse_flags.ts";

const WIDTH = 100;
/** A longer term has its description on the next line, and does not narrow the others'. */
const LONGEST_TERM = 45;

const EXIT_CODES =
  "Exit 0: done. Exit 1: a file was refused, exists or is stale. Exit 2: wrong usage or config.";

type Row = readonly [term: string, description: string];

export function overviewHelp(commands: readonly Command[]): string {
  return [
    `SCuri ${VERSION} writes unit-test specs for Angular and TypeScript, and keeps them in step.`,
    "Usage: scuri <command> [flags]",
    section("Commands", commands.map((command) => [usageOf(command), command.schema.description])),
    section("Flags of every command", flagRows(GLOBAL_FLAGS)),
    section("Examples", commands.flatMap(({ schema }) => exampleRows(schema).slice(0, 2))),
    "Run scuri <command> --help for the flags of a command.",
  ].join("\n\n");
}

export function commandHelp(command: Command): string {
  const { description, properties } = command.schema;
  const shared = Object.entries(GLOBAL_FLAGS).filter(([key]) => !(key in properties));
  return [
    description,
    `Usage: scuri ${usageOf(command)} [flags]`,
    section("Flags", flagRows({ ...properties, ...Object.fromEntries(shared) })),
    section("Examples", exampleRows(command.schema)),
    `Every flag also works in camelCase, and a boolean takes =true or =false.\n${EXIT_CODES}`,
  ].join("\n\n");
}

function usageOf({ name, schema }: Command): string {
  return `${name} ${schema["x-arguments"] ?? ""}`.trim();
}

function exampleRows(schema: CommandSchema): Row[] {
  return schema["x-examples"].map(({ command, description }) => [command, description]);
}

function flagRows(flags: Readonly<Record<string, Schema>>): Row[] {
  return Object.entries(flags).filter(([, flag]) => !flag["x-positional"]).map(([key, flag]) => {
    const alias = flag.alias === undefined ? "    " : `-${flag.alias}, `;
    const description = flag.description ?? "";
    if (flag["x-negated"]) {
      const opposite = description.replace(/^./, (letter) => `Do not ${letter.toLowerCase()}`);
      return [alias + negationOf(key), opposite];
    }
    const value = flag.type === "boolean" ? "" : ` <${flag["x-value"] ?? "value"}>`;
    const choices = flag.enum === undefined ? "" : `${flag.enum.join(" | ")}. `;
    return [alias + flagOf(key) + value, choices + description];
  });
}

function section(title: string, rows: readonly Row[]): string {
  const lengths = rows.map(([term]) => term.length).filter((length) => length <= LONGEST_TERM);
  const column = Math.max(0, ...lengths) + 4;
  const below = `\n${" ".repeat(column)}`;
  const line = new RegExp(`\\S.{0,${Math.max(WIDTH - column, 30) - 1}}(?=\\s|$)|\\S+`, "g");
  const lines = rows.map(([term, description]) =>
    (term.length > LONGEST_TERM ? `  ${term}${below}` : `  ${term}`.padEnd(column)) +
    (description.match(line) ?? []).join(below)
  );
  return [`${title}:`, ...lines].join("\n");
}
