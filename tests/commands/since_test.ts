import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { writeText } from "../../bench/field/files.ts";
import { runScuri } from "../../bench/field/scuri.ts";
import { generateSpecs, UsageError } from "../../mod.ts";
import { PROJECT } from "../spec/update/run_update.ts";
import { inScratch } from "../terminal/spawn_cli.ts";

const source = (name: string, n = 1) => `export const ${name} = (n: number) => n + ${n};\n`;
const FILES = {
  ...PROJECT,
  ".gitignore": "src/ignored.ts\n",
  ...Object.fromEntries(
    ["same", "committed", "staged", "edited", "gone"].map((
      name,
    ) => [`src/${name}.ts`, source(name)]),
  ),
  "src/page.ts": `declare function Component(options: object): ClassDecorator;
@Component({ templateUrl: './views/página.html' })
export class Page { size(): number { return 1; } }
`,
  "src/views/página.html": "<p>1</p>",
};

function git(cwd: string, ...args: string[]) {
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
  execFileSync("git", [...author, "-c", "commit.gpgsign=false", ...args], { cwd, stdio: "pipe" });
}

function twoCommits(root: string) {
  git(root, "init");
  git(root, "add", ".");
  git(root, "commit", "-m", "first");
  git(root, "tag", "base");
  writeText(root, "src/committed.ts", source("committed", 2));
  git(root, "commit", "-am", "second");
}

Deno.test("--since takes the sources that differ from a ref, or whose view does", () =>
  inScratch(FILES, async (root) => {
    twoCommits(root);
    for (const name of ["staged", "edited", "untracked", "ignored"]) {
      writeText(root, `src/${name}.ts`, source(name, 2));
    }
    git(root, "add", "src/staged.ts");
    writeText(root, "src/views/página.html", "<p>2</p>");
    rmSync(join(root, "src/gone.ts"));
    const taken = async (paths: string, since: string, cwd = root) => {
      const { actions, errors } = await generateSpecs(paths, { cwd, since, dryRun: true });
      assert.deepEqual(errors, []);
      return actions.map(({ path }) => /(\w+)\.spec\.ts$/.exec(path)?.[1]).sort();
    };
    const uncommitted = ["edited", "page", "staged", "untracked"];
    assert.deepEqual(await taken("src", "base"), ["committed", ...uncommitted]);
    assert.deepEqual(await taken("*.ts", "HEAD", join(root, "src")), uncommitted);
    assert.deepEqual(await taken("src/same.ts", "base"), []);
  }));

Deno.test("--since refuses a bad ref, a shallow clone and a folder with no repository", () =>
  inScratch(FILES, async (root) => {
    const refuses = (cwd: string, since: string, message: RegExp) =>
      assert.rejects(
        generateSpecs("src", { cwd, since }),
        (error: Error) => error instanceof UsageError && message.test(error.message),
      );
    await refuses(root, "base", /needs a Git repository/);
    twoCommits(root);
    await refuses(root, "--cached", /knows no commit, branch or tag --cached/);
    git(root, "clone", "--depth=1", "--no-tags", pathToFileURL(root).href, "../shallow");
    await refuses(join(root, "../shallow"), "HEAD~1", /shallow, and lacks HEAD~1/);

    const { code, stderr } = await runScuri(root, ["spec", "src", "--check", "--since", "nope"]);
    assert.equal(code, 2);
    assert.match(stderr, /^ERROR Git knows no commit, branch or tag nope\..*\n$/m);
  }));
