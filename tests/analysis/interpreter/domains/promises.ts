import type { Domain } from "../differential/domain.ts";
import { type Grammar, lines, phrases } from "../differential/grammar.ts";

/** Promises that never wait for a timer. The timers' domain adds those that do. */
export const ASYNC: Grammar = {
  value: ["n", "1", "2", "n++", "state.v"],
  test: ["n < 2", "true", "state.v === 1", "n === 0", "false", "n > 0", "yes", "no"],
  promise: [
    "Promise.resolve(‹value›)",
    "Promise.resolve(0)",
    "shared",
    "Promise.resolve(‹promise›)",
    "‹failing›.catch((e) => ‹result›)",
    "‹promise›.then((x) => {\n‹simple›\nreturn ‹result›;\n})",
    "‹failing›.then(() => ‹result›, (e) => {\n‹simple›\nreturn e;\n})",
    "‹promise›.finally(() => {\n‹simple›\nreturn ‹result›;\n})",
    "‹promise›.then()",
    "‹promise›.catch(() => 0)",
    "(async () => {\n‹step›\n‹step›\nreturn ‹result›;\n})()",
    "(async () => {\n‹step›\n‹step›\n‹step›\n})()",
    "(async () => ‹result›)()",
    "new Promise((resolve) => {\n‹simple›\nresolve(‹result›);\nresolve(9);\n})",
    "Promise.all([‹result›, ‹result›])",
    "Promise.all([])",
    "Promise.race([‹result›, ‹result›])",
    "Promise.allSettled([‹failing›, ‹result›])",
    "gate",
  ],
  failing: [
    "‹promise›",
    "Promise.reject(3)",
    "(async () => {\n‹step›\nthrow ‹value›;\n})()",
    "(async () => {\nif (‹test›) throw 4;\n‹step›\n})()",
    "‹promise›.then(() => {\nif (‹test›) throw 5;\n})",
    "new Promise((resolve) => {\nif (‹test›) throw 6;\nresolve(1);\n})",
    "new Promise((resolve, reject) => ‹test› ? reject(7) : resolve(‹result›))",
    "‹failing›.finally(() => {\n‹simple›\n})",
    "‹failing›.then((x) => x)",
    "Promise.all([‹failing›, ‹failing›])",
    "Promise.race([‹failing›, ‹result›])",
    "(async () => ‹failing›)()",
  ],
  result: [
    "‹value›",
    "‹value›",
    "‹promise›",
    "‹promise›",
    "(‹test› ? ‹promise› : ‹value›)",
    "‹rare›",
  ],
  rare: [
    "0",
    "hide(Promise.resolve(1))",
    "hide(slow)()",
    "hide(slow)()",
    "Promise.any([shared, ‹promise›])",
    "({ then(resolve) { resolve(1); } })",
  ],
  simple: [
    'log("at§", n);',
    'log("at§", state.v);',
    "n++;",
    "state.v = ‹value›;",
    "n += 10;",
    "open(‹value›);",
    "if (‹test›) n = 5;",
  ],
  step: [
    "‹simple›",
    "‹simple›",
    "await 0;",
    'log("w§", await ‹result›);',
    "n += await ‹value›;",
    "state.v = [n++, await ‹result›, n++][2];",
    'log("w§", { a: n++, ...state, b: await ‹result›, c: await n });',
    "if (‹test›) await ‹result›;",
    "‹test› && await ‹result›;",
    "if (‹test›) return ‹result›;",
    'try {\nawait ‹failing›;\n‹simple›\n} catch (e) {\nlog("e§", e);\n‹step›\n} finally {\n‹step›\n}',
    "for (const k of [1, 2]) {\nawait k;\n‹step›\n}",
    'for await (const x of [‹value›, shared]) log("x§", x);',
    "void ‹promise›;",
  ],
  statement: [
    "‹simple›",
    '‹promise›.then((x) => log("p§", x));',
    '‹promise›.then((x) => log("p§", x));',
    '‹failing›.catch((e) => log("c§", e));',
    "(async () => {\n‹step›\n‹step›\n‹step›\n})();",
    "queueMicrotask(() => {\n‹simple›\n});",
    "if (‹test›) ‹promise›;",
  ],
};

export const PRELUDE = `let n = 0, open;
const state = { v: 1 }, shared = Promise.resolve(8), gate = new Promise((resolve) => { open = resolve; });
const slow = async () => { for (let k = 0; k < 4; k++) await 0; return 2; };
`;

/** A chain that shows on which tick everything else happens. */
const TICKS = `(async () => { for (let k = 0; k < 6; k++) { await 0; log("tick" + k, n); } })();`;

const GRAMMAR: Grammar = {
  ...ASYNC,
  program: [
    `${lines("statement", 3)}${TICKS}`,
    `${lines("statement", 3)}return n;`,
    // What the test awaits is sure to go on after a library's promise.
    `return (async () => {\nawait 0;\n${lines("awaited", 4)}log("end", [n, state.v]);\n})();`,
  ],
  awaited: [
    "‹step›",
    "‹step›",
    "‹statement›",
    "await hide(slow)();",
    "await ‹rare›;",
    "await (async () => {\n‹awaited›\n‹awaited›\n})();",
  ],
};

export const PROMISES: Domain = {
  name: "promises",
  programs: phrases(GRAMMAR, `${PRELUDE}‹program›`, 7),
  floor: 0.65,
};
