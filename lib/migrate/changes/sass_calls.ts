import type { Span } from "../findings.ts";
import type { ListItem } from "../removal.ts";

export interface SassCall {
  /** Without its namespace. */
  readonly callee: string;
  readonly args: readonly Argument[];
}

interface Argument extends ListItem {
  /** With its `$`. A positional argument has none. */
  readonly name?: string;
}

interface Token extends Span {
  readonly text: string;
}

const TOKEN = new RegExp(
  [
    String.raw`(?<skip>\s+|//.*|/\*[^]*?\*/)`,
    // An address without quotes may hold `//`.
    String.raw`url\(\s*[^\s"'()$]*\s*\)`,
    String.raw`[$@]?(?:[\p{L}\p{N}_-]|\\.)+`,
    String.raw`#\{|[^]`,
  ].join("|"),
  "iuy",
);
const IN_STRING = /\\[^]|#\{|[^]/y;
const OPENERS = ["(", "[", "{", "#{"];
const CLOSERS = [")", "]", "}"];

/** The calls in one statement, nested ones too. PostCSS leaves a statement's value as text. */
export function callsIn(text: string, span: Span): SassCall[] {
  const tokens = tokenize(text, span);
  return tokens.flatMap((token, index) => {
    const [before, name] = [tokens[index - 2]?.text, tokens[index - 1]];
    if (token.text !== "(" || name === undefined || /^[$@]/.test(name.text)) return [];
    if (before === "@mixin" || before === "@function") return [];
    const isIncluded = (before === "." ? tokens[index - 4]?.text : before) === "@include";
    return name.end === token.start || isIncluded
      ? [{ callee: name.text, args: argumentsAt(tokens, index + 1) }]
      : [];
  });
}

function argumentsAt(tokens: readonly Token[], first: number): Argument[] {
  const args: Argument[] = [];
  for (let index = first, depth = 0; index < tokens.length && depth >= 0; index++) {
    const { text, start } = tokens[index];
    if (OPENERS.includes(text)) depth++;
    else if (CLOSERS.includes(text)) depth--;
    if (depth > 0 || (depth === 0 && text !== ",")) continue;
    if (index > first) {
      const head = tokens[first];
      args.push({
        start: head.start,
        end: tokens[index - 1].end,
        comma: text === "," ? start : undefined,
        name: head.text.startsWith("$") && tokens[first + 1].text === ":" ? head.text : undefined,
      });
    }
    first = index + 1;
  }
  return args;
}

/** Leaves out space, comments and the text of strings, but not what a string interpolates. */
function tokenize(text: string, { start, end }: Span): Token[] {
  const tokens: Token[] = [];
  const open: string[] = [];
  for (let offset = start; offset < end;) {
    const quote = open.at(-1) === "#{" ? undefined : open.at(-1);
    const pattern = quote === undefined ? TOKEN : IN_STRING;
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    if (match === null) break;
    const token = { text: match[0], start: offset, end: offset += match[0].length };
    if (token.text === (quote ?? "}")) open.pop();
    else if (token.text === "#{" || (!quote && /^["']$/.test(token.text))) open.push(token.text);
    else if (quote !== undefined || match.groups?.skip !== undefined) continue;
    tokens.push(token);
  }
  return tokens;
}
