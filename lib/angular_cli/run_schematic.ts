import process from "node:process";
import { checkOptions, commandNamed } from "../api/check_options.ts";
import { isDryRun, type Options } from "../commands/command.ts";
import { ScuriError, UsageError } from "../errors.ts";
import { MIGRATIONS } from "../migrate/migrations.ts";
import { emptyReport, type Report } from "../report.ts";
import { placed } from "../terminal/outcome.ts";
import { unsupportedRuntime } from "../terminal/runtime.ts";
import { callRule, type Rule } from "../tree/rule.ts";
import { ProjectFiles } from "../workspace/project_files.ts";
import { type DevkitContext, type DevkitTree, isForced } from "./devkit.ts";
import { locateOptions } from "./locate_options.ts";
import { type Mount, mount, stageInHost } from "./mount.ts";

/**
 * Runs one of our schematics or migrations on the host's tree. A host writes all of a run or none,
 * so a file that a command refuses fails the whole schematic.
 */
export async function runSchematic(
  name: string,
  options: Options,
  devkit: DevkitTree,
  context: DevkitContext,
  workingDirectory: string = process.cwd(),
): Promise<void> {
  const refusal = unsupportedRuntime(process.versions);
  if (refusal !== undefined) throw new Error(refusal);
  const mounted = mount(devkit, workingDirectory);
  const line = (note: Report["errors"][number]): string => placed(mounted.tree.root, note);
  const report = emptyReport();
  try {
    const rule = await ruleOf(name, options, mounted, context, report);
    const tree = await callRule(rule, mounted.tree);
    if (report.errors.length === 0 && !isDryRun(options)) stageInHost(tree, devkit);
  } catch (error) {
    if (!(error instanceof ScuriError)) throw error;
    report.errors.push({ ...error.place, message: error.message });
  }
  for (const warning of report.warnings) context.logger.warn(line(warning));
  if (process.env.SCURI_DEBUG) {
    for (const { stack } of report.errors) if (stack !== undefined) context.logger.warn(stack);
  }
  if (report.errors.length > 0) throw new Error(report.errors.map(line).join("\n"));
  for (const { path, test, reason } of report.todos) {
    context.logger.warn(`TODO ${line({ path, message: `${test}: ${reason}` })}`);
  }
}

/** Outside any workspace, `ng` falls back on the one that it is installed in, which is not meant. */
function isAstray({ borrowed }: Mount): boolean {
  return borrowed && process.title.startsWith("ng ");
}

async function ruleOf(
  name: string,
  { project, ...given }: Options,
  mounted: Mount,
  context: DevkitContext,
  report: Report,
): Promise<Rule> {
  const { root } = mounted.tree;
  if (
    new ProjectFiles(mounted.tree, () => {}).workspaceRoot(root) === undefined || isAstray(mounted)
  ) {
    throw new UsageError(
      "This folder is outside a workspace. Run this where angular.json or package.json is.",
    );
  }
  if (name === "ng-add") {
    const { ngAdd } = await import("./ng_add.ts");
    const collection = context.schematic.collection.description.name;
    const only = typeof project === "string" ? project : undefined;
    return ngAdd({ project: only, collection }, { cwd: root, report });
  }
  const migration = MIGRATIONS.find((candidate) => candidate.name === name);
  if (migration !== undefined) {
    // `ng update` has installed the new version by now, so one broken file must not stop the rest.
    return migration.factory({ cwd: root, report: { ...report, errors: report.warnings } });
  }
  if (given.verify) {
    throw new UsageError("A schematic does not run code. Use `scuri spec --verify` instead.");
  }
  const flag = ["accept", "since"].find((each) => given[each]);
  if (flag) {
    throw new UsageError(`A schematic has no --${flag}. Use \`scuri spec --${flag}\` instead.`);
  }
  const command = commandNamed(name);
  // The host fills in an empty list for one that is not set, which would hide the config's.
  const set = Object.entries(given).filter(([, v]) => !Array.isArray(v) || v.length > 0);
  if (isForced(context) && "force" in command.schema.properties) set.push(["force", true]);
  const checked = checkOptions(command, Object.fromEntries(set));
  const { options, cwd } = locateOptions(mounted, command.schema, { ...checked, project });
  return (await command.load())(options, { cwd, report });
}
