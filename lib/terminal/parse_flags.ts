import type { Options } from "../commands/command.ts";
import { UsageError } from "../errors.ts";
import { flagOf, type Schema } from "../schema/schema.ts";
import { suggestion, validate } from "../schema/validate.ts";

type Flags = Readonly<Record<string, Schema>>;

export interface ParsedFlags {
  readonly options: Options;
  /** The arguments that are not flags or their values. */
  readonly plain: readonly string[];
}

interface Flag {
  readonly key: string;
  readonly schema: Schema;
  readonly negated: boolean;
}

/**
 * Reads arguments against the flags of a schema. A flag may be in kebab-case or camelCase, takes
 * its value after `=` or a space, and if boolean takes `true`, `false` or a `no-` prefix. With
 * `untilPlain`, everything from the first plain argument on is left unread, in `plain`.
 */
export function parseFlags(args: readonly string[], flags: Flags, untilPlain = false): ParsedFlags {
  const options: Record<string, unknown> = {};
  const plain: string[] = [];
  const rest = [...args];
  for (let argument = rest.shift(); argument !== undefined; argument = rest.shift()) {
    if (argument === "--") {
      plain.push(...rest.splice(0));
    } else if (!looksLikeFlag(argument)) {
      plain.push(argument, ...(untilPlain ? rest.splice(0) : []));
    } else if (/^-[a-z]{2,}(=|$)/i.test(argument) && isAliasGroup(argument, flags)) {
      rest.unshift(`-${argument[1]}`, `-${argument.slice(2)}`);
    } else {
      const [written, ...inline] = argument.split("=");
      const flag = findFlag(written, flags);
      const value = valueOf(flag, inline.length > 0 ? inline.join("=") : undefined, rest);
      const earlier = options[flag.key];
      options[flag.key] = Array.isArray(earlier) ? earlier.concat(value) : value;
      const [problem] = validate(value, flag.schema, flagOf(flag.key));
      if (problem !== undefined) throw new UsageError(problem.message);
    }
  }
  return { options, plain };
}

function looksLikeFlag(argument: string): boolean {
  return argument.startsWith("-") && argument !== "-";
}

/** Whether an argument such as `-ud` is made of one-letter flags. */
function isAliasGroup(argument: string, flags: Flags): boolean {
  const aliases = Object.values(flags).map((schema) => schema.alias);
  return [...argument.slice(1).split("=")[0]].every((letter) => aliases.includes(letter));
}

function findFlag(written: string, flags: Flags): Flag {
  const entries = Object.entries(flags).filter(([, schema]) => !schema["x-positional"]);
  const kebab = written.startsWith("--") ? flagOf(written.slice(2)) : undefined;
  for (const [key, schema] of entries) {
    if (kebab === flagOf(key) || (schema.alias !== undefined && written === `-${schema.alias}`)) {
      return { key, schema, negated: false };
    }
    if (schema.type === "boolean" && kebab === negationOf(key)) {
      return { key, schema, negated: true };
    }
  }
  const known = entries.map(([key, schema]) => schema["x-negated"] ? negationOf(key) : flagOf(key));
  const hint = suggestion(kebab ?? `-${written}`, known) || " See --help.";
  throw new UsageError(`There is no flag ${written}.${hint}`);
}

export function negationOf(key: string): string {
  return flagOf(key).replace("--", "--no-");
}

/** Takes the value from `rest` when it is not inline. */
function valueOf(flag: Flag, inline: string | undefined, rest: string[]): unknown {
  const { key, schema, negated } = flag;
  const isBoolean = (text?: string): boolean => text === "true" || text === "false";
  if (schema.type === "boolean") {
    const text = inline ?? (isBoolean(rest[0]) ? rest.shift() : "true");
    return isBoolean(text) ? (text === "true") !== negated : text;
  }
  const text = inline ?? (rest.length > 0 && !looksLikeFlag(rest[0]) ? rest.shift() : undefined);
  if (text === undefined || text === "") {
    const example = schema.enum?.join("|") ?? `<${schema["x-value"] ?? "value"}>`;
    throw new UsageError(`${flagOf(key)} needs a value, as in ${flagOf(key)} ${example}.`);
  }
  return schema.type === "array" ? [text] : text;
}
