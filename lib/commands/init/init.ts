import type { RunContext } from "../../report.ts";
import { BUILT_IN_SPEC } from "../../spec/built_in_template.ts";
import { TEMPLATES } from "../../spec/embedded_templates.ts";
import { dirname, join, relative, resolve } from "../../tree/path.ts";
import type { Rule } from "../../tree/rule.ts";
import type { Tree } from "../../tree/tree.ts";
import { findConfigFile, SCURI_CONFIG } from "../../workspace/config_file.ts";
import { HELPER_NAME } from "../../workspace/helper_file.ts";
import type { RunnerName, SetUpStyle } from "../../workspace/project.ts";
import { helperSupply } from "../spec/helper_supply.ts";
import { type SpecRun, startRun } from "../spec/spec_run.ts";
import { stageFile } from "../stage_file.ts";
import { prefersHooks } from "./prevailing_style.ts";
import { writeConfig } from "./write_config.ts";

export interface InitOptions {
  readonly framework?: RunnerName;
  readonly style?: SetUpStyle;
  readonly templates?: boolean;
  readonly starters?: boolean;
  readonly path?: string;
  readonly force?: boolean;
  readonly format?: boolean;
  readonly config?: string;
}

const TEMPLATE_FOLDER = "tools/scuri";
const TEMPLATE_NAME = "__specFileName__.template";

/** Sets a project up. What it already has is kept, so a second run changes nothing. */
export function init(options: InitOptions, context: RunContext): Rule {
  return async (tree: Tree): Promise<void> => {
    const { cwd, report } = context;
    const { framework, format } = options;
    const given = options.config && resolve(cwd, options.config);
    const config = given && tree.exists(given) ? given : undefined;
    const run = startRun(tree, { framework, format, config }, context);
    const { files } = run.workspace;
    const root = files.workspaceRoot(cwd) ?? cwd;
    report.roots.add(root);

    const sourcePath = join(cwd, HELPER_NAME);
    const inherited = await run.settingsIn(cwd);
    const helperFolder = options.path && resolve(cwd, options.path);
    const helperPath = helperFolder &&
      (helperFolder.endsWith(".ts") ? helperFolder : join(helperFolder, HELPER_NAME));
    const settings = helperPath
      ? { ...inherited, autoSpyLocation: { value: helperPath, base: cwd } }
      : inherited;
    run.settingsOfSource.set(sourcePath, settings);

    // A new config would hide the one above it, since configs are not merged.
    const path = given || (findConfigFile(files, cwd, SCURI_CONFIG) ?? join(cwd, ".scurirc.json"));
    const fromConfig = (target: string): string =>
      relative(dirname(path), target).replace(/^(?!\.\.\/)/, "./");
    const sets = [...options.templates ? [""] : [], ...options.starters ? ["starters"] : []];
    const keys: Record<string, string> = framework ? { framework } : {};
    if (options.style) keys.style = options.style;
    else if (!inherited.style && prefersHooks(tree, cwd)) {
      keys.style = "before-each";
      run.warn(
        'Most of the project\'s specs use beforeEach, so new ones will. For a builder, set style to "builder".',
        { path },
      );
    }
    if (helperPath) keys.autoSpyLocation = fromConfig(helperPath);
    for (const set of sets) {
      for (const kind of ["class", "function"] as const) {
        const folder = join(dirname(path), TEMPLATE_FOLDER, set, kind);
        const text = set === "" ? BUILT_IN_SPEC : TEMPLATES[`starters/${kind}/${TEMPLATE_NAME}`];
        copyTemplate(run, root, join(folder, TEMPLATE_NAME), text, options.force === true);
        keys[`${kind}Template`] = fromConfig(folder);
      }
    }
    await writeConfig(run, root, path, keys);
    await helperSupply(run)({ sourcePath, specPath: sourcePath, root, named: true, settings })
      .provide();
  };
}

function copyTemplate(
  { tree, warn }: SpecRun,
  root: string,
  path: string,
  text: string,
  force: boolean,
): void {
  const existing = tree.readText(path)?.replaceAll("\r\n", "\n");
  if (existing === text) return;
  if (existing === undefined || force) stageFile(tree, root, path, text);
  else warn("This template differs from ours and is kept. Use --force to replace it.", { path });
}
