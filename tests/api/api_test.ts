import assert from "node:assert/strict";
import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { listFiles, readText } from "../../bench/field/files.ts";
import {
  analyse,
  diskTree,
  FileDoesNotExistError,
  generateSpecs,
  memoryTree,
  runCommand,
  updateSpecs,
  UsageError,
} from "../../mod.ts";
import { scratchFolder } from "../distribution/npm_package.ts";

const FILES = {
  "package.json": JSON.stringify({ devDependencies: { vitest: "^4.0.0" } }),
  "tsconfig.json": JSON.stringify({ compilerOptions: { lib: ["es2015"] } }),
  "src/store.ts": "export interface Store { save(key: string): void }\n",
  "src/cart.ts": `import type { Store } from "./store";
export class Cart {
  constructor(private readonly store: Store) {}
  add(item: string): void {
    this.store.save(item);
  }
}
`,
};
const WRITTEN = ["src/auto-spy.ts", "src/cart.spec.ts"];
const paths = ({ actions }: { actions: readonly { path: string }[] }) => actions.map((a) => a.path);

Deno.test("analyse gives each subject's outline", async () => {
  const tree = memoryTree(FILES);
  const { subjects: [cart, ...others], warnings } = await analyse("cart.ts", { tree, cwd: "src" });
  assert.deepEqual([cart.name, cart.kind, others, warnings], ["Cart", "class", [], []]);
  assert.deepEqual(cart.dependencies.map(({ name, type }) => [name, type]), [["store", "Store"]]);
  assert.deepEqual(cart.members[0].parameters, [{ name: "item", type: "string" }]);
  assert.deepEqual((await analyse("src/store.ts", { tree })).subjects, []);
  await assert.rejects(analyse("src/gone.ts", { tree }), FileDoesNotExistError);
});

Deno.test("analyse sees staged files, and warns of types that it cannot find", async () => {
  const tree = memoryTree(FILES);
  tree.delete("src/store.ts");
  const { warnings } = await analyse("src/cart.ts", { tree });
  assert.deepEqual(warnings.map(({ path }) => path), ["/src/cart.ts"]);
  assert.match(warnings[0].message, /\.\/store cannot be found/);
});

Deno.test("the disk and memory get the same specs", async () => {
  using project = scratchFolder(FILES);
  const tree = memoryTree(FILES);
  assert.deepEqual(paths(await generateSpecs("src", { tree })), WRITTEN.map((path) => `/${path}`));
  await generateSpecs(["src/cart.ts"], { cwd: project.root });
  assert.match(tree.readText("src/cart.spec.ts")!, /expect\(store\.save\)\.toHaveBeenCalled/);
  for (const path of WRITTEN) assert.equal(readText(project.root, path), tree.readText(path));
});

Deno.test("a dry run, a check and a given tree all leave the disk alone", async () => {
  using project = scratchFolder(FILES);
  const cwd = project.root;
  const tree = diskTree(cwd);
  assert.equal((await generateSpecs("src", { cwd, dryRun: true })).actions.length, 2);
  assert.equal((await updateSpecs("src", { cwd, check: true })).errors.length, 2);
  assert.equal((await generateSpecs("src", { tree, dryRun: true })).actions.length, 2);
  assert.deepEqual(tree.actions, []);
  await generateSpecs("src", { tree });
  assert.equal(tree.actions.length, 2);
  assert.deepEqual(listFiles(cwd), Object.keys(FILES).sort());
});

Deno.test("a result holds the actions of its own run only", async () => {
  const tree = memoryTree(FILES);
  tree.create("notes.txt", "mine");
  const result = await updateSpecs("src", { tree, check: true });
  assert.deepEqual(result.errors.map(({ path }) => path), WRITTEN.map((path) => `/${path}`));
  assert.deepEqual(paths(tree), ["/notes.txt"]);
});

Deno.test("generateSpecs keeps an existing spec, whatever the config, unless forced", async () => {
  const tree = memoryTree({ ...FILES, "src/cart.spec.ts": "mine", ".scurirc": '{"update":true}' });
  const { errors } = await generateSpecs("src/cart.ts", { tree });
  assert.match(errors[0].message, /already exists/);
  assert.equal(tree.readText("src/cart.spec.ts"), "mine");
  await generateSpecs("src/cart.ts", { tree, force: true });
  assert.match(tree.readText("src/cart.spec.ts")!, /describe\(/);
});

Deno.test("updateSpecs adds a new method's test and keeps a person's line", async () => {
  const tree = memoryTree(FILES);
  await generateSpecs("src", { tree });
  tree.overwrite("src/cart.spec.ts", `// mine\n${tree.readText("src/cart.spec.ts")}`);
  const method = 'clear(): void { this.store.save("");}\n  add(';
  tree.overwrite("src/cart.ts", FILES["src/cart.ts"].replace("add(", method));
  const result = await updateSpecs("src/cart.ts", { tree });
  assert.deepEqual([result.errors, paths(result)], [[], ["/src/cart.spec.ts"]]);
  assert.match(tree.readText("src/cart.spec.ts")!, /^\/\/ mine\n[^]*\.clear\(\)/);
});

Deno.test("a team's template can be tested in memory", async () => {
  const tree = memoryTree({ ...FILES, "__specFileName__.template": "// <%= className %>\n" });
  await generateSpecs("src/cart.ts", { tree, classTemplate: "__specFileName__.template" });
  assert.equal(tree.readText("src/cart.spec.ts"), "// Cart\n");
});

Deno.test("a wrong call is a UsageError that says what is meant, and changes nothing", async () => {
  const tree = memoryTree({ ...FILES, "src/z/z.ts": "export class Z {}", "src/z/.scurirc": "[" });
  for (
    const [name, options, message] of [
      ["spek", {}, /no command spek\. Did you mean spec\?/],
      ["spec", { path: ["src"] }, /spec has no option path\. Did you mean paths\?/],
      ["spec", { paths: "src" }, /paths must be a list/],
      ["spec", { paths: [] }, /Name a source file/],
      ["spec", { paths: ["src"], cwd: "gone" }, /no such folder/],
      ["spec", { paths: ["src"] }, /not valid JSON/],
    ] as const
  ) {
    await assert.rejects(
      runCommand(name, { tree, ...options }),
      (error) => error instanceof UsageError && message.test(error.message),
    );
  }
  assert.deepEqual(tree.actions, []);
});

Deno.test("no write follows a link out of the project", async () => {
  using project = scratchFolder(FILES);
  using outside = scratchFolder();
  symlinkSync(outside.root, join(project.root, "out"), "junction");
  await assert.rejects(runCommand("autospy", { cwd: project.root, path: "out" }), {
    name: "OutsideProjectError",
  });
  assert.equal(existsSync(join(outside.root, "auto-spy.ts")), false);
});
