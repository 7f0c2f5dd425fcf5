import type { Domain } from "../differential/domain.ts";
import { type Grammar, lines, phrases } from "../differential/grammar.ts";

const GRAMMAR: Grammar = {
  key: ['"a"', '"b"', '"z"', "2", "10", '"01"', "-1", '(yes ? "a" : "z")'],
  name: ["o", "p"],
  value: [
    "1",
    "2",
    '"x"',
    "null",
    "undefined",
    "inner",
    "n++",
    "[1]",
    "‹object›[‹key›]",
    "(no ? 1 : 2)",
  ],
  object: [
    "‹name›",
    "o",
    "({})",
    "({ z: 1, 7: 2, a: 3 })",
    "({ [‹key›]: ‹value›, b: ‹value› })",
    "({ a: 5, ...‹object› })",
    "({ ...‹object›, ...‹object› })",
    "({ ...(yes && { z: 4 }) })",
    '({ ..."hi" })',
    "Object.assign({}, ‹object›)",
    "Object.assign(‹object›, ‹object›)",
    "Object.fromEntries(Object.entries(‹object›))",
    "Object.fromEntries(map)",
    "JSON.parse(JSON.stringify(‹object›))",
    "structuredClone(‹object›)",
    "JSON.parse('{\"a\":1}', (key, x) => key ? x + 1 : x)",
    "(yes ? o : p)",
    "(({ a, ...rest }) => rest)(‹object›)",
    "({ z: 0, get a() { return 7; }, set a(x) { this.z = x; } })",
    "new Point()",
  ],
  entry: ["1", "2", '"1"', "NaN", "-0", "0", "inner", "(yes ? 1 : 2)"],
  collection: ["map", "set"],
  fact: [
    "‹object›",
    "Object.keys(‹object›)",
    "Object.values(‹object›)",
    "Object.entries(‹object›)",
    "‹key› in ‹object›",
    "‹object›[‹key›]",
    "JSON.stringify(‹object›)",
    "JSON.stringify(‹value›)",
    "JSON.stringify(‹object›, null, 1)",
    'JSON.stringify(‹object›, ["a"])',
    "‹object›.hasOwnProperty(‹key›)",
    "‹collection›.size",
    "‹collection›.has(‹entry›)",
    "map.get(‹entry›)",
    "‹collection›.delete(‹entry›)",
    "[...‹collection›]",
    "[...‹collection›.keys()]",
    "Array.from(‹collection›.values())",
    "[...‹collection›.entries()]",
    "‹collection›.keys()",
    "new Map(map).size",
    "new Set([‹entry›, ‹entry›]).size",
    "map.keys().next().value",
    "new Error(‹value›).message",
  ],
  change: [
    "‹name›[‹key›] = ‹value›;",
    "n++;",
    "‹object›[‹key›] = ‹value›;",
    "delete ‹object›[‹key›];",
    "delete ‹name›.a;",
    "p = ‹object›;",
    "map.set(‹entry›, ‹value›);",
    "set.add(‹entry›);",
    "‹collection›.delete(‹entry›);",
    "‹collection›.clear();",
  ],
  statement: [
    'log("v§", ‹fact›);',
    'log("v§", ‹fact›);',
    'log("v§", ‹fact›);',
    "‹change›",
    "‹change›",
    "if (yes) ‹change›",
    "if (no) ‹change›",
    'for (const key in { ...‹object› }) log("k§", key);',
    'for (const key in o) { log("k§", key); delete o.b; }',
    'for (const each of ‹collection›) { log("c§", each); if (n++ < 3) ‹change› }',
    '‹collection›.forEach((x, key) => { log("f§", key); if (n++ < 3) ‹change› });',
    "for (const x of Object.values(‹object›)) if (x === inner) x.v++;",
    "(map.get(‹entry›) === inner ? map.get(2) ?? {} : {}).v = 6;",
    "hide(‹object›).a = ‹value›;",
    "hide(map).set(1, 9);",
    "{ const alias = hide(o); o.a = 3; alias.a = 4; }",
    'Reflect.set(‹name›, "a", 8);',
    'Reflect.deleteProperty(‹name›, "a");',
    'Object.defineProperty(‹name›, "b", { value: 8, writable: true, enumerable: true, configurable: true });',
  ],
};

const START = `class Point { a = 1; b = 2; }
const inner = { v: 1 }, o = { b: inner, a: 1 }, map = new Map([[1, "one"], [2, inner]]), set = new Set([1, 2]);
let n = 0, p = { 10: 1, 2: 2 };
${lines("statement", 3)}${
  ["o", "p", "n", "Object.keys(o)", "[...map]", "[...set]"].map((name) =>
    `log("${name}", ${name});`
  ).join("\n")
}
return inner;`;

export const OBJECTS: Domain = {
  name: "objects, collections and JSON",
  programs: phrases(GRAMMAR, START),
  floor: 0.6,
};
