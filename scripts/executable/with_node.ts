import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import { unpackTarball } from "../npm/tarball.ts";
import { BuildError, run, temporaryFolder } from "../programs.ts";
import { URL_PARAMETER, wrapped } from "./embedded_package.ts";
import { installNode } from "./install_node.ts";
import { WARM_UP_PROJECT } from "./warm_up_project.ts";

/** What `PERMISSION_FLAGS` allows under Deno. Node guards neither the environment nor the user's id. */
const PERMISSIONS = [
  "--permission",
  "--allow-fs-read=*",
  "--allow-fs-write=*",
  "--allow-child-process",
  "--disable-warning=SecurityWarning",
];

/** V8 takes kept code only under the flags that it was compiled with. */
const V8_FLAGS = ["--min-semi-space-size=32", "--max-semi-space-size=32"];

/** Builds a single executable application of Node from the npm package, and gives its path. */
export async function compileWithNode(output: string): Promise<string> {
  const path = Deno.build.os === "windows" ? output.replace(/(\.exe)?$/i, ".exe") : output;
  refuseToReplaceFolder(path);
  using work = temporaryFolder();
  const at = (name: string): string => join(work.root, name);
  const [node] = await Promise.all([installNode(), unpackTarball(at("package"))]);
  try {
    await writeAssets(at("package/dist"), at("assets"));
    await bundleScripts(work.root);
  } finally {
    await esbuild.stop();
  }
  for (const [name, text] of Object.entries(WARM_UP_PROJECT)) write(at(`project/${name}`), text);
  await run(node, [...V8_FLAGS, at("warm_up.cjs"), at("assets")], {
    cwd: at("project"),
    env: { NODE_OPTIONS: "" },
  });

  const config = {
    main: "start.cjs",
    output: "scuri.exe",
    assets: Object.fromEntries(filesIn(at("assets")).map((name) => [name, `assets/${name}`])),
    execArgv: [...PERMISSIONS, ...V8_FLAGS],
    // A project's NODE_OPTIONS are meant for its own Node.
    execArgvExtension: "none",
    disableExperimentalSEAWarning: true,
  };
  write(at("sea.json"), JSON.stringify(config));
  await run(node, ["--build-sea", "sea.json"], { cwd: work.root, env: { NODE_OPTIONS: "" } });
  if (Deno.build.os === "darwin") await run("codesign", ["--sign", "-", at(config.output)]);
  install(at(config.output), path);
  return path;
}

function refuseToReplaceFolder(path: string): void {
  if (fs.existsSync(path) && fs.statSync(path).isDirectory()) {
    throw new BuildError(`${path}: It is a folder. Give --output the path of a file.`);
  }
}

/** The package's modules as scripts, since V8 keeps the code of a module only from before it ran. */
async function writeAssets(dist: string, assets: string): Promise<void> {
  const names = filesIn(dist).filter((name) =>
    !/^(cli\.js$|(types|schemas|schematics)\/)/.test(name)
  );
  await Promise.all(names.map(async (name) => {
    const text = fs.readFileSync(join(dist, name), "utf8");
    write(join(assets, name), /\.c?js$/.test(name) ? await asScript(name, text) : text);
  }));
}

async function asScript(name: string, text: string): Promise<string> {
  const isModule = name.endsWith(".js");
  const { code } = await esbuild.transform(text, {
    sourcefile: name,
    format: isModule ? "cjs" : undefined,
    banner: isModule ? '"use strict";' : "",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": URL_PARAMETER },
    // Names stay, for the stack in a report of a fault.
    minifyWhitespace: true,
    legalComments: "none",
    logLevel: "error",
  });
  return wrapped(code);
}

async function bundleScripts(outdir: string): Promise<void> {
  await esbuild.build({
    entryPoints: ["start.ts", "warm_up.ts"]
      .map((name) => fileURLToPath(new URL(name, import.meta.url))),
    outdir,
    outExtension: { ".js": ".cjs" },
    bundle: true,
    platform: "node",
    // Otherwise comments would name the checkout's folder.
    minifyWhitespace: true,
    logLevel: "error",
  });
}

/** The move is one step, so it leaves no half of a program, and can replace one that is running. */
function install(built: string, path: string): void {
  try {
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.copyFileSync(built, `${path}.part`);
    fs.renameSync(`${path}.part`, path);
  } catch (cause) {
    throw new BuildError(`${path}: It cannot be written (${(cause as Error).message}).`, { cause });
  }
}

function filesIn(folder: string): string[] {
  return fs.readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => fs.statSync(join(folder, name)).isFile())
    .map((name) => name.replaceAll("\\", "/")).sort();
}

function write(path: string, text: string): void {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, text);
}
