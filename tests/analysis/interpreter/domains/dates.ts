import type { Domain } from "../differential/domain.ts";
import { type Grammar, lines, phrases } from "../differential/grammar.ts";

const GRAMMAR: Grammar = {
  small: ["0", "1", "12", "31", "-1", "400", "1.5", "NaN", "(yes ? 2 : 3)"],
  part: ["FullYear", "Month", "Date", "Hours", "Minutes", "Seconds", "Milliseconds"],
  date: [
    "utc",
    "utc",
    "wall",
    "wall",
    'new Date("2021-03-04")',
    'new Date("2021-02-30T10:00:00Z")',
    'new Date("2021-03-04T05:06:07+02:00")',
    'new Date("March 4, 2021")',
    "new Date(2019, ‹small›, ‹small›, 12)",
    "new Date(86400000 * ‹small›)",
    "new Date(‹date›)",
    "new Date(Date.UTC(2020, ‹small›))",
    "(yes ? utc : wall)",
  ],
  name: ['"a"', '"b"', '"a b"'],
  fact: [
    "‹date›.get‹part›()",
    "‹date›.getUTC‹part›()",
    "‹date›.getDay()",
    "‹date›.getTime()",
    "‹date›.toJSON()",
    "+‹date›",
    "Number(‹date›)",
    "‹date› - ‹date›",
    "‹date› < ‹date›",
    "‹date› === ‹date›",
    "‹date› + 1",
    "‹date› instanceof Date",
    "typeof ‹date›",
    "Math.max(‹date›, ‹date›)",
    "isNaN(‹date›)",
    "JSON.stringify(‹date›)",
    'Date.parse("2020-01-01T00:00:00.000Z")',
    "query.get(‹name›)",
    "query.getAll(‹name›)",
    "query.has(‹name›)",
    "`?${query}`",
    "[...query].length",
    "String(new URLSearchParams({ b: ‹small›, a: ‹name› }))",
  ],
  change: [
    "utc.setUTC‹part›(‹small›);",
    "utc.set‹part›(‹small›);",
    "wall.setDate(wall.getDate() + ‹small›);",
    "wall.setMinutes(‹small›, ‹small›);",
    "utc.setTime(‹small›);",
    "hide(utc).setUTCDate(3);",
    "(yes ? utc : wall).setMonth(2);",
    "query.set(‹name›, ‹small›);",
    "query.append(‹name›, ‹name›);",
    "query.delete(‹name›);",
    "query.sort();",
    "hide(query).append('c', 'd');",
  ],
  statement: [
    'log("v§", ‹fact›);',
    'log("v§", ‹fact›);',
    'log("v§", ‹fact›);',
    "‹change›",
    "‹change›",
    "if (no) ‹change›",
  ],
};

const START =
  `const utc = new Date("2020-01-15T23:30:00.000Z"), wall = new Date(2020, 5, 30, 12, 15);
const query = new URLSearchParams("?b=1&a=x+y");
${
    lines("statement", 4)
  }log("wall", wall.getDate());\nlog("query", query.toString());\nreturn utc.getTime();`;

export const DATES: Domain = {
  name: "dates and query strings",
  programs: phrases(GRAMMAR, START),
  floor: 0.5,
};
