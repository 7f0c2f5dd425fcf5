import ts from "typescript";
import type { Project } from "../../workspace/project.ts";
import type { Compiler } from "./compiler.ts";
import { checkingOptions, loadingOptions } from "./options.ts";
import { ambientFiles, subProgram } from "./sub_programs.ts";

/** A type error in a spec, by its offset. */
export interface TypeFault {
  readonly at: number;
  readonly message: string;
}

const RUNNER_TYPES = { jest: "jest", jasmine: "jasmine", vitest: "vitest/globals" } as const;

/** The project's options that refuse more than the defaults do, and bear on a spec's calls. */
const STRICTER = /^(strict[A-Z]\w*|noUncheckedIndexedAccess|noPropertyAccessFromIndexSignature)$/;

const MODULE_NOT_FOUND = 2307;

/** A missing export or member, a wrong argument or value, and a member that is out of reach. */
const MISMATCHES = new Set([
  ...[1192, 2305, 2459, 2460, 2613, 2614, 2724],
  ...[2339, 2341, 2445, 2540, 2551, 2576, 2673, 2674, 4111],
  ...[2314, 2344, 2348, 2349, 2351, 2511, 2554, 2555, 2556, 2558, 2575, 2693, 2769, 6234],
  ...[2322, 2345, 2353, 2379, 2375, 2559, 2560, 2561, 2739, 2740, 2741, 2820],
  ...[2416, 2420, 2515, 2654, 2531, 2532, 2533, 2721, 2722, 2723, 18047, 18048, 18049],
]);

/**
 * Where some specs of one project no longer fit the code that they import. Our own compiler checks
 * them, since the project's is code that only `--verify` may run. It cannot see all that a runner
 * declares, so a missing global, package or matcher is no fault.
 */
export function typeFaults(
  compiler: Compiler,
  project: Project,
  specs: readonly string[],
): Map<string, TypeFault[]> {
  const given = project.compilerOptions;
  const usual = checkingOptions(project);
  const types = [
    ...new Set([...usual.types, ...given.types ?? [], RUNNER_TYPES[project.runner.name]]),
  ];
  const stricter = Object.fromEntries(Object.entries(given).filter(([key]) => STRICTER.test(key)));
  const checking = { ...stricter, ...usual, types };
  const loaded = compiler.load(
    [...project.declarationFiles, ...specs],
    { ...loadingOptions(project), ...checking },
    project.root,
  );
  const ambient = ambientFiles(loaded, types, project.declarationFiles);
  const program = subProgram(loaded, [...ambient, ...specs], checking);
  const isOwnModule = (specifier: string): boolean =>
    !/\.(?![cm]?[jt]sx?$)(json|html|s?css|svg|txt)$/.test(specifier) &&
    (specifier.startsWith(".") ||
      Object.keys(given.paths ?? {}).some((key) =>
        key !== "*" && specifier.startsWith(key.replace(/\*.*/, ""))
      ));
  return new Map(specs.map((path) => {
    const file = program.getSourceFile(path);
    const faults = (file ? program.getSemanticDiagnostics(file) : []).flatMap((problem) => {
      const { start: at = 0, length = 0, code, messageText } = problem;
      const message = ts.flattenDiagnosticMessageText(messageText, "\n").split("\n")[0];
      const counts = code === MODULE_NOT_FOUND
        ? isOwnModule(file!.text.slice(at + 1, at + length - 1))
        : MISMATCHES.has(code) && !isOfSetUp(code, message);
      return counts ? [{ at, message }] : [];
    });
    return [path, faults];
  }));
}

/** Whether a member is missing from a type that a runner's set-up file may add it to. */
function isOfSetUp(code: number, message: string): boolean {
  return (code === 2339 || code === 2551) &&
    /on type '(\w*(Matchers|Assertion)\w*<|Expect\w*'|Window\b|Navigator'|typeof globalThis)/.test(
      message,
    );
}
