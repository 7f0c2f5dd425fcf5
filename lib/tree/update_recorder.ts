import MagicString from "magic-string";
import { type EditableText, editableText } from "./encoding.ts";

/**
 * Edits to one file, each addressed by an offset in the text that `readText` gave when the update
 * began. The file keeps its encoding, its BOM and every byte that is not removed.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { memoryTree } from "@scuri/cli";
 *
 * const tree = memoryTree({ "/a.ts": "let a;" });
 * const recorder = tree.beginUpdate("/a.ts").remove(0, 3).insertLeft(0, "const");
 * tree.commitUpdate(recorder.insertRight(5, " = 1"));
 * strictEqual(tree.readText("/a.ts"), "const a = 1;");
 * ```
 */
export class UpdateRecorder {
  /** The file being edited. */
  readonly path: string;
  /** Its bytes when the update began. */
  readonly original: Uint8Array;
  readonly #source: EditableText;
  readonly #edits: MagicString;

  constructor(path: string, original: Uint8Array) {
    this.path = path;
    this.original = original;
    this.#source = editableText(original);
    this.#edits = new MagicString(this.#source.text);
  }

  /** Inserts text that belongs with what ends at `index`, after earlier such insertions. */
  insertLeft(index: number, text: string): this {
    this.#edits.appendLeft(this.#checked(index), text);
    return this;
  }

  /** Inserts text that belongs with what starts at `index`, after earlier such insertions. */
  insertRight(index: number, text: string): this {
    this.#edits.appendRight(this.#checked(index), text);
    return this;
  }

  /** Removes original text, and what has been inserted inside it. Insertions at its ends stay. */
  remove(index: number, length: number): this {
    if (length < 0) throw new RangeError(`Cannot remove ${length} characters of ${this.path}.`);
    this.#edits.remove(this.#checked(index), this.#checked(index + length));
    return this;
  }

  /** The edited text. */
  toString(): string {
    return this.#source.show(this.#edits.toString());
  }

  /** The edited file. */
  toBytes(): Uint8Array {
    return this.#source.encode(this.#edits.toString());
  }

  #checked(index: number): number {
    const { text } = this.#source;
    if (!Number.isInteger(index) || index < 0 || index > text.length) {
      throw new RangeError(`Offset ${index} is outside ${this.path} (0 to ${text.length}).`);
    }
    if ((text.codePointAt(index - 1) ?? 0) > 0xffff) {
      throw new RangeError(`Offset ${index} is in the middle of a character of ${this.path}.`);
    }
    return index;
  }
}
