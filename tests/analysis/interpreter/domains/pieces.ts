import fc from "fast-check";

export type Text = fc.Arbitrary<string>;

/** Code with a generated part in each gap. */
export function code(strings: TemplateStringsArray, ...parts: fc.Arbitrary<unknown>[]): Text {
  return fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));
}

export function any(...choices: (string | Text)[]): Text {
  return fc.oneof(...choices.map((each) => typeof each === "string" ? fc.constant(each) : each));
}

/** `rare` one time in `odds`. */
export function mostly(usual: Text, rare: Text, odds = 12): Text {
  return fc.oneof({ arbitrary: usual, weight: odds - 1 }, { arbitrary: rare, weight: 1 });
}

export function lines(line: Text, minLength: number, maxLength: number): Text {
  return fc.array(line, { minLength, maxLength, size: "max" }).map((all) => all.join("\n"));
}

/** A statement that now and then sits behind a condition that the interpreter does not know. */
export function perhaps(statement: Text, odds = 14): Text {
  return mostly(statement, code`if (${any("yes", "no")}) {\n${statement}\n}`, odds);
}

/** Gives each `log(#, …)` a channel of its own. */
export function numbered(program: Text): Text {
  return program.map((text) => {
    let count = 0;
    return text.replaceAll("log(#", () => `log("c${count++}"`);
  });
}

/** The names in a list, as a domain imports them. */
export const names = (list: string): string[] => list.trim().split(/\s+/);
