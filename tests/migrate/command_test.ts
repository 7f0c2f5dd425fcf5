import assert from "node:assert/strict";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import semver from "semver";
import { migrate } from "../../lib/commands/migrate/migrate.ts";
import { UsageError } from "../../lib/errors.ts";
import { type Migration, MIGRATIONS } from "../../lib/migrate/migrations.ts";
import { migrationsBetween, runMigrations } from "../../lib/migrate/run_migrations.ts";
import { emptyReport } from "../../lib/report.ts";
import { callRule } from "../../lib/tree/rule.ts";
import { VERSION } from "../../lib/version.ts";
import { inScratch, scuri } from "../terminal/spawn_cli.ts";
import { treeOf } from "../workspace/in_memory.ts";
import { tableFiles } from "./apply.ts";

const context = () => ({ cwd: "/app", report: emptyReport() });
const creating = (version: string): Migration => ({
  name: version,
  version,
  description: "",
  factory: () => (tree) => tree.create(version, ""),
});

Deno.test("migrations run in version order, after from and up to to", () => {
  const all = ["2.10.0", "3.0.0", "2.0.0", "2.9.0", "2.9.0-rc.1", "3.0.1"].map(creating);
  const names = migrationsBetween(all, "2.0.0", "3.0.0").map(({ name }) => name);
  assert.deepEqual(names, ["2.9.0-rc.1", "2.9.0", "2.10.0", "3.0.0"]);
});

Deno.test("each migration has a name of its own and a version that we have reached", () => {
  assert.equal(new Set(MIGRATIONS.map(({ name }) => name)).size, MIGRATIONS.length);
  assert.deepEqual(MIGRATIONS.filter(({ version }) => semver.gt(version, VERSION)), []);
});

Deno.test("a migration that throws undoes itself and those before it", async () => {
  const throwing: Migration = {
    ...creating("3.0.0"),
    factory: () => (tree) => {
      tree.delete("a.txt");
      throw new TypeError("boom");
    },
  };
  const tree = treeOf({ "a.txt": "" });
  const rule = runMigrations([creating("2.0.0"), throwing], context());
  await assert.rejects(callRule(rule, tree), /The migration 3.0.0 failed \(boom\)/);
  assert.deepEqual(tree.actions, []);
});

Deno.test("the flags choose the migrations", async () => {
  const runs = async (options: object, range = "^1.2.0") => {
    const tree = treeOf({ "package.json": { devDependencies: { scuri: range } } });
    return (await callRule(migrate(options, context()), tree)).actions.length > 0;
  };
  for (
    const options of [{}, { from: "1" }, { from: "^1.4.0", to: "2" }, { only: "from-scuri-1" }]
  ) {
    assert.equal(await runs(options), true);
  }
  for (const options of [{ from: "2.0.0" }, { to: "1.9" }]) {
    assert.equal(await runs(options), false);
  }
  const wrong = [{ from: "1.x.y" }, { from: "3" }, { only: "x" }, { paths: ["src"] }];
  for (const options of [...wrong, { only: "from-scuri-1", to: "2" }]) {
    await assert.rejects(runs(options), UsageError);
  }
  await assert.rejects(runs({}, "latest"), /Pass --from/);
});

const FILES = {
  "package.json": { devDependencies: { scuri: "1.4.0" } },
  "a.html": "<x-a />\n",
  ...tableFiles({ selectors: [{ type: "component", selector: "x-a", replaceWith: "x-b" }] }),
};

Deno.test("the command previews, refuses a bad table without writing, and then writes", () =>
  inScratch(FILES, async (root) => {
    const read = (path: string) => readFileSync(join(root, path), "utf8");
    const preview = await scuri(root, "migrate", "--changes", "changes", "-d", "--diff");
    assert.match(preview.stdout, /^UPDATE a.html \(8 bytes\)\n[^]*-<x-a \/>\n\+<x-b \/>\n$/);

    writeFileSync(join(root, "changes/inputs.json"), `{ "changes": [{}] }`);
    const refused = await scuri(root, "migrate", "--from=1.4", "--changes=changes");
    assert.equal(refused.code, 2);
    assert.match(refused.stderr, /ERROR changes\/inputs.json:1:15: changes\[0\]: name is missing/);
    assert.deepEqual([read("a.html"), read("package.json").includes("@")], ["<x-a />\n", false]);

    writeFileSync(join(root, "changes/inputs.json"), `{ "changes": [] }`);
    writeFileSync(join(root, "../outside.html"), "<x-a />");
    symlinkSync(join(root, "../outside.html"), join(root, "out.html"));
    symlinkSync(join(root, "a.html"), join(root, "0.html"));
    const { code, stdout } = await scuri(root, "migrate", "--changes", "changes", "--json");
    const { actions, errors } = JSON.parse(stdout);
    assert.deepEqual(actions, [{ kind: "update", path: "a.html", bytes: 8 }]);
    assert.deepEqual([code, errors.length, errors[0].path], [1, 1, "out.html"]);
    assert.deepEqual([read("0.html"), read("out.html")], ["<x-b />\n", "<x-a />"]);
  }));
