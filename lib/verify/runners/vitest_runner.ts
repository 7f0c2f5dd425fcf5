import { dirname, join, relative } from "../../tree/path.ts";
import { CONFIG_FILES } from "../../workspace/runner_name.ts";
import { namedConfig } from "../../workspace/runner/package_script.ts";
import { SCRIPTS } from "../embedded_scripts.ts";
import { commandOf, type SpecPlace, type Target } from "./target.ts";
import { findTestScript, flagsGiven } from "./test_script.ts";

export const EMPTY_VITEST_SPEC = `import { it } from "vitest";\nit("runs", () => {});\n`;
const VITE_CONFIG = /^vite\.config\.[cm]?[jt]s$/;

/** Vite loads files only from inside the workspace. The reporter adds the set-up file to the run. */
export function vitestScripts(folder: string): { reporter: string; files: Map<string, string> } {
  const names = ["vitest_reporter.mjs", "vitest_setup.mjs"] as const;
  return {
    reporter: join(folder, ".scuri", names[0]),
    files: new Map(names.map((name) => [join(folder, ".scuri", name), SCRIPTS[name]])),
  };
}

/** Vitest by itself, or as Nx starts it. */
export function findVitest(place: SpecPlace): Target | undefined {
  const { files, spec, layout, project } = place;
  if (project.runner.name !== "vitest" || layout.testTarget?.builder.endsWith(":unit-test")) {
    return undefined;
  }
  if (
    project.packageVersion("vitest") === undefined
  ) {
    return undefined;
  }
  const found = findTestScript(place, "vitest");
  const [nearest] = files.foldersAround(spec).flatMap((folder) =>
    [CONFIG_FILES.vitest, VITE_CONFIG].flatMap((pattern) => files.matching(folder, pattern))
  );
  // A script above the nearest config is for other projects.
  const script = found && (nearest === undefined || found.folder.length >= dirname(nearest).length)
    ? found
    : undefined;
  const named = namedConfig(place, script, ["configFile", "config"]);
  // Vitest runs a plain package with no config at all, but no project of Angular or Nx.
  const needsConfig = files.has(layout.root, "project.json") ||
    project.packageVersion("@angular/core") !== undefined;
  if (needsConfig && (named ?? nearest ?? script) === undefined) return undefined;
  const cwd = script?.folder ?? dirname(named ?? nearest ?? join(layout.root, "package.json"));
  const own = [
    ...named === undefined ? [] : [`--config=${relative(cwd, named)}`],
    ...flagsGiven(script, ["--environment", "--root", "--dir", "--mode", "--pool", "--project"]),
    ...(script?.args ?? []).filter((arg) => /^--(globals|dom|no-isolate)\b/.test(arg)),
  ];
  return {
    key: ["vitest", cwd, ...own].join("\0"),
    sharesModules: own.includes("--no-isolate"),
    emptySpec: EMPTY_VITEST_SPEC,
    launch({ stage, specs }) {
      const { reporter, files } = vitestScripts(cwd);
      return {
        command: ["vitest run", ...own].join(" "),
        script: commandOf(stage, cwd, "vitest"),
        args: [
          ...["run", ...specs.map((path) => stage.mirror.place(path)), ...own],
          ...[
            `--reporter=${stage.mirror.place(reporter)}`,
            "--coverage.enabled=false",
            "--passWithNoTests",
          ],
        ],
        cwd,
        env: script?.env,
        nodeFlags: script?.nodeFlags,
        files,
      };
    },
  };
}
