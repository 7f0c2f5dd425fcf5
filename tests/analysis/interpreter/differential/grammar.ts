import fc from "fast-check";

/**
 * The ways to write each kind of phrase, where `‹name›` stands for a phrase of another kind. A way
 * that is listed twice is twice as likely. The first way of each kind must lead to an end.
 */
export type Grammar = Readonly<Record<string, readonly string[]>>;

/** Texts that a grammar makes of `start`. Each `§` becomes a number of its own, to tell events apart. */
export function phrases(grammar: Grammar, start: string, maxDepth = 6): fc.Arbitrary<string> {
  return fc.infiniteStream(fc.nat()).map((choices) => {
    const expand = (text: string, depth: number): string =>
      text.replace(/‹(\w+)›/g, (_, name) => {
        const ways = grammar[name];
        const plain = ways.filter((way, at) => at === 0 || !way.includes("‹"));
        // The deeper a phrase lies, the likelier it is to be a plain one.
        const open = choices.next().value % maxDepth >= depth - 1 ? ways : plain;
        return expand(open[choices.next().value % open.length], depth + 1);
      });
    let count = 0;
    return expand(start, 0).replaceAll("§", () => `${count++}`);
  });
}

/** Lines of a program, each a phrase of one kind. */
export const lines = (name: string, count: number) => `‹${name}›\n`.repeat(count);
