import assert from "node:assert/strict";
import { join } from "node:path";
import { listFiles, readText, writeText } from "../../bench/field/files.ts";
import type { Finished } from "../../bench/field/process.ts";
import { runScuri } from "../../bench/field/scuri.ts";
import { assertSucceeded } from "../runners/assertions.ts";
import { REPOSITORY, scratchFolder } from "./npm_package.ts";

const EXAMPLES = join(REPOSITORY, "examples");

/** A project whose run needs every library that is loaded late, and the compiler's `lib.*.d.ts`. */
export const PROJECT: Record<string, string> = {
  "tsconfig.json": JSON.stringify({ compilerOptions: { strict: true, target: "es2022" } }),
  ".prettierrc": "singleQuote: true\nprintWidth: 90\n",
  "scuri.config.js": 'module.exports = { framework: require("node:path").basename("/jest") };\n',
  ...Object.fromEntries(listFiles(EXAMPLES).map((f) => [`src/${f}`, readText(EXAMPLES, f)])),
  "src/clock.ts": "export const year = (day: Date) => day.getUTCFullYear();\n",
  "changes/selectors.json": JSON.stringify({
    changes: [{ type: "component", selector: "ui-tab", replaceWith: "ui-page" }],
  }),
  "changes/theme-props.json": JSON.stringify({
    changes: [{ name: "$ink", owner: "tab-theme", replaceWith: "$colour" }],
  }),
  "src/page.html": "<ui-tab></ui-tab>\n",
  "src/page.scss": "$theme: tab-theme($ink: red);\n",
};

type Scuri = (args: string[]) => Promise<Finished>;

async function mainJob(root: string, scuri: Scuri) {
  for (const [path, text] of Object.entries(PROJECT)) writeText(root, path, text);
  const printed = [];
  for (const args of [["spec", "src", "--diff"], ["migrate", "--changes", "changes", "src"]]) {
    const finished = await scuri(args);
    assertSucceeded(finished);
    printed.push(finished.stdout);
  }
  const files = Object.fromEntries(listFiles(root, "src").map((f) => [f, readText(root, f)]));
  return { printed, files };
}

async function fromCheckout() {
  using project = scratchFolder({ "package.json": "{}" });
  return await mainJob(project.root, (args) => runScuri(project.root, args));
}

let reference: ReturnType<typeof fromCheckout> | undefined;

/** Runs the main job in a folder, and expects the very bytes that the checkout's command gives. */
export async function assertDoesMainJob(root: string, scuri: Scuri) {
  const done = await mainJob(root, scuri);
  assert.match(done.files["src/greeter.spec.ts"], /expect\(mailer\.send\)\.toHaveBeenCalled/);
  assert.match(done.files["src/clock.spec.ts"], /new Date\(/);
  assert.equal(done.files["src/page.html"], "<ui-page></ui-page>\n");
  assert.equal(done.files["src/page.scss"], "$theme: tab-theme($colour: red);\n");
  assert.deepEqual(done, await (reference ??= fromCheckout()));
}
