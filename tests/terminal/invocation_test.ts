import { deepStrictEqual, throws } from "node:assert";
import { COMMANDS } from "../../lib/commands/command_list.ts";
import { parseInvocation } from "../../lib/terminal/invocation.ts";

const parse = (line: string) => parseInvocation(line.split(" "), COMMANDS);

const OPTIONS: [string, object][] = [
  ["spec a b", { paths: ["a", "b"] }],
  ["spec --name=a=b --classTemplate c", { name: "a=b", classTemplate: "c" }],
  ["spec --class-template=c --autoSpyLocation @a/b", {
    classTemplate: "c",
    autoSpyLocation: "@a/b",
  }],
  ["spec --update a", { update: true, paths: ["a"] }],
  ["spec --update=false --dryRun=true --force false", {
    update: false,
    dryRun: true,
    force: false,
  }],
  ["spec --no-format", { format: false }],
  ["spec --noFormat=false", { format: true }],
  ["spec -udf jest -c=x", { update: true, dryRun: true, framework: "jest", config: "x" }],
  ["spec --exclude a --exclude=b", { exclude: ["a", "b"] }],
  ["--json -c x spec -- --odd.ts", { json: true, config: "x", paths: ["--odd.ts"] }],
  ["autospy --for jest --legacy --path src", { for: "jest", legacy: true, path: "src" }],
];

for (const [line, expected] of OPTIONS) {
  Deno.test(`reads: ${line}`, () => {
    const invocation = parse(line);
    deepStrictEqual(invocation.kind === "run" && invocation.options, expected);
  });
}

const MISTAKES = [
  ["spec --updat", "There is no flag --updat. Did you mean --update?"],
  ["spec -update", "There is no flag -update. Did you mean --update?"],
  ["spec --paths a", "There is no flag --paths. See --help."],
  ["sepc a", "There is no command sepc. Did you mean spec?"],
  ["src/a.ts", "There is no command src/a.ts. Did you mean scuri spec src/a.ts?"],
  ["spec -f jset", '--framework must be vitest, jest or jasmine, not "jset". Did you mean jest?'],
  ["spec --force=yes", '--force must be true or false, not "yes".'],
  ["spec --name --force", "--name needs a value, as in --name <path>."],
  ["autospy src", "autospy takes only flags, not src. See scuri autospy --help."],
];

for (const [line, message] of MISTAKES) {
  Deno.test(`refuses: ${line}`, () => throws(() => parse(line), { name: "UsageError", message }));
}
