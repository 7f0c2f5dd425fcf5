import { spec } from "../../../lib/commands/spec/spec.ts";
import { emptyReport } from "../../../lib/report.ts";
import { callRule } from "../../../lib/tree/rule.ts";
import { type Files, treeOf } from "../../workspace/in_memory.ts";

export const PROJECT = {
  "package.json": { devDependencies: { jest: "^30.0.0", "@types/jest": "^30.0.0" } },
  "tsconfig.json": {
    compilerOptions: {
      strict: true,
      target: "es2022",
      lib: ["es2022"],
      experimentalDecorators: true,
      paths: { "@app/*": ["./src/*"] },
    },
  },
};

/** Runs `scuri spec src` on files in memory, and gives the files as they are afterwards. */
export async function run(files: Files, options: object = { update: true, existingOnly: true }) {
  const tree = treeOf({ ...PROJECT, ...files });
  const report = emptyReport();
  await callRule(spec({ paths: ["src"], ...options }, { cwd: "/app", report }), tree);
  const changed = tree.actions.map(({ path }) => path.replace("/app/", ""));
  const after = {
    ...files,
    ...Object.fromEntries(changed.map((path) => [path, tree.read(path)!])),
  };
  const notes = (list: typeof report.warnings, path: string) =>
    list.filter((note) => note.path === `/app/${path}`)
      .map(({ line, message }) => line ? `${line}: ${message}` : message);
  return {
    report,
    changed,
    after,
    text: (path: string) => tree.readText(path)!,
    errors: (path: string) => notes(report.errors, path),
    warnings: (path: string) => notes(report.warnings, path),
  };
}
