import { deepStrictEqual, doesNotMatch, match, ok, strictEqual } from "node:assert";
import { runCommand } from "../../../lib/api/run_command.ts";
import { runSpec } from "../../commands/run_spec.ts";
import { ScratchWorkspace } from "../../runners/scratch_workspace.ts";
import type { Files } from "../../workspace/in_memory.ts";

/** Runs on the folder, and then on each source alone. Gives the folder run. */
async function sameEitherWay(files: Files) {
  const together = await runSpec(files);
  deepStrictEqual(together.errors, []);
  const specs = together.actions.map(({ path }) => path).filter((path) => /\.spec\./.test(path));
  ok(specs.length > 1);
  for (const spec of specs) {
    const alone = await runSpec(files, { paths: [spec.replace(".spec", "")] });
    strictEqual(alone.text(spec), together.text(spec));
  }
  return together;
}

Deno.test("the order of inherited members does not depend on the files before", async () => {
  const { text } = await sameEitherWay({
    "src/a.ts": "import './right';\nexport const one = () => 1;",
    "src/left.ts": "export interface Left { left: 1 }",
    "src/right.ts": "export interface Right { right: 2 }",
    "src/z.ts": "import { Left } from './left';\nimport { Right } from './right';\n" +
      "export interface Both extends Left, Right {}\nexport const sum = (b: Both) => b.left + b.right;",
  });
  match(text("src/z.spec.ts"), /left: 1, right: 2/);
});

Deno.test("an augmentation counts only for the sources that import it", async () => {
  const user = "import { Item } from './item';\nexport const id = (item: Item) => item.id;";
  const { text } = await sameEitherWay({
    "src/item.ts": "export interface Item { id: number }",
    "src/more.ts": "export {};\ndeclare module './item' { interface Item { extra: string } }",
    "src/with.ts": `import './more';\n${user}`,
    "src/without.ts": user,
  });
  match(text("src/with.spec.ts"), /extra/);
  doesNotMatch(text("src/without.spec.ts"), /extra/);
});

Deno.test("a package of global types counts for every source", async () => {
  const user = "export const zoom = (view: Maps.View) => view.zoom;";
  const { text } = await sameEitherWay({
    "package.json": { devDependencies: { vitest: "4.0.0", "@types/maps": "1.0.0" } },
    "node_modules/@types/maps/package.json": { types: "index.d.ts" },
    "node_modules/@types/maps/index.d.ts": "declare namespace Maps { interface View { zoom: 7 } }",
    "src/a.ts": `/// <reference types="maps" />\n${user}`,
    "src/b.ts": user,
  });
  match(text("src/b.spec.ts"), /zoom: 7/);
});

Deno.test("before TypeScript 6, so does a package that adds globals", async () => {
  const user = "export const size = (file: Upload) => file.size;";
  const { text } = await sameEitherWay({
    "package.json": { devDependencies: { vitest: "4.0.0", typescript: "5.9.3", "@types/up": "1" } },
    "node_modules/@types/up/package.json": { types: "index.d.ts" },
    "node_modules/@types/up/index.d.ts":
      "export {};\ndeclare global { interface Upload { size: 7 } }",
    "src/a.ts": `import 'up';\n${user}`,
    "src/b.ts": user,
  });
  match(text("src/b.spec.ts"), /size: 7/);
});

Deno.test("projects that are loaded together keep their own options and declarations", async () => {
  const library = (name: string, strict: boolean) => ({
    [`src/${name}/tsconfig.json`]: { compilerOptions: { strict, lib: ["es2022"] } },
    [`src/${name}/globals.d.ts`]: `interface Own { owner: '${name}' }`,
    [`src/${name}/a.ts`]: "export const read = (own: Own | null) => own ? own.owner : 'nobody';",
  });
  const { text } = await sameEitherWay({ ...library("lax", false), ...library("strict", true) });
  match(text("src/lax/a.spec.ts"), /owner: 'lax'/);
  match(text("src/strict/a.spec.ts"), /owner: 'strict'/);
});

Deno.test("two copies of a package give the types of one", async () => {
  const copy = (folder: string) => ({
    [`src/${folder}/node_modules/kit/package.json`]: { name: "kit", version: "1.0.0" },
    [`src/${folder}/node_modules/kit/index.d.ts`]: "export * from './part';",
    [`src/${folder}/node_modules/kit/part.d.ts`]: "export interface Part { size: 9 }",
    [`src/${folder}/a.ts`]:
      "import { Part } from 'kit';\nexport const size = (p: Part) => p.size;\n" +
      `declare global { interface Only${folder} {} }`,
  });
  const { text } = await sameEitherWay({ ...copy("x"), ...copy("y") });
  for (const folder of ["x", "y"]) match(text(`src/${folder}/a.spec.ts`), /size: 9/);
});

Deno.test("each Angular source of the shop gets the same spec alone", async () => {
  using workspace = await ScratchWorkspace.create("angular-vitest");
  const run = (path: string) =>
    runCommand("spec", { cwd: workspace.root, paths: [path], dryRun: true, format: false });
  const specs = (await run(workspace.addCases("shop"))).actions
    .filter(({ path }) => path.endsWith(".spec.ts"));
  ok(specs.length > 5);
  for (const spec of specs) {
    const { actions } = await run(spec.path.replace(".spec", ""));
    deepStrictEqual(actions.find(({ path }) => path === spec.path), spec);
  }
});
