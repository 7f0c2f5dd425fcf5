import { isInside, join, resolve } from "../../tree/path.ts";
import { stringAt } from "../json.ts";
import { declaredRange } from "../packages.ts";
import { builderSpecs } from "./builder_specs.ts";
import { isOpen, textsOf } from "./runner_config.ts";
import { configOf, globsFrom, type RunnerSetup, type Surroundings } from "./runner_setup.ts";
import { keysOf } from "./static_module.ts";

const IN_BROWSER = ["karma", "jasmine-browser-runner", "@web/test-runner"];
const NODE_CONFIG = /^jasmine\.(json|[cm]?js)$/;

/** Jasmine has no module to import its functions from, so they are always globals. */
export function jasmineSetups(around: Surroundings): RunnerSetup[] {
  const { files, layout: { root, testTarget }, project } = around;
  const inNode = /(^|[\s/])jasmine(\.js)?(\s|$)/.test(around.script);
  const dom = !inNode && (project.packageVersion("@angular/core") !== undefined ||
    IN_BROWSER.some((name) => declaredRange(files, root, name) !== undefined));
  const [karma] = around.folders.flatMap((folder) => files.matching(folder, /^karma\.conf/));
  return [{
    name: "jasmine",
    path: karma && isInside(root, karma) ? karma : undefined,
    patterns: [],
    finds: () => true,
    ...dom || testTarget ? builderSpecs(around) : specFiles(around),
    runner: () => ({ name: "jasmine", globals: true, dom }),
  }];
}

/** A config whose `spec_files` are JavaScript runs compiled specs, and says nothing about ours. */
function specFiles(around: Surroundings): Partial<RunnerSetup> {
  const { files, configs, layout: { root } } = around;
  const path = configOf(around, "jasmine") ??
    [root, join(root, "spec/support")].flatMap((folder) => files.matching(folder, NODE_CONFIG))[0];
  const config = keysOf(path && configs.read(path));
  const patterns = textsOf(config.spec_files);
  if (isOpen(config.spec_files) || !patterns.some((glob) => /ts$/.test(glob))) return { path };
  const folder = resolve(root, stringAt(config, "spec_dir") ?? ".");
  return { path, patterns, finds: globsFrom(folder, patterns, []) };
}
