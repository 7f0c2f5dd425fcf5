import type { Code } from "../../plan/code.ts";
import { block, object } from "./doc.ts";
import type { Printer } from "./printer.ts";
import type { Scope } from "./spec_scope.ts";

/** The name of a function such as `anArticle(changes)`, which the spec then declares. */
export function sampleFactory(
  printer: Printer,
  { type, defaults }: Code & { readonly kind: "factory" },
  scope: Scope,
): string {
  const text = printer.type([type]);
  const noun = text.replace(/^I(?=[A-Z][a-z])/, "").replace(/^./, (first) => first.toUpperCase());
  return printer.declare(
    `${/^([AEIO]|U(?![a-z][aeiou]|rl))/.test(noun) ? "an" : "a"}${noun}`,
    (name) => {
      const entries = defaults.map(([key, value]) =>
        printer.entry(key, printer.code(value, scope))
      );
      return block(`function ${name}(changes: Partial<${text}> = {}): ${text}`, [
        printer.line("return ", object([...entries, "...changes"], true)),
      ]);
    },
    text,
  );
}
