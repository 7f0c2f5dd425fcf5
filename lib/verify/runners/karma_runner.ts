import { ScuriError } from "../../errors.ts";
import { dirname, isInside, join, relative, resolve } from "../../tree/path.ts";
import { majorOf } from "../../workspace/packages.ts";
import { findBrowser } from "../stage/programs_on_path.ts";
import { findAngularProject } from "./angular_target.ts";
import type { SpecPlace, Target } from "./target.ts";

const WEBPACK_BUILDERS = "@angular-devkit/build-angular";

/** Karma under `ng test`, in a headless browser. */
export function findKarma(place: SpecPlace): Target | undefined {
  const { files, layout } = place;
  if (place.project.runner.name !== "jasmine") {
    return undefined;
  }
  const project = findAngularProject(place, /:(karma|unit-test)$/);
  if (!project?.findsSpec) return undefined;
  const { base, builder, options } = project;
  const configOption = builder.endsWith(":unit-test") ? "runnerConfig" : "karmaConfig";
  const named = options[configOption] === true
    ? join(layout.root, "karma.conf.js")
    : options[configOption];
  const own = typeof named === "string" && files.tree.exists(resolve(base, named))
    ? resolve(base, named)
    : undefined;
  // Its webpack hashes with MD4, which Node has refused since 17.
  const needsMd4 = (majorOf(place.project.packageVersion("@angular/core")) ?? 13) < 13;
  return {
    key: project.key,
    sharesModules: true,
    emptySpec: `it("runs", () => {});\nexport {};\n`,
    launch({ stage, specs }) {
      const browser = findBrowser();
      if (browser === undefined) {
        throw new ScuriError("Karma needs Chrome or Chromium. Install one, or set CHROME_BIN.");
      }
      // It lies beside the project's own config, whose paths are relative to its folder.
      const config = join(own === undefined ? base : dirname(own), "karma.scuri.cjs");
      const settings = {
        own: own && stage.mirror.place(own),
        plugin: builder.startsWith("@angular/build:") ? undefined : WEBPACK_BUILDERS,
      };
      const configText =
        `module.exports = require(${JSON.stringify(stage.script("karma_config.cjs"))})` +
        `(require, ${JSON.stringify(settings)});\n`;
      const entry = join(dirname(specs[0]), "scuri-entry.spec.ts");
      const launch = project.launch(
        stage,
        {
          [configOption]: relative(base, config),
          include: [relative(isInside(layout.sourceRoot, entry) ? base : layout.sourceRoot, entry)],
          ...{ exclude: undefined, browsers: undefined, reporters: undefined, progress: false },
        },
        new Map([[config, configText], [
          entry,
          entryText(entry, specs, (path) => stage.mirror.place(path)),
        ]]),
      );
      return {
        ...launch,
        env: { ...launch.env, CHROME_BIN: browser },
        nodeFlags: [
          ...launch.nodeFlags ?? [],
          ...needsMd4 && stage.node.major >= 17 ? ["--openssl-legacy-provider"] : [],
        ],
      };
    },
  };
}

/** Karma knows no files. The page imports one spec at a time, and so learns what each one does. */
function entryText(
  entry: string,
  specs: readonly string[],
  place: (path: string) => string,
): string {
  const loaders = specs.flatMap((spec) => {
    const module = `./${relative(dirname(entry), spec).replace(/\.ts$/, "")}`;
    return [
      "  // @ts-ignore",
      `  [${JSON.stringify(place(spec))}, () => import(${JSON.stringify(module)})],`,
    ];
  });
  return ["(window as any).__scuriSpecs = [", ...loaders, "];", "export {};", ""].join("\n");
}
