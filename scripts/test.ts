/**
 * Runs the project's tests. An argument that is a path picks files, one that starts with a dash
 * goes to `deno test`, and any other picks tests by name. Tests install the workspaces they use.
 */
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findBrowser } from "../lib/verify/stage/programs_on_path.ts";
import { REPOSITORY } from "./programs.ts";

interface Tally {
  readonly passed: number;
  readonly failed: number;
  readonly skipped: number;
}

/** Files start in the order given. If one of these came last, a core would wait for it. */
const SLOWEST = [
  "tests/runners/generated_specs_test.ts",
  "tests/verify/",
  "tests/angular_cli/",
  "tests/runners/",
  "tests/distribution/",
];

function denoArguments(args: readonly string[]): string[] {
  const paths = args.filter((arg) => existsSync(arg));
  const flags = args.filter((arg) => arg.startsWith("-") && arg !== "--" && arg !== "--filter");
  const words = args.filter((arg) => !paths.includes(arg) && !arg.startsWith("-"));
  return [
    ...flags,
    ...(words.length > 0 ? [`--filter=${words.join(" ")}`] : []),
    ...(paths.length > 0 ? paths : [...SLOWEST, "tests/", "mod.ts", "lib/"]),
  ];
}

function countCases(junit: string): Tally {
  const count = (tag: string): number => junit.split(`<${tag}`).length - 1;
  const failed = count("failure") + count("error");
  const skipped = count("skipped");
  return { passed: count("testcase ") - failed - skipped, failed, skipped };
}

async function runTests(args: readonly string[]): Promise<Tally> {
  const folder = mkdtempSync(join(tmpdir(), "scuri-test-"));
  const junit = join(folder, "junit.xml");
  try {
    const { success } = await new Deno.Command(Deno.execPath(), {
      args: ["test", "-A", "--no-check", "--doc", "--parallel", `--junit-path=${junit}`, ...args],
      // The tests start the same runners hundreds of times, and Node then compiles each once.
      env: { NODE_COMPILE_CACHE: join(REPOSITORY, ".cache", "compiled") },
    }).spawn().status;
    const tally = countCases(existsSync(junit) ? readFileSync(junit, "utf8") : "");
    // A file that does not load fails the run without failing a test.
    return success ? tally : { ...tally, failed: Math.max(tally.failed, 1) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const { passed, failed, skipped } = await runTests(denoArguments(Deno.args));
if (!findBrowser()) {
  console.log("Karma tests are skipped: no Chrome or Chromium. Install one, or set CHROME_BIN.");
}
if (passed + failed === 0) console.log(`No test ran for: ${Deno.args.join(" ")}`);
console.log(`${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ""}`);
Deno.exit(failed > 0 || passed === 0 ? 1 : 0);
