import type { Domain } from "../differential/domain.ts";
import { type Grammar, lines, phrases } from "../differential/grammar.ts";

const GRAMMAR: Grammar = {
  variable: ["a", "b", "c"],
  place: ["‹variable›", "a", "b", "o.n", "list[i++ % 2]", "pick().n", "box.size"],
  number: [
    "‹variable›",
    "0",
    "1",
    "2",
    "5",
    "o.n",
    "list[0]",
    "tick()",
    "box.size",
    "(‹number› + ‹number›)",
    "(‹number› * ‹number› % 7)",
    "-(‹number›)",
    "(‹test› ? ‹number› : ‹number›)",
    "(‹place› += ‹number›)",
    "(‹place› = ‹number›)",
    "‹place›++",
    "--‹place›",
    "(‹place› ||= ‹number›)",
    "(‹place› &&= ‹number›)",
    "(‹number›, ‹number›)",
    "(o.none ?? ‹number›)",
    "(o.none?.[tick()] ?? ‹number›)",
    "((x = ‹number›) => x + 1)(‹optional›)",
    "((...rest) => rest.length)(...‹list›, ‹number›)",
    "((x, y = 9) => y)(...‹list›)",
    "(function self(n) { return n > 0 ? self(n - 1) + ‹number› : 0; })(2)",
    "(function () { return this.n; }).call(o)",
    "((x, y = 3) => y).apply(null, ‹list›)",
    "(() => {\n‹inner›\n‹inner›\nreturn ‹number›;\n})()",
    "box.grow(‹number›)",
  ],
  optional: ["", "undefined", "‹number›", "(‹test› ? undefined : 4)"],
  list: ["list", "[]", "[‹number›]", "[‹number›, ‹number›]", "(‹test› ? [1] : [2, 3])"],
  test: [
    "a < b",
    "true",
    "false",
    "c === 2",
    "yes",
    "no",
    "a !== c",
    "b > 0",
    "‹number› < ‹number›",
    "‹number› == ‹loose›",
    "!(‹test›)",
    "(‹test› && ‹test›)",
    "(‹test› || ‹test›)",
    'typeof ‹number› === "number"',
    "typeof tick() !== ‹type›",
    "box instanceof ‹class›",
    "‹key› in o",
  ],
  loose: ['"1"', "null", "[1]", "true", "[]"],
  type: ['"number"', '"string"', 'hide("number")'],
  class: ["Box", "Base", "Object", "Error", "hide(Base)"],
  key: ['"n"', '"none"', '"toString"', '"extra"'],
  simple: [
    'log("v§", ‹number›);',
    "a++;",
    "b = a + 1;",
    "c += 2;",
    'log("a§", a);',
    "‹place› = ‹number›;",
    "‹place› -= ‹number›;",
    "[a, b] = [b, a];",
    "[a = 7, ...list] = [‹optional›, 1, 2].slice(0);",
    "({ n: c, none: b = ‹number› } = o);",
    "o.extra = ‹number›;",
    "delete o.extra;",
    'log("t§", ‹test›);',
    "later.push(() => ‹number›);",
    "if (‹test›) { var hoisted = ‹number›; }",
    '{ let text = "4"; log("s§", [text++, text]); }',
  ],
  statement: [
    "‹simple›",
    "‹simple›",
    "‹simple›",
    "if (‹test›) {\n‹statement›\n} else {\n‹statement›\n}",
    "for (let k = 0; k < 3; k++) {\nlater.push(() => k);\n‹turn›\n‹turn›\n}",
    "for (let k = 0; k < (yes ? 3 : 1); k++) {\n‹turn›\n‹turn›\n}",
    "for (const item of [...‹list›]) {\nb += item;\n‹turn›\n‹turn›\n}",
    "{\nlet k = 0;\nwhile (k++ < 2 && ‹test›) {\n‹turn›\n}\n}",
    "{\nlet k = 0;\ndo {\n‹turn›\n} while (++k < 2);\n}",
    "(() => {\nouter: for (const k of [1, 2]) {\nfor (const m of [1, 2]) {\nif (‹test›) ‹jump› outer;\n‹inner›\n}\n‹inner›\n}\n})();",
    "switch (‹number›) {\ncase 1:\n‹statement›\ncase ‹number›:\nif (‹test›) break;\n‹statement›\nbreak;\ndefault:\n‹statement›\ncase 5:\n‹simple›\n}",
    'try {\n‹risky›\n‹risky›\n} catch (error) {\nlog("e§", error);\n‹statement›\n}',
    "try {\ntry {\n‹risky›\n} finally {\n‹risky›\n}\n‹simple›\n} catch {\n‹simple›\n}",
    'log("r§", (() => {\n‹inner›\n‹inner›\nreturn ‹number›;\n})());',
    "hide(() => {\n‹simple›\n})();",
    "{\nconst f = hide(() => { ‹variable› = 8; });\n‹simple›\nf();\n}",
    "for (const each of (function* () { ‹simple› yield 1; ‹simple› })()) c += each;",
  ],
  jump: ["break", "continue"],
  turn: ["‹simple›", "‹statement›", "if (‹test›) ‹jump›;"],
  inner: [
    "‹simple›",
    "‹statement›",
    "if (‹test›) return ‹number›;",
    "for (const k of [1, 2]) {\nif (‹test›) ‹jump›;\nreturn ‹number›;\n}",
    "try {\nif (‹test›) return ‹number›;\n‹simple›\n} finally {\n‹inner›\n}",
    "switch (a) {\ncase 1:\nif (‹test›) break;\nreturn 6;\n}",
  ],
  risky: [
    "‹simple›",
    "‹statement›",
    "if (‹test›) throw ‹number›;",
    "throw 3;",
    "(() => {\n‹inner›\nthrow ‹number›;\n})();",
    "for (const k of [1]) {\nif (‹test›) break;\nthrow 4;\n}",
  ],
};

const START = `let a = 1, b = 2, c = 0, i = 0, ticks = 0, list = [3, 4];
const o = { n: 1 }, later = [];
const tick = () => ++ticks, pick = () => (ticks++, o);
class Base { held = 1; get size() { return this.held; } set size(n) { this.held = n; } grow(by) { return this.size += by; } }
class Box extends Base { grow(by) { return super.grow(by) + 1; } }
const box = new Box();
${lines("statement", 3)}${
  ["a", "b", "c", "i", "ticks", "o", "list", "box.size"].map((name) => `log("${name}", ${name});`)
    .join("\n")
}
log("later", later.map((each) => each()));
var hoisted;
return hoisted;`;

export const LANGUAGE: Domain = {
  name: "the language",
  programs: phrases(GRAMMAR, START),
  floor: 0.68,
};
