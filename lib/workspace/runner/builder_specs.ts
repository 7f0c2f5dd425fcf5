import { relative, resolve } from "../../tree/path.ts";
import { isGlob } from "../glob.ts";
import { textsOf } from "./runner_config.ts";
import { globsFrom, type RunnerSetup, type Surroundings } from "./runner_setup.ts";

/** The specs that Angular's own Karma or Vitest builder takes, whatever the runner's config says. */
export function builderSpecs(
  { files, layout: { sourceRoot, testTarget } }: Surroundings,
): Pick<RunnerSetup, "path" | "patterns" | "finds"> | undefined {
  if (!testTarget || !/^@angular(-devkit)?\/.*:(unit-test|karma)$/.test(testTarget.builder)) {
    return undefined;
  }
  const { builder, options, base } = testTarget;
  // A pattern may start from the workspace or from the sources.
  const prefix = `${relative(base, sourceRoot)}/`;
  const globs = (setting: unknown): string[] =>
    textsOf(setting).map((glob) => glob.replaceAll("\\", "/").replace(/^\//, ""))
      .map((glob) => glob.startsWith(prefix) ? glob.slice(prefix.length) : glob);
  const patterns = globs(options.include).map((glob) => {
    if (isGlob(glob)) return glob;
    return files.tree.isFolder(resolve(sourceRoot, glob))
      ? `${glob.replace(/\/$/, "")}/**/*.@(spec|test).@(ts|tsx)`
      : glob.replace(/(\.spec|\.test)?(\.tsx?)$/, ".@(spec|test)$2");
  });
  const usual = builder.endsWith(":karma") ? "**/*.spec.ts" : "**/*.@(spec|test).ts";
  const include = patterns.length > 0 ? patterns : [usual];
  // It is the target that decides, so no config file is to blame.
  return {
    path: undefined,
    patterns,
    finds: globsFrom(sourceRoot, include, globs(options.exclude)),
  };
}
