import { createHash } from "node:crypto";

const DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

/** A hash of some words, in letters and digits. Specs store these, so it must never change. */
export function digest(words: readonly string[], length: number): string {
  const bytes = createHash("sha1").update(words.join("\0")).digest();
  return Array.from(bytes.subarray(0, length), (byte) => DIGITS[byte % DIGITS.length]).join("");
}
