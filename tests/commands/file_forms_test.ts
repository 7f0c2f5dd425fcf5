import { deepStrictEqual, match, notStrictEqual, ok, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { chmodSync, mkdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { runCommand } from "../../lib/api/run_command.ts";
import { inScratch } from "../terminal/spawn_cli.ts";
import { utf16 } from "../workspace/in_memory.ts";
import { parsed, PROJECT, runSpec } from "./run_spec.ts";

const RECORD = /\/\/ SCuri record.*/;
const API = "export class Api {\n  save(name: string): void {\n    console.log(name);\n  }\n}\n";
const CART = "import { Api } from '@/api';\n\nexport class Cart {\n" +
  "  constructor(private api: Api) {}\n\n  buy(name: string): void {\n    this.api.save(name);\n  }\n}\n";
const withDrop = (source: string) =>
  source.replace(/}\n$/, "\n  drop(): void {\n    this.api.save('none');\n  }\n}\n");

/** Every one of these files shapes the spec of `cart.ts`. */
const FILES = {
  "src/cart.ts": CART,
  "src/api.ts": API,
  "tsconfig.json": '{\n  "extends": "./base.json"\n}\n',
  "base.json":
    '{\n  "compilerOptions": { "lib": ["es2022"], "paths": { "@/*": ["./src/*"] } }\n}\n',
  "package.json": '{\n  "devDependencies": { "jest": "^30.0.0", "@types/jest": "^30.0.0" }\n}\n',
  ".scurirc.json": '{\n  "specSuffix": ".test"\n}\n',
  ".prettierrc.json": '{\n  "singleQuote": true,\n  "printWidth": 60\n}\n',
};
const SPEC = "src/cart.test.ts";
const CART_ONLY = { paths: ["src/cart.ts"] };

const bytes = (text: string) => Buffer.from(text);
const FORMS: Record<string, (text: string) => Uint8Array> = {
  "a UTF-8 BOM": (text) => bytes(`\ufeff${text}`),
  "UTF-16 LE": utf16,
  "UTF-16 BE": (text) => Buffer.from(utf16(text)).swap16(),
  "CRLF": (text) => bytes(text.replaceAll("\n", "\r\n")),
  "mixed line ends": (text) => bytes(text.replace(/\n(.*\n)/g, "\r\n$1")),
  "tabs": (text) => bytes(text.replace(/^ +/gm, (indent) => "\t".repeat(indent.length / 2))),
  "no final newline": (text) => bytes(text.trimEnd()),
  "Windows-1252 in a comment": (text) => Buffer.from(`// caf\xe9 \x93ok\x94\n${text}`, "latin1"),
};

const inForm = (files: Record<string, string>, form: (text: string) => Uint8Array) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [path, form(text)]));

const clean = await runSpec(FILES, CART_ONLY);
const HELPER = { "src/auto-spy.ts": clean.text("src/auto-spy.ts") };

Deno.test("the clean project's spec shows that each of its files was read", () => {
  deepStrictEqual([clean.errors, clean.warnings], [[], []]);
  match(clean.text(SPEC), /import \{ Api \} from '@\/api';/);
  match(clean.text(SPEC), /expect\(api\.save\)\.toHaveBeenCalledWith\('Aurora'\)/);
  match(HELPER["src/auto-spy.ts"], /jest\.fn/);
});

for (const [name, form] of Object.entries(FORMS)) {
  Deno.test(`sources, tsconfigs and configs with ${name} give the same spec`, async () => {
    const { errors, warnings, text } = await runSpec(inForm(FILES, form), CART_ONLY);
    deepStrictEqual([errors, warnings], [[], []]);
    strictEqual(text(SPEC), clean.text(SPEC));
  });

  Deno.test(`a custom template with ${name} gives the same spec`, async () => {
    const template = form("describe('<%= className %>', () => {\n  it.todo('works');\n});\n");
    const { text } = await runSpec({ ...FILES, "__specFileName__.template": template }, {
      ...CART_ONLY,
      classTemplate: "__specFileName__.template",
    });
    match(text(SPEC), /^(\/\/ café “ok”\n)?describe\('Cart', \(\) => \{\s+it\.todo\('works'\);/);
  });

  Deno.test(`a component's template with ${name} gives the same spec`, async () => {
    const specWith = async (html: string | Uint8Array) =>
      (await runSpec({
        "angular.json": { projects: {} },
        "package.json": { devDependencies: { "@angular/core": "20.0.0", karma: "6.0.0" } },
        "src/box.html": html,
        "src/box.ts": "import { Component } from '@angular/core';\n" +
          "import { Api } from './api';\n@Component({ templateUrl: './box.html' })\n" +
          "export class Box {\n  constructor(protected api: Api) {}\n}\n",
        "src/api.ts": "export class Api {\n  count() { return 1; }\n}\n",
      }, { paths: ["src/box.ts"] })).text("src/box.spec.ts").replaceAll("// café “ok” ", "")
        .replace(RECORD, "");
    const html = "<p>\n  {{ api.count() }}\n</p>\n";
    const expected = await specWith(html);
    match(expected, /count/);
    strictEqual(await specWith(form(html)), expected);
  });

  Deno.test(`a spec with ${name} is current, and an update only inserts bytes before its record`, async () => {
    const before = form(clean.text(SPEC));
    const files = { ...FILES, ...HELPER, [SPEC]: before };
    const check = await runSpec(files, { ...CART_ONLY, check: true });
    deepStrictEqual(check.errors, []);

    const changed = { "src/cart.ts": withDrop(CART) };
    const update = { ...CART_ONLY, update: true };
    const { errors, text, tree } = await runSpec({ ...files, ...changed }, update);
    deepStrictEqual(errors, []);
    const after = tree.read(SPEC)!;
    const kept = after.reduce((count, byte) => count + Number(byte === before[count]), 0);
    const record = form(clean.text(SPEC)).length -
      form(clean.text(SPEC).replace(RECORD, "//")).length;
    ok(kept >= before.length - record - 4, `${kept} of ${before.length}`);
    deepStrictEqual([...after.subarray(0, 4)], [...before.subarray(0, 4)]);

    const plain = await runSpec({ ...files, ...changed, [SPEC]: clean.text(SPEC) }, update);
    match(plain.text(SPEC), /toHaveBeenCalledWith\('none'\)/);
    const words = (spec: string) => spec.replace("// café “ok”", "").trim().split(/\s+/);
    deepStrictEqual(words(text(SPEC)), words(plain.text(SPEC)));
    if (name === "CRLF") strictEqual(/[^\r]\n/.test(text(SPEC)), false);
    if (name === "tabs") strictEqual(/^\t* /m.test(text(SPEC)), false);
  });
}

Deno.test("JSON may have comments and trailing commas", async () => {
  const loose = Object.entries(FILES).filter(([path]) => path.endsWith(".json"))
    .map(([path, text]) => [path, text.replace("{\n", "{ /* a */\n// b\n").replace(/\n}/, ",\n}")]);
  const { warnings, text } = await runSpec({ ...FILES, ...Object.fromEntries(loose) }, CART_ONLY);
  deepStrictEqual(warnings, []);
  strictEqual(text(SPEC), clean.text(SPEC));
});

const RELATIVE = CART.replace("@/api", "./api");

/** Generates, finds the spec current, then updates it for a new method. Gives both texts. */
async function lifeOf(files: Record<string, string | object>, source: string, options: object) {
  const created = await runSpec(files, { paths: [source], ...options });
  deepStrictEqual([created.errors, created.warnings], [[], []]);
  const spec = created.actions.find(({ path }) => /\.spec\./.test(path))!.path;
  const { tree } = created;
  const first = created.text(spec);
  const again = { tree, paths: [source], ...options };
  deepStrictEqual((await runCommand("spec", { ...again, check: true })).errors, []);
  const path = Object.keys(files).find((each) => /cart|кош/.test(each))!;
  tree.overwrite(path, withDrop(tree.readText(path)!));
  deepStrictEqual((await runCommand("spec", { ...again, update: true })).errors, []);
  notStrictEqual(created.text(spec), first);
  match(created.text(spec), /\.drop\(\)/);
  parsed(created.text(spec), spec);
  return { spec, text: first };
}

const relative = await runSpec({ "src/plain/cart.ts": RELATIVE, "src/plain/api.ts": API });

const PATHS: Record<string, [folder: string, argument: string, cwd?: string]> = {
  "spaces, brackets and $": ["my [app] $& (1)", "src/my [app] $& (1)/cart.ts"],
  "non-ASCII letters": ["größe/店", "src/größe/店/cart.ts"],
  "backslashes": ["shop", ".\\src\\shop\\cart.ts"],
  "an absolute start": ["shop", "/app/src/shop/cart.ts"],
  "no extension": ["shop", "src/shop/cart"],
  "a subfolder as its start": ["shop", "cart.ts", "/app/src/shop"],
};

for (const [name, [folder, argument, cwd]] of Object.entries(PATHS)) {
  Deno.test(`a path with ${name} gives the same spec`, async () => {
    const files = { [`src/${folder}/cart.ts`]: RELATIVE, [`src/${folder}/api.ts`]: API };
    const { spec, text } = await lifeOf(files, argument, cwd ? { cwd } : {});
    strictEqual(spec, `/app/src/${folder}/cart.spec.ts`);
    strictEqual(text.replace("../../", "../"), relative.text("src/plain/cart.spec.ts"));
  });
}

Deno.test("names need not be ASCII", async () => {
  const source = RELATIVE.replace("Cart", "Кошница").replace("buy", "買う");
  const { text } = await lifeOf({ "src/кошница.ts": source, "src/api.ts": API }, "src/кошница", {});
  match(text, /import \{ Кошница \} from '\.\/кошница';/);
  match(text, /\.買う\('Aurora'\)/);
});

for (const [extension, imported] of [["tsx", ""], ["mts", ".mjs"], ["cts", ".cjs"]]) {
  Deno.test(`a .${extension} source gets a .${extension} spec that can import it`, async () => {
    const files = {
      [`src/cart.${extension}`]: CART.replace("@/api", `./api${imported}`),
      [`src/api.${extension}`]: API,
    };
    const { spec, text } = await lifeOf(files, "src/cart", {});
    strictEqual(spec, `/app/src/cart.spec.${extension}`);
    ok(text.includes(`import { Cart } from './cart${imported}';`), text);
    match(text, /expect\(api\.save\)/);
  });
}

Deno.test("under NodeNext every relative import ends in .js", async () => {
  const { text } = await lifeOf(
    {
      "package.json": { type: "module", devDependencies: { vitest: "^4.0.0" } },
      "tsconfig.json": { compilerOptions: { module: "NodeNext", lib: ["es2022"] } },
      "src/cart.ts": CART.replace("@/api", "./api.js"),
      "src/api.ts": API,
    },
    "src/cart.ts",
    {},
  );
  deepStrictEqual(text.match(/'\.\/.*'/g)?.sort(), [
    "'./api.js'",
    "'./auto-spy.js'",
    "'./cart.js'",
  ]);
});

Deno.test("under verbatimModuleSyntax a type is imported as one", async () => {
  const { text } = await lifeOf(
    {
      "tsconfig.json": { compilerOptions: { verbatimModuleSyntax: true, lib: ["es2022"] } },
      "src/cart.ts": RELATIVE.replace("import", "import type"),
      "src/api.ts": "export interface Api {\n  save(name: string): void;\n}\n",
    },
    "src/cart.ts",
    {},
  );
  match(text, /import (type \{ Api|\{ type Api) \} from '\.\/api';/);
});

const posixOnly = (name: string) => ({ name, ignore: Deno.build.os === "windows" });

Deno.test(posixOnly("a pnpm layout and a linked folder give the same spec"), () => {
  const store = "node_modules/.pnpm/api@1.0.0/node_modules/api";
  const source = CART.replace("@/api", "api");
  const api = {
    "package.json": { name: "api", version: "1.0.0", types: "index.d.ts" },
    "index.d.ts": "export {};\nexport declare class Api {\n  save(name: string): void;\n}\n",
  };
  const under = (folder: string) =>
    Object.fromEntries(Object.entries(api).map(([name, text]) => [`${folder}/${name}`, text]));
  return inScratch({ ...PROJECT, ...under(store), "shared/cart.ts": source }, async (cwd) => {
    symlinkSync(`${cwd}/${store}`, `${cwd}/node_modules/api`);
    mkdirSync(`${cwd}/src`);
    symlinkSync("../shared", `${cwd}/src/shop`);
    const { errors, warnings } = await runCommand("spec", { cwd, paths: ["src"] });
    deepStrictEqual([errors, warnings], [[], []]);
    const flat = await runSpec({ ...under("node_modules/api"), "src/shop/cart.ts": source });
    const withoutHelper = (text: string) => text.replace(/'.*auto-spy'/, "");
    const text = readFileSync(`${cwd}/shared/cart.spec.ts`, "utf8");
    strictEqual(withoutHelper(text), withoutHelper(flat.text("src/shop/cart.spec.ts")));
    // Runners follow links, so the helper is looked for from where the spec really is.
    const helper = /'(.*auto-spy)'/.exec(text)![1];
    ok(statSync(`${cwd}/shared/${helper}.ts`).isFile());
  });
});

Deno.test(
  posixOnly("an updated spec keeps its mode"),
  () =>
    inScratch({ ...FILES, ...HELPER, [SPEC]: clean.text(SPEC) }, async (cwd) => {
      chmodSync(`${cwd}/${SPEC}`, 0o750);
      writeFileSync(`${cwd}/src/cart.ts`, withDrop(CART));
      await runCommand("spec", { cwd, ...CART_ONLY, update: true });
      match(readFileSync(`${cwd}/${SPEC}`, "utf8"), /\.drop\(\)/);
      strictEqual(statSync(`${cwd}/${SPEC}`).mode & 0o777, 0o750);
    }),
);
