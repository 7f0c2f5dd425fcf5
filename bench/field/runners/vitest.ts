import { copyFileSync } from "node:fs";
import { join, posix } from "node:path";
import { cacheFolder, collect, runPackage } from "./launch.ts";
import type { RunContext, RunResults } from "./results.ts";
import type { AngularSuite, ConfiguredSuite } from "./suite.ts";

/** Runs Vitest in the folder of its config. */
export function runVitest(context: RunContext, suite: ConfiguredSuite): Promise<RunResults> {
  const args = ["run", `--reporter=${installReporter(context.root)}`, "--coverage.enabled=false"];
  const cwd = posix.dirname(suite.config);
  return collect(
    context.root,
    (path) => runPackage(context, "vitest", args, { cwd, env: { FIELD_RESULTS: path } }),
  );
}

/** Runs `ng test` on Vitest. */
export function runAngularVitest(context: RunContext, suite: AngularSuite): Promise<RunResults> {
  const reporter = installReporter(context.root);
  const args = ["test", suite.project, "--watch=false", `--reporters=${reporter}`];
  return collect(
    context.root,
    (path) => runPackage(context, "@angular/cli", args, { env: { FIELD_RESULTS: path } }),
  );
}

/** Vite loads a reporter only from inside the workspace. */
function installReporter(root: string): string {
  const path = join(cacheFolder(root), "vitest_reporter.mjs");
  copyFileSync(new URL("./vitest_reporter.mjs", import.meta.url), path);
  return path;
}
