import { type Place, UsageError } from "../errors.ts";
import { nearestName } from "./nearest_name.ts";

/**
 * A template is wrong. `place` holds its path and, for content, the line.
 *
 * @example
 * ```ts
 * import { throws } from "node:assert";
 * import { compileTemplate } from "./content_template.ts";
 * import { TemplateError } from "./template_errors.ts";
 *
 * throws(() => compileTemplate("<%= a.b %>", "/t")({ a: null }), TemplateError);
 * ```
 */
export class TemplateError extends UsageError {}

/**
 * A template's tags, or the code in them, cannot be parsed.
 *
 * @example
 * ```ts
 * import { throws } from "node:assert";
 * import { compileTemplate } from "./content_template.ts";
 * import { TemplateSyntaxError } from "./template_errors.ts";
 *
 * throws(() => compileTemplate("<% if (a) { %>", "/t"), TemplateSyntaxError);
 * ```
 */
export class TemplateSyntaxError extends TemplateError {}

/**
 * A template uses a variable that it was not given.
 *
 * @example
 * ```ts
 * import { throws } from "node:assert";
 * import { renderPath } from "./path_template.ts";
 * import { OptionIsNotDefinedError } from "./template_errors.ts";
 *
 * throws(() => renderPath("__nmae__.ts", { name: "a" }), OptionIsNotDefinedError);
 * ```
 */
export class OptionIsNotDefinedError extends TemplateError {
  constructor(name: string, known: readonly string[], place: Place) {
    super(`The template variable "${name}" is not defined.${advice(name, known)}`, place);
  }
}

/**
 * A path template uses a pipe that it was not given.
 *
 * @example
 * ```ts
 * import { throws } from "node:assert";
 * import { renderPath } from "./path_template.ts";
 * import { UnknownPipeError } from "./template_errors.ts";
 *
 * throws(() => renderPath("__name@upper__.ts", { name: "a" }), UnknownPipeError);
 * ```
 */
export class UnknownPipeError extends TemplateError {
  constructor(name: string, pipes: readonly string[], place: Place) {
    super(`The pipe "${name}" is not defined.${advice(name, pipes)}`, place);
  }
}

/**
 * A path template uses as a pipe something that is not a function.
 *
 * @example
 * ```ts
 * import { throws } from "node:assert";
 * import { renderPath } from "./path_template.ts";
 * import { InvalidPipeError } from "./template_errors.ts";
 *
 * throws(() => renderPath("__name@name__.ts", { name: "a" }), InvalidPipeError);
 * ```
 */
export class InvalidPipeError extends TemplateError {
  constructor(name: string, pipes: readonly string[], place: Place) {
    super(`"${name}" is not a function, so it cannot be a pipe.${advice(name, pipes)}`, place);
  }
}

/** An error that a template's own code threw, as one line. */
export function templateFailure(cause: unknown, place: Place): TemplateError {
  const [reason] = (cause instanceof Error ? cause.message : String(cause)).split("\n");
  return new TemplateError(`The template failed: ${reason.replace(/\.$/, "")}.`, place, { cause });
}

function advice(name: string, known: readonly string[]): string {
  const nearest = nearestName(name, known);
  if (nearest !== undefined) return ` Did you mean "${nearest}"?`;
  return known.length === 0 ? "" : ` Use one of: ${known.toSorted().join(", ")}.`;
}
