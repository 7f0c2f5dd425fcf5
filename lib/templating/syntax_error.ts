import { Script } from "node:vm";
import { TemplateSyntaxError } from "./template_errors.ts";
import type { TemplatePart } from "./template_parts.ts";

const UNFINISHED = "Unexpected end of input";

/**
 * Finds where a template's code goes wrong. The runtime gives no position for code that it builds,
 * so ever longer beginnings of the code are parsed, and none is run.
 */
export function locateSyntaxError(
  parts: readonly TemplatePart[],
  path: string,
  cause: SyntaxError,
): TemplateSyntaxError {
  const failure = (reason: string, line?: number): TemplateSyntaxError =>
    new TemplateSyntaxError(`The template has a syntax error: ${reason}.`, { path, line }, {
      cause,
    });

  const lines: { code: string; line: number }[] = [];
  for (const { kind, body, line } of parts) {
    if (kind === "code") {
      lines.push(...body.split("\n").map((code, index) => ({ code, line: line + index })));
    } else if (kind !== "comment") {
      const reason = kind === "text" ? undefined : parseFailure(`(${expressionOf(body)}\n)`);
      if (reason !== undefined) {
        return failure(`this tag must hold one expression (${reason})`, line);
      }
      lines.push({ code: ";0;", line });
    }
  }

  const reasons = lines.map((_, last) =>
    parseFailure(lines.slice(0, last + 1).map(({ code }) => code).join("\n"))
  );
  const reason = reasons.at(-1);
  if (reason === undefined) return failure(cause.message.split(" while compiling")[0]);
  if (reason === UNFINISHED) {
    const { line } = lines[reasons.lastIndexOf(undefined) + 1];
    return failure("a bracket that opens here is never closed", line);
  }
  return failure(reason, lines[reasons.findLastIndex((other) => other !== reason) + 1].line);
}

/** The inside of an output tag, without the semicolon that people put at its end. */
export function expressionOf(body: string): string {
  return body.replace(/;\s*$/, "");
}

function parseFailure(code: string): string | undefined {
  try {
    new Script(code);
    return undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return error.message;
    throw error;
  }
}
