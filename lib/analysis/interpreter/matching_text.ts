const ESCAPES: Readonly<Record<string, string>> = {
  d: "1",
  w: "a",
  s: " ",
  D: "a",
  W: "-",
  S: "a",
  b: "",
  B: "",
};

/** One step of a pattern: an escape, a class, a group's start or end, a quantifier or a character. */
const TOKEN =
  /\\.|\[(?:\\.|[^\]\\])*\]|\((?:\?(?:[:=!]|<[=!]|<\w+>))?|\{\d+,?\d*\}\??|[*+?]\??|./gs;

const MAX_REPEATS = 64;

/** A short string that a pattern matches, made from `name` if it can be. Nothing, if none is found. */
export function matchingText(pattern: RegExp, name: string): string | undefined {
  const tokens = pattern.source.match(TOKEN) ?? [];
  const text = sequence(tokens);
  const matches = (each: string): boolean => new RegExp(pattern).test(each);
  const joint = !name || !/^[a-z]/i.test(text) ? "" : text.includes("/") ? "/" : " ";
  const found = [name + joint + text, name + text, text + name, text].find(matches);
  if (!name || found === undefined) return found;
  // Groups that capture the same digits, or nothing, could be mistaken for each other.
  let count = 0;
  const counted = found.replace(/1/g, () => `${count++ % 9 + 1}`);
  const last = /\(\.\*\)\$?$/.test(pattern.source) ? name : "";
  return [counted + last, counted, found].find(matches);
}

/** Consumes tokens up to the end of a group, and gives the shortest text of its first alternative. */
function sequence(tokens: string[]): string {
  const parts: string[] = [];
  let first: string | undefined;
  for (let token = tokens.shift(); token !== undefined && token !== ")"; token = tokens.shift()) {
    const count = /^(?:\{(\d+)|[*+?])/.exec(token);
    if (token === "|") first ??= parts.join("");
    else if (count) {
      parts.push(
        (parts.pop() ?? "").repeat(Math.min(Number(count[1] ?? token[0] === "+"), MAX_REPEATS))
          .slice(0, 200),
      );
    } else if (token[0] === "(") {
      const inner = sequence(tokens);
      parts.push(/[=!]$/.test(token) ? "" : inner);
    } else parts.push(character(token));
  }
  return first ?? parts.join("");
}

function character(token: string): string {
  if (token[0] === "\\") return ESCAPES[token[1]] ?? token[1];
  if (token[0] !== "[") return token === "." ? "a" : token === "^" || token === "$" ? "" : token;
  const members = new RegExp(token);
  return [..."aA1-_. ", ...token].find((each) => members.test(each)) ?? "";
}
