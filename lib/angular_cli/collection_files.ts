import { COMMANDS } from "../commands/command_list.ts";
import { MIGRATIONS } from "../migrate/migrations.ts";
import type { CommandSchema, Schema } from "../schema/schema.ts";

/** The commands that are schematics too, with their aliases. `ng add` does the work of `init`. */
const ALIASES: Readonly<Record<string, readonly string[] | undefined>> = {
  "spec": ["sp"],
  "autospy": ["auto-spy"],
  "update-custom": ["uc"],
  "migrate": [],
};

const PROJECT: Schema = {
  type: "string",
  description: "The project that paths start from. By default, the one that you are in.",
};

const ADD_SCHEMA = {
  $schema: "http://json-schema.org/draft-07/schema",
  $id: "ScuriAdd",
  description: "Register SCuri's schematics and write the autoSpy helper.",
  type: "object",
  properties: {
    project: { ...PROJECT, description: "The project to set up. By default, each with tests." },
  },
};

/**
 * The files of the package's two collections, by name: the commands' own schemas, made fit for the
 * Angular CLI. The host loads a factory with `require`, so those are CommonJS, and reach
 * `runSchematic` in the module `entry` only when they run.
 */
export function collectionFiles(entry: string): Record<string, string> {
  const commands = COMMANDS.filter(({ name }) => ALIASES[name] !== undefined);
  const factory = (name: string): string => `./factories.cjs#${name}`;
  const schematics = Object.fromEntries(commands.map(({ name, schema }) => [name, {
    description: schema.description,
    factory: factory(name),
    schema: `./${name}.schema.json`,
    aliases: ALIASES[name],
  }]));
  const add = {
    description: ADD_SCHEMA.description,
    factory: factory("ng-add"),
    schema: "./ng-add.schema.json",
    hidden: true,
  };
  const migrations = Object.fromEntries(MIGRATIONS.map(({ name, version, description }) => [
    name,
    { version, description, factory: factory(name) },
  ]));
  const documents = {
    "collection.json": { schematics: { ...schematics, "ng-add": add } },
    "migrations.json": { schematics: migrations },
    "ng-add.schema.json": ADD_SCHEMA,
    ...Object.fromEntries(commands.map((c) => [`${c.name}.schema.json`, forAngular(c.schema)])),
  };
  return {
    ...Object.fromEntries(
      Object.entries(documents).map(([name, json]) => [name, `${JSON.stringify(json, null, 2)}\n`]),
    ),
    "factories.cjs": factories(entry, [...Object.keys({ ...schematics, ...migrations }), "ng-add"]),
  };
}

/** Adds `--project`. Where a command takes `name` as its path, that is asked for when missing. */
function forAngular(schema: CommandSchema): object {
  // `angular.json` can give any option a default, and no file may start a process or give consent.
  const { name, verify: _verify, since: _since, accept: _accept, ...others } = schema.properties;
  if (name === undefined) return { ...schema, properties: { ...others, project: PROJECT } };
  const path = {
    ...name,
    description: "A source file, folder or glob.",
    $default: { $source: "argv", index: 0 },
    "x-prompt": "Which source file, folder or glob?",
  };
  const flags = Object.entries(others).filter(([, option]) => !option["x-positional"]);
  return {
    ...schema,
    properties: { name: path, ...Object.fromEntries(flags), project: PROJECT },
    required: [...new Set(["name", ...schema.required ?? []])],
  };
}

function factories(entry: string, names: readonly string[]): string {
  return `"use strict";
for (const name of ${JSON.stringify(names)}) {
  exports[name] = (options) => async (tree, context) => {
    const { runSchematic } = await import(${JSON.stringify(entry)});
    await runSchematic(name, options, tree, context);
  };
}
`;
}
