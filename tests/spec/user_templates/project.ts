import { COMMANDS } from "../../../lib/commands/command_list.ts";
import { emptyReport } from "../../../lib/report.ts";
import { callRule } from "../../../lib/tree/rule.ts";
import { type Files, treeOf } from "../../workspace/in_memory.ts";

export const SOURCE = "example/example.component.ts";
export const SPEC = "example/example.component.spec.ts";
export const TEMPLATE = "templates/__specFileName__.template";

/** A small project on Jasmine, whose specs need no import of their runner. */
export const EXAMPLE: Files = {
  "package.json": { devDependencies: { jasmine: "^5.0.0" } },
  "tsconfig.json": { compilerOptions: { strict: true, target: "es2022" } },
  "example/deps.ts":
    "export class Router {\n  go(url: string): boolean {\n    return url > '';\n  }\n}\n" +
    "export class Service {\n  save(): void {}\n}\n",
  [SOURCE]: `import { Router, Service } from './deps';

export class ExampleComponent {
  constructor(private r: Router, private s: Service) {}

  open(url: string): boolean {
    return this.r.go(url);
  }

  save(): void {
    this.s.save();
  }

  private hide(): void {}
}
`,
};

/** Runs a command on the example project, with more files laid over it. */
export async function run(name: string, options: object, files: Files = {}) {
  const tree = treeOf({ ...EXAMPLE, ...files });
  const report = emptyReport();
  const command = await COMMANDS.find((each) => each.name === name)!.load();
  await callRule(command({ ...options }, { cwd: "/app", report }), tree);
  const short = (path: string) => path.replace("/app/", "");
  const written = tree.actions.map(({ path }) => [short(path), tree.read(path)!]);
  return {
    report,
    actions: tree.actions.map(({ kind, path }) => `${kind} ${short(path)}`),
    errors: report.errors.map(({ message }) => message),
    warnings: report.warnings.map(({ message }) => message),
    text: (path: string) => tree.readText(path)!,
    /** The files afterwards, for the next run. */
    files: { ...files, ...Object.fromEntries(written) } as Files,
  };
}

/** The spec that a class template gives. */
export async function created(template: string, files: Files = {}) {
  const options = { name: SOURCE, classTemplate: TEMPLATE };
  return (await run("spec", options, { [TEMPLATE]: template, ...files })).text(SPEC);
}

/** Runs `update-custom` on a spec. */
export function updated(template: string, spec: Files[string], files: Files = {}) {
  const options = { name: SOURCE, classTemplate: TEMPLATE };
  return run("update-custom", options, { [TEMPLATE]: template, [SPEC]: spec, ...files });
}
