/**
 * The part of JSON Schema that a command's `schema.json` uses. The `x-` keywords are ours, and
 * the Angular CLI ignores them.
 */
export interface Schema {
  readonly description?: string;
  readonly type?: string;
  readonly enum?: readonly string[];
  readonly pattern?: string;
  readonly minLength?: number;
  readonly items?: Schema;
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly required?: readonly string[];
  /** A one-letter flag. */
  readonly alias?: string;
  /** What help calls the flag's value, as in `--config <file>`. */
  readonly "x-value"?: string;
  /** Set on the array that takes the command's plain arguments. It is not a flag. */
  readonly "x-positional"?: boolean;
  /** Set on a boolean that is on by default, which help shows as `--no-…`. */
  readonly "x-negated"?: boolean;
  /** Set on an option that a config may hold too. */
  readonly "x-config"?: boolean;
}

export interface CommandSchema extends Schema {
  readonly description: string;
  readonly properties: Readonly<Record<string, Schema>>;
  /** The command's plain arguments, as help shows them. */
  readonly "x-arguments"?: string;
  readonly "x-examples": readonly { readonly command: string; readonly description: string }[];
}

/** The flag of an option: `classTemplate` is `--class-template`. */
export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}
