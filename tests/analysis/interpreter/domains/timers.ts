import type { Domain } from "../differential/domain.ts";
import { type Grammar, lines, phrases } from "../differential/grammar.ts";
import { ASYNC, PRELUDE } from "./promises.ts";

const GRAMMAR: Grammar = {
  ...ASYNC,
  delay: ["10", "0", "5", "10", "20", "35", "undefined", "-1", "‹odd›"],
  odd: ["7", "2.5", "(yes ? 5 : 30)", '"15"'],
  promise: [...ASYNC.promise, "sleep(‹delay›)", "sleep(‹delay›)", "sleep(10)", "sleep(20)"],
  work: [
    "‹simple›",
    "‹simple›",
    "‹timer›",
    "‹statement›",
    "clearTimeout(handle);",
    "clearInterval(other);",
  ],
  timer: [
    "setTimeout(() => {\n‹simple›\n}, ‹delay›);",
    "handle = setTimeout(() => {\n‹work›\n‹work›\n}, ‹delay›);",
    'setTimeout((x, y) => log("a§", [x, y]), ‹delay›, ‹value›, 2);',
    "other = setInterval(() => {\n‹work›\n}, ‹period›);",
    '{\nconst own = setInterval(() => {\nlog("i§", n);\nif (++n > 1) clearInterval(own);\n}, ‹period›);\n}',
    "setTimeout(async () => {\n‹step›\n‹step›\n}, ‹delay›);",
  ],
  period: ["10", "4", "25"],
  line: [
    "‹timer›",
    "‹timer›",
    "‹timer›",
    "‹statement›",
    "if (‹test›) ‹timer›",
    "if (‹test›) clearTimeout(handle);",
    "clearInterval(other);",
  ],
};

const START = `${PRELUDE}let handle, other;
const sleep = (time) => new Promise((resolve) => setTimeout(resolve, time));
${lines("line", 4)}setTimeout(() => log("end", [n, state.v]), 30);`;

export const TIMERS: Domain = { name: "timers", programs: phrases(GRAMMAR, START), floor: 0.82 };
