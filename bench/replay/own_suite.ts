import { existsSync } from "node:fs";
import { join } from "node:path/posix";
import ts from "typescript";
import { instrumented } from "../../lib/verify/coverage/branch_probes.ts";
import { faultOfTest } from "../../lib/verify/verdict.ts";
import { isSpec, listFiles, readText, specOf } from "../field/files.ts";
import { generateSpecs } from "../field/scuri.ts";
import { type RunContext, Suite } from "../field/suite_run.ts";

interface Ran {
  /** By spec and titles. */
  readonly tests: ReadonlyMap<string, { passed: boolean; branches: readonly string[] }>;
  readonly covered: ReadonlySet<string>;
}

/** Runs a workspace's own suite before and after `--update --verify`, and gives misses and figures. */
export async function fillOwnSuite(context: RunContext, folder: string): Promise<string> {
  const { root, node } = context;
  const files = listFiles(root, folder).filter((path) => /(?<!\.d)\.ts$/.test(path));
  const specs = files.filter(isSpec);
  const probed = files.filter((path) => !isSpec(path) && existsSync(join(root, specOf(path))))
    .map((path, index) => ({ path, ...instrumented(path, readText(root, path), `m${index}`) }));
  const edits = new Map(probed.map(({ path, text }) => [join(root, path), text]));
  const before = await runSuite(context, specs, edits);
  const { errors } = await generateSpecs(
    root,
    [folder, "--update", "--verify", "--existing-only"],
    node,
  );
  const after = await runSuite(context, specs, edits);

  const passing = [...before.tests].filter(([, { passed }]) => passed).map(([name]) => name);
  const broken = passing.filter((name) => !after.tests.get(name)?.passed);
  const added = [...after.tests].filter(([name]) => !before.tests.has(name));
  const idle = added.filter(([name, { passed, branches }]) =>
    !passed || !branches.some((branch) =>
      !before.covered.has(branch) &&
      !added.some(([other, test]) => other !== name && test.branches.includes(branch))
    )
  );
  const entries = new Set(probed.flatMap(({ text }) => entriesIn(text)));
  const open = probed.flatMap(({ branches }) => branches).filter((each) =>
    !before.covered.has(each)
  );
  const gained = (among: readonly string[]): string =>
    `${among.filter((each) => after.covered.has(each)).length}/${among.length}`;
  return [
    ...errors.map(({ message }) => `Error: ${message}`),
    ...broken.map((name) => `Broken: ${name}`),
    ...idle.map(([name]) => `Fails, or adds no branch: ${name}`),
    ...probed.flatMap(({ path, branches }) => {
      const left = branches.filter((each) => !after.covered.has(each)).length;
      return left > 0 ? `Left: ${left} of ${branches.length} branches of ${path}` : [];
    }),
    `${passing.length - broken.length}/${passing.length} tests still pass`,
    `${
      added.length - idle.length
    }/${added.length} added tests pass, and run a branch that no other does`,
    `${gained(open.filter((each) => !entries.has(each)))} uncovered branches are covered`,
    `${gained(open.filter((each) => entries.has(each)))} functions that never ran now do`,
  ].join("\n");
}

async function runSuite(
  context: RunContext,
  specs: readonly string[],
  files: ReadonlyMap<string, string>,
): Promise<Ran> {
  await using suite = await Suite.open(context);
  const outcomes = await suite.trial.run(specs.map((spec) => join(suite.root, spec)), {
    files,
    tolerant: true,
  });
  const tests = new Map([...outcomes].flatMap(([spec, { tests }]) =>
    tests.map((test) =>
      [
        [spec.slice(suite.root.length + 1), ...test.titles].join(" > "),
        { passed: test.status === "passed" && !faultOfTest(test), branches: test.branches },
      ] as const
    )
  ));
  const parts = [...outcomes.values()].flatMap((outcome) => [outcome, ...outcome.tests]);
  return { tests, covered: new Set(parts.flatMap(({ branches }) => branches)) };
}

/** The probes that stand for the start of a function, which Istanbul counts apart from branches. */
function entriesIn(text: string): string[] {
  const found: string[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isCallExpression(node) && node.expression.getText() === "__scuriRan") {
      const { parent: body } = node.parent;
      const isEntry = (body.parent as ts.FunctionLikeDeclaration).body === body;
      if (isEntry) found.push((node.arguments[0] as ts.StringLiteral).text);
    }
    node.forEachChild(visit);
  };
  visit(ts.createSourceFile("a.ts", text, ts.ScriptTarget.Latest, true));
  return found;
}
