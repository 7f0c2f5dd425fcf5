import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { lazyDeclarationFile } from "../../../lib/analysis/program/lazy_declarations.ts";
import { LIB_FOLDER } from "../../../lib/analysis/program/libs.ts";
import { installWorkspace } from "../../runners/install.ts";

const PARSING = {
  languageVersion: ts.ScriptTarget.ES2022,
  jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
};

/** All that a checker can reach from a bound file, a line for each symbol and node. */
function describe(file) {
  const lines: string[] = [];
  const seen = new Set();
  const place = (node) => node && `${node.kind}@${node.pos}-${node.end}`;
  const label = (symbol) => symbol && `${symbol.name}:${place(symbol.declarations?.[0])}`;
  const onTable = (table) => table?.forEach(onSymbol);
  function onSymbol(symbol) {
    if (!symbol || seen.has(symbol)) return;
    seen.add(symbol);
    const { flags, parent, exportSymbol, valueDeclaration, declarations = [] } = symbol;
    lines.push(
      [label(symbol), flags, label(parent), label(exportSymbol), place(valueDeclaration)].join(),
    );
    declarations.forEach((node) => ts.isSourceFile(node) || onNode(node));
    [symbol.members, symbol.exports].forEach(onTable);
  }
  function onNode(node) {
    if (seen.has(node)) return;
    seen.add(node);
    strictEqual(node.getSourceFile(), file);
    const { flags, parent, symbol, localSymbol } = node;
    lines.push([place(node), flags, place(parent), label(symbol), label(localSymbol)].join());
    onSymbol(symbol);
    onTable(node.locals);
    // The statements of a block stay stubs, and are reached through their symbols.
    if (!ts.isModuleBlock(node)) ts.forEachChild(node, onNode);
  }
  onTable(file.locals);
  onSymbol(file.symbol);
  return lines;
}

/** Whether the text can be read lazily. If so, it must come out as it does from a full parse. */
function agrees(text: string, path = "/a.d.ts") {
  const lazy = lazyDeclarationFile(path, text, PARSING, {});
  if (lazy === undefined) return false;
  const full = ts.createSourceFile(path, text, PARSING);
  ts.bindSourceFile(full, {});
  const [actual, expected] = [describe(lazy), describe(full)];
  const first = Math.max(0, expected.findIndex((line, index) => line !== actual[index]));
  deepStrictEqual([path, actual.length, actual[first]], [path, expected.length, expected[first]]);
  deepStrictEqual(lazy.referencedFiles, full.referencedFiles);
  return true;
}

const READ_LAZILY: Record<string, string> = {
  "brackets in text": "type A = '}' | \"{;\" | `a${'}' | `${1}`}{`; /* } */ // {\ninterface B {}",
  "overloads and merges": "declare function f(a: 1): 1;\ndeclare function f(): 2;\n" +
    "interface I { a(): this }\ndeclare var I: { new (): I };\ninterface I { a(b: 1): 1 }",
  "braces in a heading":
    "export declare class A<T extends { a: 1 } = { a: 1 }> extends B<() => {}> " +
    "{ static s: T; [Symbol.iterator](): void }",
  "two variables in a statement": "declare const a: Map<1, 2>, b: 2;\ndeclare let c: Map<1, 2>;",
  "a function with a namespace": "declare function f(): void;\ndeclare namespace f { const a: 1; }",
  "a name that is exported once": "export const a: 1;\ninterface a {}\ntype B = 1;\nexport {};",
  "blocks": "declare module 'a' { class A {} global { var g: A; } namespace B.C { type D = 1; } }",
  "a name in two blocks": "declare namespace N { interface A { a: 1 } }\n" +
    "declare namespace N { interface A { b: 2 } var A: 1; }",
  "a default export": "export default class A {}\ninterface A { a: 1 }\nexport type B = A;",
  "names that are keywords": "type type = 1;\ndeclare const module: 1;\ninterface global {}",
  "names beyond ASCII": "interface ɵA {}\ninterface 店 {}\ninterface a店 {}\ninterface a {}",
  "an import type": "export type A = import('./a').A;\nexport type B = 1;",
  "no semicolons": "import a = b.c // }\ntype A = 1 /* a */\n/** b */\ntype B = { a: 1 }\n" +
    "declare function f()\ndeclare const c: A[]\nexport { c }\ntype D = `a`",
  "comments for line breaks": "type A = 1\n/** b */ type B = /* */ A /*\n*/ type C = 1",
  "a block with no semicolons": "declare namespace N { type A = 1 }\ntype B = 2",
  "a type on several lines":
    "type A<T> =\n  T extends 1 ?\n  keyof\n  T :\n  abstract new () =>\n" +
    "  B.\n  C<\n  T\n  > |\n  [\n  a: 1,\n  b\n  ]\n  & D\ntype B = A.type\ntype C = 1",
  "a heading on several lines": "declare class A\n  extends B\n  implements C\n{}\n" +
    "import { a }\n  from 'a'\ntype B = 1",
  "a merge after no semicolon": "type A = 1\ntype B = 1; declare const A: 1\ntype C = 1",
  "Windows line ends and no semicolons": "type A = 1\r\n\r\ntype B =\r\n  A\r\n",
};

for (const [name, text] of Object.entries(READ_LAZILY)) {
  Deno.test(`a declaration file with ${name} is read lazily, to the same result`, () => {
    ok(agrees(`/// <reference path="b.d.ts" />\ninterface First {}\n${text}\n`));
  });
}

const LEFT_TO_THE_PARSER: Record<string, string> = {
  "a type that is cut short": "type A = 1 |",
  "a module with no body or semicolon": "declare module 'a'\ninterface A { a: 1 }",
  "an open comment": "type A = 1; /* ",
  "an open string": "type A = 'a;\n",
  "a brace too many": "interface A {} }",
  "a merge with an import": "import { A } from 'a';\ndeclare const A: 1;",
};

for (const [name, text] of Object.entries(LEFT_TO_THE_PARSER)) {
  Deno.test(`a declaration file with ${name} is left to the parser`, () => {
    strictEqual(agrees(`interface First {}\n${text}`), false);
  });
}

Deno.test("a source is read lazily only if it holds nothing but types", () => {
  const types = "import type * as a from './a'\nexport * from './b'\nexport type A = a.A\n" +
    "interface B { a: A }\nexport interface C<T> extends B { t: T }\n";
  ok(agrees(types, "/a.ts"));
  for (const code of ["run()", "async function f() {}", "export const a = /}/", "@a class D {}"]) {
    strictEqual(agrees(`${types}type D = 1\n${code}\n`, "/a.ts"), false, code);
  }
});

function agreeing(folder: string, pattern: RegExp) {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".d.ts") && pattern.test(name))
    .filter((name) => agrees(readFileSync(`${folder}/${name}`, "utf8"), `${folder}/${name}`));
}

Deno.test("the compiler's own declarations are read lazily, to the same result", () => {
  const lazy = agreeing(LIB_FOLDER, /^lib\.(dom|es)/);
  ok(lazy.includes("lib.dom.d.ts") && lazy.includes("lib.es5.d.ts"));
});

Deno.test("so are the language's editions, joined into one file", () => {
  const names = readdirSync(LIB_FOLDER).filter((name) => /^lib\.es(5|20[12])/.test(name));
  const texts = names.map((name) => readFileSync(`${LIB_FOLDER}/${name}`, "utf8"));
  ok(agrees(texts.filter((text) => !text.includes("\nexport {")).join("\n")));
});

Deno.test("those of Angular, RxJS and Node are read lazily, to the same result", async () => {
  const angular = `${await installWorkspace("angular-vitest")}/node_modules`;
  ok(agreeing(`${angular}/@angular/core/types`, /./).includes("core.d.ts"));
  ok(agreeing(`${angular}/rxjs/dist/types`, /./).length > 100);
  const node = `${await installWorkspace("nest-jest")}/node_modules/@types/node`;
  ok(agreeing(node, /^\w+\.d\.ts$/).includes("fs.d.ts"));
});
