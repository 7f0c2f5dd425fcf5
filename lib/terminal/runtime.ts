import process from "node:process";
import type { Options } from "../commands/command.ts";
import { isBefore } from "../version.ts";

/**
 * All that SCuri asks of Deno. The user's id tells a dry run whether a folder can be written. Only
 * `--verify` and `--since` start processes.
 */
export const PERMISSION_FLAGS: readonly string[] = [
  "--allow-read",
  "--allow-write",
  "--allow-env",
  "--allow-sys=uid",
  "--allow-run",
];

/** The first with `parseEnv` and `styleText` in `node:util`. */
export const OLDEST_NODE = "20.12";
const OLDEST_DENO = "2.0";

type Request = { name: "read" | "write"; path?: string } | { name: "env" | "run" };

/** Deno's `permissions`. Node has none. */
export interface Permissions {
  querySync(request: Request): { readonly state: string };
}

/** What to do about a runtime that is too old, or nothing when it will do. */
export function unsupportedRuntime(
  versions: Readonly<Record<string, string | undefined>>,
): string | undefined {
  const [name, version, oldest] = versions.deno === undefined
    ? ["Node", versions.node, OLDEST_NODE] as const
    : ["Deno", versions.deno, OLDEST_DENO] as const;
  if (version === undefined || !isBefore(version, oldest)) return undefined;
  return `SCuri needs ${name} ${oldest} or later, and this is ${name} ${version}. ` +
    "Upgrade it, or use the standalone binary.";
}

/**
 * What to do about the permissions that a command line needs and lacks. Asked before the run, it
 * spares the user a prompt for each file, or a failure half way.
 */
export async function missingPermission(
  args: readonly string[],
  permissions: Permissions | undefined,
): Promise<string | undefined> {
  if (permissions === undefined) return undefined;
  const lacks = (request: Request): boolean => permissions.querySync(request).state !== "granted";
  // Configs are looked for in every folder above the project, so reading cannot be confined to it.
  const needsTo = async (name: string): Promise<boolean> => (await neededBy(args)).includes(name);
  const missing: string[] = [];
  // A trial writes in the system's temporary folder.
  const reason = await whyProcesses(args);
  const verifies = reason === "verify";
  const requests: Request[] = [
    { name: "read" },
    { name: "write", path: verifies ? undefined : process.cwd() },
    { name: "env" },
    ...reason ? [{ name: "run" } as const] : [],
  ];
  for (const request of requests) {
    if (lacks(request) && (verifies || request.name === "run" || await needsTo(request.name))) {
      missing.push(request.name);
    }
  }
  if (missing.length === 0) return undefined;
  const flags = missing.map((name) => `--allow-${name}`).join(" ");
  return `SCuri lacks a permission of Deno. Run it again with ${flags}, or with -A.`;
}

/** The flag for which a command line starts processes. A path or another flag's value is none. */
export async function whyProcesses(
  args: readonly string[],
): Promise<"verify" | "since" | undefined> {
  const options = args.some((each) => /^--(verify|since)/.test(each)) ? await optionsOf(args) : {};
  return options?.verify === true ? "verify" : options?.since === undefined ? undefined : "since";
}

async function neededBy(args: readonly string[]): Promise<string[]> {
  const { isDryRun } = await import("../commands/command.ts");
  const options = await optionsOf(args);
  return !options ? [] : isDryRun(options) ? ["read", "env"] : ["read", "write", "env"];
}

async function optionsOf(args: readonly string[]): Promise<Options | undefined> {
  const { parseInvocation } = await import("./invocation.ts");
  const { COMMANDS } = await import("../commands/command_list.ts");
  const { UsageError } = await import("../errors.ts");
  try {
    const invocation = parseInvocation(args, COMMANDS);
    return invocation.kind === "run" ? invocation.options : undefined;
  } catch (error) {
    // The front end reports wrong usage, and needs nothing for that.
    if (error instanceof UsageError) return undefined;
    throw error;
  }
}
