import { deepStrictEqual, strictEqual, throws } from "node:assert";
import { symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { diskTree } from "../../lib/tree/disk_host.ts";
import { inTree, scratchFolder } from "./scratch_folder.ts";

Deno.test("a file is read when it is first asked for, and is the same from then on", () => {
  using folder = scratchFolder({ "a [$1] é.ts": "1" });
  const tree = diskTree(folder.root);
  writeFileSync(`${folder.root}/a [$1] é.ts`, "2");
  strictEqual(tree.readText("a [$1] é.ts"), "2");
  writeFileSync(`${folder.root}/a [$1] é.ts`, "3");
  strictEqual(tree.readText("a [$1] é.ts"), "2");
});

Deno.test("what is not a file reads as nothing", () => {
  using folder = scratchFolder({ "src/a": "1" });
  const tree = diskTree(folder.root);
  for (const path of ["src", "missing", "src/a/b", "n".repeat(300), "nul\0"]) {
    deepStrictEqual([tree.exists(path), tree.read(path)], [false, undefined]);
  }
  deepStrictEqual(tree.list("src/a"), { files: [], folders: [] });
});

Deno.test("symlinks are followed, and broken ones and loops end", () => {
  using folder = scratchFolder({ "real/a": "1" });
  const { root } = folder;
  symlinkSync("real", `${root}/link`, "dir");
  symlinkSync("..", `${root}/real/up`, "dir");
  symlinkSync("self", `${root}/self`);
  symlinkSync("missing", `${root}/broken`);
  const tree = diskTree(root);
  deepStrictEqual(tree.list("."), { files: [], folders: ["link", "real"] });
  deepStrictEqual(inTree(tree), { [`${root}/link/a`]: "1", [`${root}/real/a`]: "1" });
  strictEqual(tree.realPath("link/a"), `${root}/real/a`);
  strictEqual(tree.realPath("link/new/b"), `${root}/real/new/b`);
});

Deno.test("a huge file is refused without being read", () => {
  using folder = scratchFolder({ huge: "" });
  truncateSync(`${folder.root}/huge`, 257 * 1024 * 1024);
  throws(() => diskTree(folder.root).readText("huge"), { name: "DiskError", message: /256 MiB/ });
});
