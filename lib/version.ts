/** SCuri's version. A test keeps it equal to the one in `deno.json`. */
export const VERSION = "2.0.0";

/** Compares two versions by their major and minor numbers. */
export function isBefore(version: string, oldest: string): boolean {
  const [found, needed] = [version, oldest].map((text) => text.split(".").map(Number));
  return (found[0] - needed[0] || found[1] - needed[1]) < 0;
}
