const USUAL = [".spec", ".test"];
/** Extensions, and the kinds of test that a unit test must not pass for. */
const UNFIT = /[._-]([cm]?[jt]sx?|e2e|int|integration|cy|bench|stories|smoke)(?![a-z])/i;

/**
 * The suffixes that a runner with these globs or regular expressions might find, the usual ones
 * first. They are guesses, for the runner's own patterns to judge.
 */
export function specSuffixes(patterns: readonly string[]): string[] {
  const guesses = patterns.flatMap((pattern) => {
    const name = pattern.replaceAll("\\.", ".").split("/").at(-1) ?? "";
    const words = (name.replace(/\[(\w)\w\]/g, "$1").match(/[a-z]\w*/gi) ?? []).slice(0, 8);
    const pairs = words.flatMap((first, index) =>
      words.slice(index + 1).flatMap((second) => [`.${first}.${second}`, `.${first}-${second}`])
    );
    return [...words.flatMap((word) => [`.${word}`, `_${word}`, `-${word}`]), ...pairs];
  });
  return [...new Set([...USUAL, ...guesses.filter((suffix) => !UNFIT.test(suffix))])];
}
