import { Analyser } from "../../lib/analysis/analyser.ts";
import { planSpec } from "../../lib/plan/plan_spec.ts";
import { Recipes } from "../../lib/plan/recipes/recipe_book.ts";
import { renderSpec } from "../../lib/spec/render_spec.ts";
import { traitsOf } from "../../lib/workspace/project_traits.ts";
import { type Files, workspaceOf } from "../workspace/in_memory.ts";

const PROJECT = {
  "package.json": { devDependencies: { vitest: "^4.0.0" } },
  "tsconfig.json": { compilerOptions: { strict: true, target: "es2022" } },
};

const STYLE = {
  quote: "'",
  indent: "  ",
  semicolons: true,
  lineEnd: "\n",
  lineWidth: 200,
} as const;

/** Plans each source of an in-memory project with one compiler program, and prints its spec. */
export function specsOf(sources: Record<string, string>, files: Files = {}, recipes = []) {
  const { workspace, tree } = workspaceOf({ ...PROJECT, ...files, ...sources });
  const paths = Object.keys(sources).map((name) => `/app/${name}`);
  const analyser = new Analyser(tree, workspace, paths);
  const book = new Recipes(recipes);
  return async (name: string) => {
    const path = `/app/${name}`;
    const facts = await analyser.analyse(path, book.standIns);
    if (facts.subjects.length === 0) {
      return { text: "", titles: [], todos: [], skipped: facts.skipReason, warnings: [] };
    }
    // Only plain data can be cloned.
    const plan = planSpec(structuredClone(facts), traitsOf(workspace.project(path)), book);
    const { text } = renderSpec(structuredClone(plan), {
      specPath: path.replace(/\.ts$/, ".spec.ts"),
      helperPath: "/app/auto-spy.ts",
      runner: workspace.project(path).runner,
      style: STYLE,
    });
    const tests = plan.subjects.flatMap((subject) => subject.tests);
    return {
      text,
      titles: tests.map(({ title }) => title).filter((title) => title !== "should construct"),
      todos: tests.flatMap(({ todo }) => todo ?? []),
      warnings: facts.warnings,
    };
  };
}
