import { createHash } from "node:crypto";

/** Which of its four helpers `scuri:autospy` wrote. */
export interface Flavour {
  readonly runner: "jasmine" | "jest";
  readonly legacy: boolean;
}

/** The fingerprints of the helpers of 1.0.1 to 1.0.2, of 1.0.3 to 1.2.0, and of 1.3 to 1.4.0. */
const KNOWN: readonly (Flavour & { readonly fingerprints: readonly string[] })[] = [
  {
    runner: "jasmine",
    legacy: false,
    fingerprints: ["2a500aa420da5ba5", "7a39bacc55fd18ab", "f02e773e82706ef1"],
  },
  {
    runner: "jasmine",
    legacy: true,
    fingerprints: ["e99cd5c5bd8d642b", "6b8c90b94ec7c438", "5c8ac01afd9a130c"],
  },
  {
    runner: "jest",
    legacy: false,
    fingerprints: ["2d43353e0ed809ea", "61315223f3f91a15", "43aa010faa39bec2"],
  },
  {
    runner: "jest",
    legacy: true,
    fingerprints: ["10f464f65315903a", "5c40d1bb8a604c7b", "3dfc4d02770d0b10"],
  },
];

/** The flavour of a helper as 1.x wrote it, or undefined when a person has changed it. */
export function flavourOf(text: string): Flavour | undefined {
  const print = fingerprint(text);
  const known = KNOWN.find(({ fingerprints }) => fingerprints.includes(print));
  return known && { runner: known.runner, legacy: known.legacy };
}

/**
 * Hashes the tokens but for those that a formatter adds, drops or swaps. The words of comments
 * count, because replacing the file would lose them.
 */
export function fingerprint(text: string): string {
  const tokens = text.match(/[\p{L}\p{N}_$]+|[^\s;,()*'"]/gu) ?? [];
  return createHash("sha256").update(tokens.join(" ")).digest("hex").slice(0, 16);
}
