import { UsageError } from "../errors.ts";
import { isAbsolute, normalize } from "../tree/path.ts";
import {
  InvalidPipeError,
  OptionIsNotDefinedError,
  TemplateError,
  templateFailure,
  UnknownPipeError,
} from "./template_errors.ts";

/** How the placeholders of a path template are written. */
export interface PathTemplateOptions {
  /** Opens a placeholder. The default is `__`. */
  readonly interpolationStart?: string;
  /** Closes a placeholder. The default is `__`. */
  readonly interpolationEnd?: string;
  /** Comes before each pipe. The default is `@`. */
  readonly pipeSeparator?: string;
  /** Whether to drop empty folders and tidy slashes and dots. The default is true. */
  readonly normalize?: boolean;
  /** The path that errors name. The default is the template itself. */
  readonly templatePath?: string;
}

/** A `__variable@pipe__` in a path template, from `start` up to `end`. */
export interface Placeholder {
  readonly start: number;
  readonly end: number;
  readonly variable: string;
  readonly pipes: readonly string[];
}

/**
 * Fills in each `__variable__` and `__variable@pipe@pipe__` of a path. A folder whose name comes out
 * empty is dropped. Values are never expanded again.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { renderPath } from "./path_template.ts";
 *
 * const data = { folder: "", name: "Cart", lower: (text: string) => text.toLowerCase() };
 * strictEqual(renderPath("src/__folder__/__name@lower__.ts", data), "src/cart.ts");
 * ```
 */
export function renderPath(
  template: string,
  data: Readonly<Record<string, unknown>>,
  options: PathTemplateOptions = {},
): string {
  const path = options.templatePath ?? template;
  let rendered = "";
  let position = 0;
  for (const placeholder of findPlaceholders(template, options)) {
    rendered += template.slice(position, placeholder.start) +
      fill(placeholder, data, template, path);
    position = placeholder.end;
  }
  rendered += template.slice(position);
  if (options.normalize === false || rendered === "") return rendered;
  // An empty first folder must not make a relative path absolute, nor `//` a network path.
  const lead = isAbsolute(template) ? /^[\\/]*/.exec(template)?.[0] ?? "" : "";
  return normalize(lead + rendered.replace(/^[\\/]+/, ""));
}

/** The placeholders of a path template, in order. None spans two folders. */
export function findPlaceholders(
  template: string,
  options: PathTemplateOptions = {},
): Placeholder[] {
  const { interpolationStart: open = "__", interpolationEnd: close = "__" } = options;
  const { pipeSeparator = "@" } = options;
  if (open === "" || close === "") throw new UsageError("A path delimiter cannot be empty.");
  const placeholders: Placeholder[] = [];
  for (let start = template.indexOf(open); start >= 0;) {
    const closing = template.indexOf(close, start + open.length + 1);
    if (closing < 0) break;
    const inside = template.slice(start + open.length, closing);
    if (/[\\/]/.test(inside)) {
      start = template.indexOf(open, start + open.length);
      continue;
    }
    const [variable, ...pipes] = pipeSeparator === "" ? [inside] : inside.split(pipeSeparator);
    const end = closing + close.length;
    placeholders.push({ start, end, variable, pipes: pipes.filter((pipe) => pipe !== "") });
    start = template.indexOf(open, end);
  }
  return placeholders;
}

function fill(
  { variable, pipes }: Placeholder,
  data: Readonly<Record<string, unknown>>,
  template: string,
  path: string,
): string {
  const get = (name: string): unknown => Object.hasOwn(data, name) ? data[name] : undefined;
  const names = (type: (value: unknown) => boolean): string[] =>
    Object.keys(data).filter((name) => type(data[name]));
  const call = (callee: unknown, argument: string): unknown => {
    try {
      return typeof callee === "function" ? callee.call(data, argument) : callee;
    } catch (error) {
      throw error instanceof TemplateError ? error : templateFailure(error, { path });
    }
  };

  const value = call(get(variable), template);
  if (value === undefined) {
    const variables = names((value) => value !== undefined && typeof value !== "function");
    throw new OptionIsNotDefinedError(variable, variables, { path });
  }
  return pipes.reduce((text, pipe) => {
    if (typeof get(pipe) === "function") return String(call(get(pipe), text));
    const Failure = Object.hasOwn(data, pipe) ? InvalidPipeError : UnknownPipeError;
    throw new Failure(pipe, names((value) => typeof value === "function"), { path });
  }, String(value));
}
