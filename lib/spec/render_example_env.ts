import type { ExampleEnvironment } from "../workspace/example_environment.ts";
import type { CodeStyle } from "../workspace/project.ts";
import { block, lines, object, terminated, toText } from "./print/doc.ts";
import { propertyKey, quoted } from "./print/quoting.ts";

/** A module that gives each unset environment variable its example value. */
export function renderExampleEnv(
  { fileName, variables }: ExampleEnvironment,
  style: CodeStyle,
): string {
  const entries = variables.map((
    [name, value],
  ) => [propertyKey(name, style.quote), ": ", quoted(value, style.quote)]);
  const text = toText(
    lines([
      `// Specs import this first when their subject checks the environment as it loads.`,
      `// The values come from ${fileName}.`,
      terminated(["const example = ", object(entries)], style),
      "",
      block("for (const [name, value] of Object.entries(example))", [
        terminated(["process.env[name] ??= value"], style),
      ]),
      "",
      terminated(["export {}"], style),
    ]),
    style,
    0,
  );
  return `${text}\n`.replaceAll("\n", style.lineEnd);
}
