import type { Project } from "./project.ts";
import type { ProjectFiles } from "./project_files.ts";
import type { Layout } from "./project_layout.ts";
import type { Tsconfig } from "./tsconfig.ts";

const SETUP_FILE = /setup.*\.[cm]?[jt]s$|^test\.ts$|^jest\.config\.\w+$/i;
const SETS_UP = /initTestEnvironment|setupTestBed|setupZone\w*TestEnv|jest-preset-angular\/setup/;
const RESETS = /setupTestBed|CleanupHook|resetTestingModule/;

/** Whether Angular's compiler and `TestBed` are ready before a spec of this project loads. */
export function setsUpAngular(
  files: ProjectFiles,
  { root, sourceRoot, testTarget }: Layout,
  { runner }: Project,
  tsconfig: Tsconfig | undefined,
): boolean {
  if (runner.name === "jasmine" || testTarget?.builder.startsWith("@angular")) return true;
  return [root, sourceRoot].flatMap((folder) => files.matching(folder, SETUP_FILE)).some((path) => {
    // Angular's Vite plugin empties a TypeScript file that its tsconfig leaves out.
    const runs = runner.name === "jest" || !path.endsWith(".ts") || tsconfig?.includes(path);
    const text = files.tree.readText(path) ?? "";
    // Angular resets `TestBed` after each test only if it finds a global `afterEach`.
    const resets = runner.name === "jest" || runner.globals || RESETS.test(text);
    return runs && resets && SETS_UP.test(text);
  });
}
