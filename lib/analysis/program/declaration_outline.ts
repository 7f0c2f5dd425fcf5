/** A stretch of a declaration file. Pieces follow each other without gaps. */
export interface Piece {
  readonly start: number;
  readonly end: number;
  /** For declarations that can wait: the shortest statement that declares the same name. */
  readonly stub?: string;
}

interface Statement {
  readonly start: number;
  readonly end: number;
  readonly name?: string;
  readonly stub?: string;
  /** Whether only a line break ends it. */
  readonly isOpen: boolean;
  readonly startsLine: boolean;
}

const TRIVIA = /(?:\s+|\/\/.*|\/\*[^*]*\*+(?:[^/*][^*]*\*+)*\/)*/y;
const HEAD =
  /(export\s+)?(default\s+)?(?:declare\s+)?(?:abstract\s+|const\s+(?=enum\s))?(interface|class|function|type|const|let|var|enum|namespace|module|global)(?![\w$])\s*([\w$\xaa-\u1fff]*)(?=[\s<(:;={."']|(?<=\s))/y;
const OUTER = /\/[*/]|=>|['"`{}([;<>,]|\n(?=[ \t]*[\p{ID_Start}_$@])|$/gu;
const IN_BRACES = /\/[*/]|['"`{}]/g;
const IN_PARENTHESES = /\/[*/]|['"`()]/g;
const IN_BRACKETS = /\/[*/]|['"`[\]]/g;
const WORD = /[ \t]*[\p{ID_Start}_$@]/uy;
/** A line break before a word, a comment that stands for one, or the end of a block or the file. */
const MAY_END = new Set(["\n", "/*", "}", ""]);
/** What cannot end a statement, and what cannot start one. */
const WANTS_MORE =
  /(?:=>|[=|&?:,.*<-]|(?<![\w$.])(?:abstract|as|asserts|assert|const|declare|default|export|extends|from|import|infer|is|keyof|let|new|readonly|type|typeof|unique|var|with))$/;
const GOES_ON = /\s*(?:as|assert|extends|from|is|with)(?![\w$])/y;
/** What a source that holds no code is made of. */
const ONLY_TYPES = /(?:import\s|export\s+(?:type\s*)?[{*]|(?:export\s+)?(?:type|interface)\s)/y;
const QUOTED = /'(?:[^'\\\n]|\\[^])*'|"(?:[^"\\\n]|\\[^])*"/y;
const IN_TEMPLATE = /\\[^]|`|\$\{/g;

const STUB_ENDS: Readonly<Record<string, string>> = {
  interface: "{}",
  class: "{}",
  function: "();",
  type: "=_;",
  const: ";",
  let: ";",
  var: ";",
};

/** Thrown where only the real parser can tell where a statement ends. */
class Unclear extends Error {}

/**
 * Cuts a declaration file into the declarations that can be parsed later and the text between
 * them, by matching brackets. Nothing, for a file that is not written plainly enough for that.
 * Brackets cannot be matched in code, so a source must hold only types.
 */
export function outlineDeclarations(text: string, isSource: boolean): Piece[] | undefined {
  const statements: Statement[] = [];
  try {
    if (readBlock(text, 0, statements, isSource) < text.length) return undefined;
  } catch (error) {
    if (error instanceof Unclear) return undefined;
    throw error;
  }
  const needed = namesNeededNow(statements);
  const pieces: Piece[] = [];
  let done = 0;
  for (const { start, end, name, stub } of statements) {
    if (stub === undefined || needed.has(name)) continue;
    if (start > done) pieces.push({ start: done, end: start });
    // Overloads share a stub.
    const first = pieces.at(-1)?.stub === stub ? pieces.pop()!.start : start;
    pieces.push({ start: first, end, stub });
    done = end;
  }
  return [...pieces, { start: done, end: text.length }];
}

/** The declarations of one name merge, so they wait together or not at all. */
function namesNeededNow(statements: readonly Statement[]): Set<string | undefined> {
  const needed = new Set<string | undefined>();
  const exported = new Map<string | undefined, boolean>();
  const open = new Set<string | undefined>();
  for (const { name, stub, isOpen, startsLine } of statements) {
    // They are parsed end to end, where nothing would part these two.
    if (open.has(name) && !startsLine) needed.add(name);
    if (isOpen) open.add(name);
    const exports = stub?.startsWith("export ");
    if (exports === undefined || exported.get(name) === !exports) needed.add(name);
    else exported.set(name, exports);
  }
  return needed;
}

/** Reads statements up to a closing brace or the end of the text, and gives that offset. */
function readBlock(text: string, from: number, statements: Statement[], isSource = false): number {
  for (let start = from;;) {
    const first = after(TRIVIA, text, start);
    if (first === text.length || text[first] === "}") return first;
    if (isSource && !match(ONLY_TYPES, text, first)) unclear();
    start = readStatement(text, start, first, statements);
  }
}

function readStatement(text: string, start: number, first: number, into: Statement[]): number {
  const [head = "", exported, isDefault, kind = "", name] = match(HEAD, text, first) ?? [];
  const isScope = kind === "namespace" || kind === "module" || kind === "global";
  const endsAtBrace = isScope || kind === "interface" || kind === "class" || kind === "enum";
  // The comments before a file's first statement may hold `/// <reference>` lines.
  let canWait = start > 0 && !!name && !isDefault && kind in STUB_ENDS;
  let angles = 0;
  let end = first + head.trimEnd().length;
  let isOpen = false;
  // Comments may lie between the last token, which stops at `end`, and `read`.
  for (let read = end, closed = false; !closed;) {
    const { 0: token, index } = match(OUTER, text, read) ?? unclear();
    const plain = text.slice(read, index).trimEnd().length;
    if (plain > 0) end = read + plain;
    read = index + token.length;
    if (token === "/*" || token === "//") {
      read = skipText(text, token, index);
      if (!match(WORD, text, read) || !text.slice(end, read).includes("\n")) continue;
    }
    if (MAY_END.has(token)) {
      const isWhole = angles === 0 && !endsAtBrace &&
        !WANTS_MORE.test(text.slice(Math.max(first, end - 10), end));
      const mustEnd = token === "}" || token === "";
      if (isScope || (mustEnd && !isWhole)) unclear();
      closed = isOpen = isWhole && (mustEnd || !match(GOES_ON, text, read));
      continue;
    }
    if (token === ";") closed = true;
    else if (token === "<") angles++;
    else if (token === ">") angles--;
    else if (token === ",") canWait &&= angles > 0 || endsAtBrace;
    else if (token === "(") read = skipNested(IN_PARENTHESES, text, read);
    else if (token === "[") read = skipNested(IN_BRACKETS, text, read);
    else if (token === "{") {
      read = isScope ? readBlock(text, read, into) + 1 : skipNested(IN_BRACES, text, read);
      closed = endsAtBrace && angles === 0;
    } else if (token !== "=>") read = skipText(text, token, index);
    end = read;
  }
  if (end > text.length) unclear();
  // The program has to see an `import("…")` type, to load its file.
  canWait &&= !/\bimport\s*\(/.test(text.slice(first, end));
  const stub = canWait
    ? `${exported ? "export " : ""}${kind} ${name}${STUB_ENDS[kind]}`
    : undefined;
  const startsLine = text.slice(start, first).includes("\n");
  into.push({ start, end, name, stub, isOpen, startsLine });
  return end;
}

/** The offset after the bracket that closes the one before `from`. */
function skipNested(tokens: RegExp, text: string, from: number): number {
  let end = from;
  for (let depth = 1; depth > 0;) {
    const { 0: token, index } = match(tokens, text, end) ?? unclear();
    end = index + 1;
    if (token === "{" || token === "(" || token === "[") depth++;
    else if (token === "}" || token === ")" || token === "]") depth--;
    else end = skipText(text, token, index);
  }
  return end;
}

/** The offset after the comment, string or template that `opener` starts at `index`. */
function skipText(text: string, opener: string, index: number): number {
  if (opener === "/*") return (text.indexOf("*/", index + 2) + 1 || unclear()) + 1;
  if (opener === "//") return after(/.*/y, text, index);
  if (opener !== "`") return after(QUOTED, text, index);
  for (let end = index + 1;;) {
    const found = match(IN_TEMPLATE, text, end) ?? unclear();
    end = found.index + found[0].length;
    if (found[0] === "`") return end;
    if (found[0] === "${") end = skipNested(IN_BRACES, text, end);
  }
}

function match(pattern: RegExp, text: string, from: number): RegExpExecArray | null {
  pattern.lastIndex = from;
  return pattern.exec(text);
}

function after(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : unclear();
}

function unclear(): never {
  throw new Unclear();
}
