import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { symlinkSync } from "node:fs";
import { parsed, PROJECT, runSpec } from "../commands/run_spec.ts";
import { inScratch, scuri } from "../terminal/spawn_cli.ts";

const GOOD = { "src/good.ts": "export const twice = (n: number) => n * 2;\n" };
const MIB = 1024 * 1024;
const times = (count: number, line: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => line(index)).join("\n");
const nested = (open: string, close: string, depth: number) =>
  `export function deep(n: number) {\n  return ${open.repeat(depth)}n${close.repeat(depth)};\n}\n`;
const unmarked = (text: string) => Buffer.from(text, "utf16le");

const REFUSED: Record<string, [string | Uint8Array, RegExp]> = {
  "a file over 2 MiB": [GOOD["src/good.ts"] + " ".repeat(2 * MIB), /over the limit of 2 MiB/],
  "500 nested arrays": [nested("[", "]", 500), /over the limit of 400 levels/],
  "nesting that overflows the parser": [nested("(", ")", 50_000), /over the limit of 400 levels/],
  "a chain of 20,000 calls": [nested("", ".valueOf()", 20_000), /over the limit of 400 levels/],
  "UTF-16 without a BOM": [unmarked(GOOD["src/good.ts"]), /UTF-16 without a byte-order mark/],
  "big-endian UTF-16 without a BOM": [unmarked(GOOD["src/good.ts"]).swap16(), /UTF-16 without/],
  "an MPEG transport stream": [Uint8Array.of(0x47, 0x40, 0x11, 0x10, 0, 0x42, 0xf0), /binary data/],
  "a type inferred through 5,000 constants": [
    `const c0 = 1;\n${times(5000, (i) => `const c${i + 1} = c${i};`)}\n` +
    "export const last = () => c5000;",
    /too deeply to follow/,
  ],
};

for (const [name, [content, message]] of Object.entries(REFUSED)) {
  Deno.test(`${name} is refused, and the rest goes on`, async () => {
    const { errors, text, tree } = await runSpec({ "src/bad.ts": content, ...GOOD });
    deepStrictEqual(errors.map(({ path }) => path), ["/app/src/bad.ts"]);
    match(errors[0].message, message);
    strictEqual(tree.exists("src/bad.spec.ts"), false);
    strictEqual(text("src/good.spec.ts"), (await runSpec(GOOD)).text("src/good.spec.ts"));
  });
}

Deno.test("nesting past the limit is reported where it happens", async () => {
  const { errors } = await runSpec({ "src/bad.ts": nested("[", "]", 500) });
  strictEqual(errors[0].line, 2);
});

Deno.test("a source that imports a refused file gets a spec and a warning", async () => {
  const { errors, warnings, text } = await runSpec({
    "lib/bad.ts": nested("[", "]", 500),
    "src/user.ts": "import { deep } from '../lib/bad';\nexport const use = () => deep(1);\n",
  });
  deepStrictEqual(errors, []);
  match(warnings[0].message, /types of bad\.ts, which was not read.*400 levels/);
  match(text("src/user.spec.ts"), /use\(\)/);
});

Deno.test("a file too large for a spec still gives its types", async () => {
  const { text } = await runSpec({
    "lib/api.ts": `export interface Order { code: 'A7' }${" ".repeat(3 * MIB)}`,
    "src/user.ts": "import { Order } from '../lib/api';\nexport const code = (o: Order) => o.code;",
  });
  match(text("src/user.spec.ts"), /code: 'A7'/);
});

Deno.test("a tsconfig in UTF-16 without a BOM is named as that", async () => {
  await rejects(runSpec({ ...GOOD, "tsconfig.json": unmarked("{ }") }), /UTF-16 without/);
});

Deno.test("a template in UTF-16 without a BOM refuses its component", async () => {
  const { errors } = await runSpec({
    "src/box.html": unmarked("<p>{{ size() }}</p>"),
    "src/box.ts": "import { Component } from '@angular/core';\n" +
      "@Component({ templateUrl: './box.html' }) export class Box { size() { return 1; } }",
  });
  deepStrictEqual(errors.map(({ path }) => path), ["/app/src/box.html"]);
});

const subject = (declarations: string, type: string, use = "value") =>
  `${declarations}\nexport class Subject {\n  constructor(private dep: { get(): ${type} }) {}\n` +
  `  take(value: ${type}) { return [${use}, this.dep.get()]; }\n}\n`;

const BOUNDED: Record<string, string> = {
  "a type that requires itself": subject("export interface T { next: T; id: number }", "T"),
  "types that require each other": subject(
    times(30, (i) => `export interface T${i} { ${times(30, (k) => `p${k}: T${k};`)} }`),
    "T0",
    "value.p1.p2.p3",
  ),
  "a generic type that grows": subject("export interface T<A> { a: A; b: T<T<A[]>> }", "T<1>"),
  "a recursive tuple": subject("export type T = [T, T, T, T, T, T, T, T];", "T"),
  "a function that returns itself": subject("export type T = () => T;", "T", "value()()()"),
  "a recursive union": subject("export type T = T[] | { [key: string]: T } | number;", "T"),
  "an endless conditional type": subject("export type T<A> = A extends 0 ? 0 : T<[A]>;", "T<1>"),
  "a union of 10,000": subject(
    "type D = 0|1|2|3|4|5|6|7|8|9;\nexport type T = `${D}${D}${D}${D}`;",
    "T",
  ),
  "an interface of 5,000 members": subject(
    `export interface T { ${times(5000, (i) => `p${i}: string;`)} }`,
    "T",
    "value.p7",
  ),
  "a type that doubles 40 times": subject(
    `export type T0 = number;\n${
      times(40, (i) => `export type T${i + 1} = { a: T${i}; b: T${i} };`)
    }`,
    "T40",
  ),
  "a class that extends itself": subject("export class T extends T {}", "T"),
  "an endless loop": subject("", "number", "(() => { for (;;) value++; })()"),
  "endless recursion": subject(
    "const f = (n: number): number => f(n) + f(n);",
    "number",
    "f(value)",
  ),
  "a value that doubles 60 times": subject(
    "function f() { let a: unknown[] = [1]; for (let i = 0; i < 60; i++) a = [a, a]; return a; }",
    "number",
    "f()",
  ),
  "a text that doubles 60 times": subject(
    "function f() { let s = 'ab'; for (let i = 0; i < 60; i++) s += s; return s; }",
    "number",
    "f()",
  ),
  "a list that doubles 60 times": subject(
    "function f() { let a = [1]; for (let i = 0; i < 60; i++) a = [...a, ...a]; return a; }",
    "number",
    "f()",
  ),
  "a huge array": subject("", "number", "new Array(2e9).fill(0), 'x'.repeat(2e9)"),
  "a sum of 500 terms": subject("", "number", times(500, () => "value +") + " 1"),
  "100 nested arrays": subject("", "number", `${"[".repeat(100)}value${"]".repeat(100)}`),
};

for (const [name, source] of Object.entries(BOUNDED)) {
  Deno.test(`${name} gets a short spec`, async () => {
    const { errors, text } = await runSpec({ "src/a.ts": source });
    deepStrictEqual(errors, []);
    const spec = text("src/a.spec.ts");
    match(spec, /take/);
    parsed(spec);
    ok(spec.length < 20_000, `${spec.length} characters`);
  });
}

Deno.test("files that import each other each get a spec", async () => {
  const side = (own: string, other: string) =>
    `import { ${other} } from './index';\nexport class ${own} {\n` +
    `  constructor(private other: ${other}) {}\n  ping(): void { this.other.ping(); }\n}\n`;
  const { errors, text } = await runSpec({
    "src/index.ts": "export * from './a';\nexport * from './b';\nexport * from './index';\n",
    "src/a.ts": side("A", "B"),
    "src/b.ts": side("B", "A"),
  });
  deepStrictEqual(errors, []);
  for (const name of ["a", "b"]) match(text(`src/${name}.spec.ts`), /expect\(other\.ping\)/);
});

const chain = (length: number, last: string) => ({
  ...Object.fromEntries(
    Array.from({ length }, (_, i) => [`lib/m${i}.ts`, `import './m${i + 1}';`]),
  ),
  [`lib/m${length}.ts`]: last,
  "src/a.ts": "import '../lib/m0';\nexport const read = (far: Far) => far.code;",
  ...GOOD,
});

Deno.test("a chain of 4,000 imports is followed to its end", async () => {
  const { errors, text } = await runSpec(chain(4000, "interface Far { code: 'end' }"));
  deepStrictEqual(errors, []);
  match(text("src/a.spec.ts"), /code: 'end'/);
});

Deno.test("a cycle of 4,000 imports refuses only the source that leads into it", async () => {
  const { errors, tree } = await runSpec(chain(4000, "import './m0';"));
  deepStrictEqual(errors.map(({ path }) => path), ["/app/src/a.ts"]);
  match(errors[0].message, /cycle too long/);
  ok(tree.exists("src/good.spec.ts"));
});

Deno.test({ name: "symlink loops end", ignore: Deno.build.os === "windows" }, () =>
  inScratch({
    ...PROJECT,
    "src/a.ts": "import './self/a';\nimport './knot';\nexport const one = () => 1;",
  }, async (root) => {
    symlinkSync(".", `${root}/src/self`);
    symlinkSync(".", `${root}/src/again`);
    symlinkSync("knot.ts", `${root}/src/knot.ts`);
    const { code, stdout } = await scuri(root, "spec", "src");
    match(stdout, /^CREATE src\/a\.spec\.ts \(\d+ bytes\)\n$/);
    strictEqual(code, 0);
  }));
