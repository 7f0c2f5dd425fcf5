import type { Command, Options } from "../commands/command.ts";
import { COMMANDS } from "../commands/command_list.ts";
import { UsageError } from "../errors.ts";
import { suggestion, validateKeys } from "../schema/validate.ts";

export function commandNamed(name: string): Command {
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (command !== undefined) return command;
  const names = COMMANDS.map((candidate) => candidate.name);
  const hint = suggestion(name, names) || ` Choose from: ${names.join(", ")}.`;
  throw new UsageError(`There is no command ${name}.${hint}`);
}

/** Options from a program, checked as strictly as flags are. Those that are not set are dropped. */
export function checkOptions({ name, schema }: Command, given: object): Options {
  const options = Object.fromEntries(Object.entries(given).filter(([, v]) => v !== undefined));
  const known = Object.keys(schema.properties);
  const unknown = Object.keys(options).find((key) => !known.includes(key));
  if (unknown !== undefined) {
    const hint = suggestion(unknown, known) || ` Choose from: ${known.join(", ")}.`;
    throw new UsageError(`${name} has no option ${unknown}.${hint}`);
  }
  const [problem] = validateKeys(options, schema);
  if (problem !== undefined) throw new UsageError(problem.message);
  return options;
}
