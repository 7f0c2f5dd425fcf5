import type { Runner } from "./project.ts";
import type { ProjectFiles } from "./project_files.ts";
import type { Layout } from "./project_layout.ts";
import { runnerOf } from "./runner_name.ts";
import type { Tsconfig } from "./tsconfig.ts";

const SETUP_FILE = /setup.*\.[cm]?[jt]s$|^test\.ts$|^jest\.config\.\w+$/i;
const SETS_UP = /initTestEnvironment|setupTestBed|setupZone\w*TestEnv|jest-preset-angular\/setup/;
const RESETS = /setupTestBed|CleanupHook|resetTestingModule/;

/** Whether Angular's compiler and `TestBed` are ready before a spec of this project loads. */
export function setsUpAngular(
  files: ProjectFiles,
  { root, sourceRoot, testTarget }: Layout,
  runner: Runner,
  tsconfig: Tsconfig | undefined,
  setupFiles: readonly string[] | undefined,
): boolean {
  const isBuilt = testTarget?.builder.startsWith("@angular") &&
    (runnerOf(testTarget) ?? runner.name) === runner.name;
  if (runner.name === "jasmine" || isBuilt) return true;
  const paths = setupFiles?.map((path) => files.tree.exists(path) ? path : `${path}.ts`) ??
    [root, sourceRoot].flatMap((folder) => files.matching(folder, SETUP_FILE));
  return paths.some((path) => {
    // Angular's Vite plugin empties a TypeScript file that its tsconfig leaves out.
    const runs = runner.name === "jest" || !path.endsWith(".ts") || tsconfig?.includes(path);
    const text = files.tree.readText(path) ?? "";
    // Angular resets `TestBed` after each test only if it finds a global `afterEach`.
    const resets = runner.name === "jest" || runner.globals || RESETS.test(text);
    return runs && resets && SETS_UP.test(text);
  });
}
