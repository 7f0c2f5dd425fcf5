import { createPlanner } from "../../lib/plan/planner.ts";
import { renderSpec } from "../../lib/spec/render_spec.ts";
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
  const planner = createPlanner({ tree, workspace, paths, recipes: () => recipes });
  return async (name: string) => {
    const path = `/app/${name}`;
    const result = await planner.plan(path);
    if (result.kind === "skip") {
      return { text: "", titles: [], todos: [], skipped: result.reason, warnings: [] };
    }
    const { text } = renderSpec(result.plan, {
      specPath: path.replace(/\.ts$/, ".spec.ts"),
      helperPath: "/app/auto-spy.ts",
      runner: workspace.project(path).runner,
      style: STYLE,
    });
    const tests = result.plan.subjects.flatMap((subject) => subject.tests);
    return {
      text,
      titles: tests.map(({ title }) => title).filter((title) => title !== "should construct"),
      todos: tests.flatMap(({ todo }) => todo ?? []),
      warnings: result.warnings,
    };
  };
}
