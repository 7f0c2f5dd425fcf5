/**
 * Builds the standalone executable as build/scuri, or at `--output`. `--runtime` picks what it
 * holds: `deno`, the default, or `node`. Other arguments, such as `--target`, go to `deno compile`.
 */
import { join, resolve } from "node:path";
import { BuildError, REPOSITORY } from "./programs.ts";

/** Takes a flag out of the arguments, and gives its value. */
function take(args: string[], ...names: string[]): string | undefined {
  const index = args.findIndex((argument) => names.includes(argument.split("=")[0]));
  if (index === -1) return undefined;
  const [flag] = args.splice(index, 1);
  const value = flag.includes("=") ? flag.slice(flag.indexOf("=") + 1) : args.splice(index, 1)[0];
  if (!value || value.startsWith("-")) throw new BuildError(`${names[0]} needs a value.`);
  return value;
}

async function compile(args: string[]): Promise<void> {
  const runtime = take(args, "--runtime") ?? "deno";
  const output = resolve(take(args, "--output", "-o") ?? join(REPOSITORY, "build/scuri"));
  if (runtime === "deno") {
    await (await import("./executable/with_deno.ts")).compileWithDeno(output, args);
  } else if (runtime !== "node") {
    throw new BuildError(`--runtime is deno or node, not ${runtime}.`);
  } else if (args.length > 0) {
    throw new BuildError(
      `--runtime node builds for this system, and takes only --output, not ${args[0]}.`,
    );
  } else {
    const path = await (await import("./executable/with_node.ts")).compileWithNode(output);
    console.log(`Built ${path}`);
  }
}

try {
  await compile([...Deno.args]);
} catch (error) {
  if (!(error instanceof BuildError)) throw error;
  console.error(`ERROR ${error.message}`);
  Deno.exitCode = 1;
}
