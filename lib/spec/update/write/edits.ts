import ts from "typescript";
import type { CodeStyle } from "../../../workspace/project.ts";
import { type Doc, lines, toText } from "../../print/doc.ts";

/** Text that goes in at an offset. Only an edit of an argument list removes anything. */
export interface Edit {
  readonly at: number;
  readonly text: string;
  readonly removes: number;
}

type List = ts.ArrayLiteralExpression | ts.ObjectLiteralExpression | ts.NamedImports;

/** Collects edits to one version of a spec, laid out like the text around them. */
export class Edits {
  readonly #edits: Edit[] = [];
  readonly #text: string;

  constructor(readonly file: ts.SourceFile, readonly style: CodeStyle) {
    this.#text = file.text;
  }

  /** In the order of the text. Edits at one offset keep the order in which they were made. */
  all(): Edit[] {
    return [...this.#edits].sort((a, b) => a.at - b.at);
  }

  insert(at: number, text: string): void {
    this.replace(at, at, text);
  }

  replace(at: number, end: number, text: string): void {
    this.#edits.push({ at, text: text.replace(/\r?\n/g, this.style.lineEnd), removes: end - at });
  }

  /** Adds text before all code, below the comments that head the file. */
  first(text: string): void {
    const at = this.file.statements[0]?.getStart() ?? this.file.end;
    this.insert(at, (this.#lineStart(at) === at ? "" : "\n") + text);
  }

  /** Makes edits that come before the earlier ones at the same offset, as imports must. */
  ahead(make: () => void): void {
    const earlier = this.#edits.splice(0);
    make();
    this.#edits.push(...earlier);
  }

  /** The indentation of the line that an offset is on. */
  marginAt(offset: number): string {
    return /^[ \t]*/.exec(this.#text.slice(this.#lineStart(offset), offset))![0];
  }

  /** A doc for a line that has this margin. Its first line comes without it. */
  print(doc: Doc, margin: string): string {
    const lineWidth = this.style.lineWidth - margin.replaceAll("\t", "    ").length;
    return toText(doc, { ...this.style, lineWidth }).replace(/\n(?=.)/g, `\n${margin}`);
  }

  inline(at: number, doc: Doc): void {
    this.insert(at, this.print(doc, this.marginAt(at)));
  }

  /** Adds statements after one. `apart` leaves an empty line between them. */
  after(statement: ts.Node, docs: readonly Doc[], apart = false): void {
    if (docs.length === 0) return;
    const margin = this.marginAt(statement.getStart());
    const text = `${apart ? "\n" : ""}\n${margin}${this.print(lines(docs), margin)}`;
    // Without semicolons, the one that guards the next line is the end of this statement.
    const last = statement.getText().endsWith(";") ? statement.getLastToken()! : undefined;
    const own = last && /\n/.test(last.getFullText()) ? last.pos : statement.end;
    const end = this.#endOfLine(own);
    this.insert(end ?? own, end === undefined ? `${text}\n${margin}` : text);
  }

  /** Adds statements before one, and before the comments that belong to it. */
  before(statement: ts.Node, docs: readonly Doc[], apart = false): void {
    if (docs.length === 0) return;
    const comments = ts.getLeadingCommentRanges(this.#text, statement.pos) ?? [];
    const start = statement.pos > 0 && comments.length > 0 ? comments[0].pos : statement.getStart();
    const margin = this.marginAt(start);
    const guard = !this.style.semicolons && /^[([`]/.test(statement.getText()) ? ";" : "";
    this.insert(start, `${this.print(lines(docs), margin)}\n${apart ? "\n" : ""}${margin}${guard}`);
  }

  /** Adds statements at the end of a block or of the file. */
  append(block: ts.Block | ts.SourceFile, docs: readonly Doc[]): void {
    const last = block.statements.at(-1);
    if (last) return this.after(last, docs, true);
    if (ts.isSourceFile(block)) {
      const gap = this.#text.trim() === "" ? "" : "\n";
      return this.insert(block.end, `${gap}\n${this.print(lines(docs), "")}\n`);
    }
    this.#fill(block, lines(docs));
  }

  /** Adds items to a list in brackets, before the item at `index` or else at its end. */
  addItems(list: List, docs: readonly Doc[], index?: number): void {
    const items: ts.NodeArray<ts.Node> = "elements" in list ? list.elements : list.properties;
    const last = items.at(-1);
    if (!last) {
      const text = docs.map((doc) => this.print(doc, "")).join(", ");
      const column = list.end - this.#lineStart(list.end);
      if (text.includes("\n") || column + text.length > this.style.lineWidth) {
        return this.#fill(list, lines(docs.map((doc) => [doc, ","])));
      }
      return this.insert(
        list.getStart() + 1,
        ts.isArrayLiteralExpression(list) ? text : ` ${text} `,
      );
    }
    const isAtEnd = (index ?? items.length) >= items.length;
    if (!isAtEnd || !this.#breakUp(list, items, docs)) {
      this.addAmong(items, docs, index ?? items.length);
    }
  }

  /** The same for a list that has items, such as the arguments of a call. */
  addAmong(items: ts.NodeArray<ts.Node>, docs: readonly Doc[], index: number): void {
    const neighbour = items[Math.min(index, items.length - 1)];
    const margin = this.marginAt(neighbour.getStart());
    const isBroken = this.#lineStart(neighbour.getStart()) + margin.length === neighbour.getStart();
    const gap = isBroken ? `\n${margin}` : " ";
    const text = docs.map((doc) => this.print(doc, margin)).join(`,${gap}`);
    if (index < items.length) {
      const [comment] = ts.getLeadingCommentRanges(this.#text, neighbour.pos) ?? [];
      return this.insert(comment?.pos ?? neighbour.getStart(), `${text},${gap}`);
    }
    const end = items.hasTrailingComma ? items.end : neighbour.end;
    if (!items.hasTrailingComma) this.insert(end, ",");
    const at = isBroken ? this.#endOfLine(end) ?? end : end;
    this.insert(at, gap + text + (items.hasTrailingComma ? "," : ""));
  }

  /** Gives each item of a one-line list its own line, if the new ones would not fit. */
  #breakUp(list: List, items: ts.NodeArray<ts.Node>, docs: readonly Doc[]): boolean {
    const start = list.getStart();
    const outer = this.marginAt(start);
    const margin = outer + this.style.indent;
    const texts = docs.map((doc) => this.print(doc, margin));
    const width = this.#text.slice(this.#lineStart(start)).search(/\r?\n|$/) +
      texts.join(", ").length + 2;
    const fits = width <= this.style.lineWidth && !texts.join().includes("\n");
    // The space that is there already serves as the last of the indentation.
    const gaps = [...items.map((item) => [item.pos, item.getStart()]), [items.end, list.end - 1]];
    const isPlain = gaps.every(([from, to]) => /^ ?$/.test(this.#text.slice(from, to)));
    if (
      fits || !isPlain || !margin.endsWith(" ") || items.hasTrailingComma ||
      list.getText().includes("\n") || ts.isNamedImports(list)
    ) return false;
    gaps.forEach(([from, to], index) => {
      this.insert(from, `${index === items.length ? "," : ""}\n${margin.slice(to - from)}`);
    });
    this.insert(list.end - 1, `${texts.join(`,\n${margin}`)},\n${outer}`);
    return true;
  }

  /** Puts lines into brackets that hold nothing, or only comments. */
  #fill(brackets: ts.Node, doc: Doc): void {
    const outer = this.marginAt(brackets.getStart());
    const margin = outer + this.style.indent;
    const inside = this.#text.slice(brackets.getStart(), brackets.end - 1);
    const closing = /\n\s*$/.test(inside) ? "" : `\n${outer}`;
    const end = brackets.getStart() + inside.trimEnd().length;
    this.insert(this.#endOfLine(end) ?? end, `\n${margin}${this.print(doc, margin)}${closing}`);
  }

  #lineStart(offset: number): number {
    return offset === 0 ? 0 : this.#text.lastIndexOf("\n", offset - 1) + 1;
  }

  /** The end of the line, if only comments follow an offset on it. */
  #endOfLine(offset: number): number | undefined {
    const rest = /(?:[ \t]|\/\*(?:(?!\*\/)[^])*\*\/)*(?:\/\/.*)?(?=[\r\n]|$)/y;
    rest.lastIndex = offset;
    return rest.test(this.#text) ? rest.lastIndex : undefined;
  }
}

/** Where an offset of a text is after edits to it. */
export function offsetAfter(offset: number, edits: readonly Edit[]): number {
  return edits.filter(({ at }) => at <= offset)
    .reduce(
      (moved, { at, text, removes }) => moved + text.length - Math.min(removes, offset - at),
      offset,
    );
}

/** Where an offset of an edited text was before. Within new text, that is where the text went in. */
export function offsetBefore(offset: number, edits: readonly Edit[]): number {
  let shift = 0;
  for (const { at, text, removes } of edits) {
    if (at + shift < offset) shift += Math.min(text.length, offset - at - shift) - removes;
  }
  return offset - shift;
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let done = 0;
  for (const { at, text: added, removes } of edits) {
    result += text.slice(done, Math.max(at, done)) + added;
    done = Math.max(done, at + removes);
  }
  return result + text.slice(done);
}
