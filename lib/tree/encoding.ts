import { Buffer, isUtf8 } from "node:buffer";

/** A file's text, in a form that can be edited and turned back into the same bytes. */
export interface EditableText {
  /** Has the offsets of `decodeText`, with a stand-in for each byte that is not UTF-8. */
  readonly text: string;
  /** An edited text as `decodeText` would give it. */
  show(edited: string): string;
  /** An edited text in the file's encoding, after its BOM. */
  encode(edited: string): Uint8Array;
}

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

// A byte that is not UTF-8 is held as a lone surrogate, which no valid UTF-8 decodes to.
const STAND_IN_BASE = 0xdc00;
const STAND_IN = /([\udc80-\udcff])/gu;
const SEQUENCE_OR_STRAY_BYTE = new RegExp(
  [
    "[\xc2-\xdf][\x80-\xbf]",
    "(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]",
    "(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}",
    "[\x80-\xff]",
  ].join("|"),
  "g",
);
// Bytes 0x80 to 0x9F. Some releases of Node decode this encoding as Latin-1, so we cannot ask it.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/**
 * The text of a file, without its BOM: UTF-16 if the BOM says so, else UTF-8, in which any stray
 * byte is read as Windows-1252.
 */
export function decodeText(bytes: Uint8Array): string {
  const { text, show } = editableText(bytes);
  return show(text);
}

/** Decodes a file so that whatever an edit leaves alone is written back byte for byte. */
export function editableText(bytes: Uint8Array): EditableText {
  if (isUtf16(bytes)) return editableUtf16(bytes);
  const bom = bytes.subarray(
    0,
    bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0,
  );
  const body = bytes.subarray(bom.length);
  const text = validUtf8(body);
  if (text === undefined) return editableMixed(bom, body);
  return { text, show: (edited) => edited, encode: (edited) => concat([bom, toBytes(edited)]) };
}

/** Whether the bytes are something other than text in an encoding that `decodeText` reads. */
export function isBinary(bytes: Uint8Array): boolean {
  if (isUtf16(bytes)) return bytes.length % 2 === 1 || decodeText(bytes).includes("\0");
  if (Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).includes(0)) return true;
  const isControl = (byte: number): boolean => byte < 9 || (byte > 13 && byte < 32);
  return !isUtf8(bytes) && bytes.some(isControl);
}

/** Whether a file starts as UTF-16 without a BOM does: every other byte is zero. */
export function isUnmarkedUtf16([a, b, c, d]: Uint8Array): boolean {
  return d !== undefined && (a === 0) === (c === 0) && (b === 0) === (d === 0) &&
    (a === 0) !== (b === 0);
}

/** A string as UTF-8, or a copy of bytes. */
export function toBytes(content: string | Uint8Array): Uint8Array {
  return typeof content === "string" ? new TextEncoder().encode(content) : new Uint8Array(content);
}

/** Whether two files hold the same bytes, or are both missing. */
export function sameBytes(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && Buffer.compare(a, b) === 0);
}

function isUtf16([first, second]: Uint8Array): boolean {
  return (first === 0xff && second === 0xfe) || (first === 0xfe && second === 0xff);
}

function validUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    throw error;
  }
}

function editableUtf16(bytes: Uint8Array): EditableText {
  const end = bytes.length - (bytes.length % 2);
  const reorder = (units: Buffer): Buffer => bytes[0] === 0xfe ? units.swap16() : units;
  return {
    text: reorder(Buffer.from(bytes.subarray(2, end))).toString("utf16le"),
    show: (edited) => edited,
    encode: (edited) =>
      concat([bytes.subarray(0, 2), reorder(Buffer.from(edited, "utf16le")), bytes.subarray(end)]),
  };
}

// New text goes in as UTF-8 even here, because that is how compilers will read the file.
function editableMixed(bom: Uint8Array, body: Uint8Array): EditableText {
  const byteOf = (standIn: string): number => standIn.charCodeAt(0) - STAND_IN_BASE;
  const characterOf = (standIn: string): string =>
    WINDOWS_1252[byteOf(standIn) - 0x80] ?? String.fromCharCode(byteOf(standIn));
  const decode = (found: string): string =>
    found.length > 1
      ? Buffer.from(found, "latin1").toString("utf8")
      : String.fromCharCode(STAND_IN_BASE + found.charCodeAt(0));
  const encodePiece = (piece: string, index: number): Uint8Array =>
    index % 2 === 1 ? Uint8Array.of(byteOf(piece)) : toBytes(piece);
  return {
    text: Buffer.from(body).toString("latin1").replace(SEQUENCE_OR_STRAY_BYTE, decode),
    show: (edited) => edited.replace(STAND_IN, characterOf),
    encode: (edited) => concat([bom, ...edited.split(STAND_IN).map(encodePiece)]),
  };
}

function concat(pieces: readonly Uint8Array[]): Uint8Array {
  return new Uint8Array(Buffer.concat(pieces));
}
