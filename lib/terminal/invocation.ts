import type { Command, Options } from "../commands/command.ts";
import { UsageError } from "../errors.ts";
import { flagOf } from "../schema/schema.ts";
import { suggestion, validate } from "../schema/validate.ts";
import { GLOBAL_FLAGS } from "./global_flags.ts";
import { parseFlags } from "./parse_flags.ts";

/** What a command line asks about SCuri itself. */
export type Question =
  | { readonly kind: "version" }
  | { readonly kind: "help"; readonly command?: Command };

/** What a command line asks for. */
export type Invocation =
  | Question
  /** No command at all: help is shown, as a usage error. */
  | { readonly kind: "empty" }
  | { readonly kind: "run"; readonly command: Command; readonly options: Options };

export function parseInvocation(args: readonly string[], commands: readonly Command[]): Invocation {
  const leading = parseFlags(args, GLOBAL_FLAGS, true);
  const [name, ...rest] = leading.plain;
  if (leading.options.version) return { kind: "version" };
  if (name === undefined) return { kind: leading.options.help ? "help" : "empty" };
  if (name === "help") {
    return { kind: "help", command: rest.length > 0 ? findCommand(rest[0], commands) : undefined };
  }

  const command = findCommand(name, commands);
  const { properties, required = [] } = command.schema;
  const { options: own, plain } = parseFlags(rest, { ...GLOBAL_FLAGS, ...properties });
  const options: Record<string, unknown> = { ...leading.options, ...own };
  if (options.version) return { kind: "version" };
  if (options.help) return { kind: "help", command };

  const positional = Object.keys(properties).find((key) => properties[key]["x-positional"]);
  if (plain.length > 0) {
    if (positional === undefined) {
      throw new UsageError(`${name} takes only flags, not ${plain[0]}. See scuri ${name} --help.`);
    }
    const [problem] = validate(plain, properties[positional], positional);
    if (problem !== undefined) throw new UsageError(problem.message);
    options[positional] = plain;
  }
  const missing = required.find((key) => options[key] === undefined);
  if (missing !== undefined) {
    throw new UsageError(`${name} needs ${flagOf(missing)}. See scuri ${name} --help.`);
  }
  return { kind: "run", command, options };
}

function findCommand(name: string, commands: readonly Command[]): Command {
  const command = commands.find((candidate) => candidate.name === name);
  if (command !== undefined) return command;
  const hint = /[./\\]/.test(name)
    ? ` Did you mean scuri spec ${name}?`
    : suggestion(name, commands.map((candidate) => candidate.name)) || " See scuri --help.";
  throw new UsageError(`There is no command ${name}.${hint}`);
}
