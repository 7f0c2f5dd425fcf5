import MagicString from "magic-string";
import { copyFileSync, rmSync } from "node:fs";
import { join, posix } from "node:path";
import ts from "typescript";
import { readText, withEdits } from "../files.ts";
import { topLevelSuites } from "../spec_syntax.ts";
import { parse } from "../syntax.ts";
import { findBrowser } from "./browser.ts";
import { collect, runPackage } from "./launch.ts";
import type { RunContext, RunResults } from "./results.ts";
import type { AngularSuite } from "./suite.ts";

const WEBPACK_BUILDERS = "@angular-devkit/build-angular";

/** Runs `ng test` on Karma, in a headless browser that can reach no other host. */
export async function runKarma(
  context: RunContext,
  suite: AngularSuite,
  specs: readonly string[],
): Promise<RunResults> {
  const { root } = context;
  const browser = findBrowser();
  if (!browser) throw new Error("Karma needs Chrome or Chromium. Install one, or set CHROME_BIN.");
  // It lies beside the project's own config, whose paths are relative to its folder.
  const config = posix.join(posix.dirname(suite.config ?? "."), "karma.field.cjs");
  copyFileSync(new URL("./karma_config.cjs", import.meta.url), join(root, config));
  const args = [
    ...["test", suite.project, "--watch=false", `${suite.configFlag}=${config}`],
    ...["--browsers=Offline", "--reporters=results"],
  ];
  const env = {
    CHROME_BIN: browser,
    FIELD_KARMA_CONFIG: suite.config ? join(root, suite.config) : "",
    FIELD_KARMA_PLUGIN: suite.builder.startsWith("@angular/build:") ? "" : WEBPACK_BUILDERS,
  };
  const start = (path: string): ReturnType<typeof runPackage> =>
    runPackage(context, "@angular/cli", args, { env: { ...env, FIELD_RESULTS: path } });
  const labelled = new Map(specs.map((spec) => [spec, labelSuites(spec, readText(root, spec))]));
  try {
    return await withEdits(root, labelled, () => collect(root, start));
  } finally {
    rmSync(join(root, config));
  }
}

/** Karma knows no files, so each suite is made to name its own: in its title, and as it starts. */
function labelSuites(spec: string, text: string): string {
  const labelled = new MagicString(text);
  for (const { arguments: [title, body] } of topLevelSuites(parse(spec, text))) {
    labelled.appendLeft(title.getStart(), `${JSON.stringify(`${spec}::`)} + `);
    if (body && (ts.isArrowFunction(body) || ts.isFunctionExpression(body))) {
      const announce = `beforeAll(() => console.log(${JSON.stringify(`@@spec ${spec}@@`)}));`;
      if (ts.isBlock(body.body)) labelled.appendLeft(body.body.getStart() + 1, announce);
    }
  }
  return labelled.toString();
}
