import assert from "node:assert/strict";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeText } from "../../bench/field/files.ts";
import { Mirror } from "../../lib/verify/stage/mirror.ts";

function withMirror(files: Record<string, string>, check: (mirror: Mirror, root: string) => void) {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "scuri-mirror-")));
  try {
    const root = join(folder, "app");
    for (const [path, text] of Object.entries(files)) writeText(root, path, text);
    fs.mkdirSync(join(folder, "outside"));
    fs.symlinkSync(join(folder, "outside"), join(root, "linked"), "junction");
    check(new Mirror(root, join(folder, "scratch")), root);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

for (
  const [version, copied] of [["12.2.0", ["@angular/compiler-cli", "peer", "packaged"]], [
    "16.0.0",
    [],
  ]] as const
) {
  Deno.test(`under Angular ${version}, the packages that ngcc would rewrite are: ${copied.join() || "none"}`, () => {
    const manifests = {
      "@angular/compiler-cli": { name: "@angular/compiler-cli", version },
      "peer": { peerDependencies: { "@angular/core": "*" } },
      "packaged": { fesm2015: "index.js" },
      "other": {},
    };
    const files = Object.entries(manifests).map((
      [name, manifest],
    ) => [`node_modules/${name}/package.json`, JSON.stringify(manifest)]);
    withMirror(Object.fromEntries(files), (mirror, root) => {
      const isCopy = (name: string) =>
        !fs.lstatSync(mirror.place(join(root, "node_modules", name))).isSymbolicLink();
      assert.deepEqual(Object.keys(manifests).filter(isCopy), copied);
    });
  });
}

Deno.test("no write to the mirror follows a link out of it", () => {
  const large = "a".repeat(2 ** 21);
  withMirror({ "data.csv": large }, (mirror, root) => {
    mirror.write(join(root, "data.csv"), "new");
    assert.equal(fs.readFileSync(join(root, "data.csv"), "utf8"), large);
    assert.throws(() => mirror.write(join(root, "linked/new/a.ts"), ""), /link leads it out/);
    assert.throws(() => mirror.write(join(root, "../a.ts"), ""), /lies outside/);
    assert.deepEqual(fs.readdirSync(join(root, "linked")), []);
  });
});
