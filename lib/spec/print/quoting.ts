import type { CodeStyle } from "../../workspace/project.ts";

const ESCAPES: Readonly<Record<string, string>> = {
  "\\": "\\\\",
  "\n": "\\n",
  "\r": "\\r",
  "\t": "\\t",
};

/** A string literal in the preferred quotes, or in the others when they need fewer escapes. */
export function quoted(text: string, preferred: CodeStyle["quote"]): string {
  const other = preferred === "'" ? '"' : "'";
  const quote = text.split(preferred).length > text.split(other).length ? other : preferred;
  const escaped = text.replace(/[\\'"\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/gu, (character) => {
    if (character === other || character === preferred) {
      return character === quote ? `\\${quote}` : character;
    }
    return ESCAPES[character] ?? character.split("").map(unicodeEscape).join("");
  });
  return quote + escaped + quote;
}

/** A template literal of texts and finished expressions. */
export function templateLiteral(parts: readonly (string | { readonly code: string })[]): string {
  const escaped = (text: string): string =>
    text.replace(
      /[\\`\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]|\$(?=\{)/gu,
      (character) =>
        ESCAPES[character] ??
          (/[`$]/.test(character)
            ? `\\${character}`
            : character.split("").map(unicodeEscape).join("")),
    );
  let [done, text] = ["", ""];
  // Texts that meet are escaped as one, since a `$` and a `{` may lie on either side.
  for (const part of parts) {
    if (typeof part === "string") text += part;
    else [done, text] = [`${done}${escaped(text)}\${${part.code}}`, ""];
  }
  return `\`${done}${escaped(text)}\``;
}

function unicodeEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Whether a name can follow a dot. Reserved words can. */
export function isIdentifierName(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name);
}

/** A key of an object literal. */
export function propertyKey(name: string, quote: CodeStyle["quote"]): string {
  // Only the computed form makes `__proto__` a property, and not the prototype.
  if (name === "__proto__") return `[${quoted(name, quote)}]`;
  return isIdentifierName(name) ? name : quoted(name, quote);
}

/** `cart-item$` as `CartItem`, for use inside a longer name. */
export function pascalCase(name: string): string {
  return name.split(/[^\p{ID_Continue}]|_/u)
    .map((word) => word.charAt(0).toUpperCase() + word.slice(1))
    .join("");
}
