import { deepStrictEqual, ok } from "node:assert";
import fc from "fast-check";
import ts from "typescript";
import { runCommand } from "../../lib/api/run_command.ts";
import { nodesOf, parsed, runSpec } from "../commands/run_spec.ts";

const MEANINGFUL = [
  "it's",
  'say "hi"',
  "`tick`",
  "${leak()}",
  "*/ leak(); /*",
  "<%= leak() %>",
  "%>",
  "__name__",
  "__proto__",
  "$& $1",
  "'); leak(); ('",
  "back\\slash\\",
  "line\nleak()",
  "line\u2028leak()",
];

const quoted = (text: string) => JSON.stringify(text);
const stringsOf = (file: ts.Node) =>
  nodesOf(file).filter(ts.isStringLiteralLike).map((n) => n.text);

/** A class that has the text as a method's name, a key, a literal type, an alias and a message. */
const sourceWith = (text: string) =>
  `import { Component, Input } from '@angular/core';
export interface Api { [${quoted(text)}](value: string): void; note(value: unknown): void }
@Component({ template: '' })
export class Odd {
  @Input(${quoted(text)}) label = '';
  constructor(private api: Api) {}
  ${quoted(text)}(kind: ${quoted(text)} | 'plain'): void {
    if (kind === ${quoted(text)}) this.api[${quoted(text)}](this.label);
    this.api.note({ [${quoted(text)}]: ${quoted(`${text}!`)} });
  }
  fail(): never { throw new Error(${quoted(text)}); }
}
`;

function assertStaysText(spec: string, text: string) {
  const file = parsed(spec);
  const names = nodesOf(file).filter(ts.isIdentifier).map((node) => node.text);
  ok(!names.includes("leak"), spec);
  ok(stringsOf(file).includes(`${text}!`), spec);
  ok([...stringsOf(file), ...names].includes(text), spec);
}

for (const text of MEANINGFUL) {
  Deno.test(`${quoted(text)} stays text in a new spec and in an update`, async () => {
    const created = await runSpec({ "src/odd.ts": sourceWith(text) });
    deepStrictEqual(created.errors, []);
    assertStaysText(created.text("src/odd.spec.ts"), text);
    const { tree } = created;
    deepStrictEqual((await runCommand("spec", { tree, paths: ["src"], check: true })).errors, []);

    const later = await runSpec({ "src/odd.ts": sourceWith("plainly") });
    later.tree.overwrite("src/odd.ts", sourceWith(text));
    const update = await runCommand("spec", { tree: later.tree, paths: ["src"], update: true });
    deepStrictEqual(update.errors, []);
    assertStaysText(later.text("src/odd.spec.ts"), text);
  });
}

for (const name of MEANINGFUL.filter((text) => !/[/\\]/.test(text))) {
  Deno.test(`${quoted(name)} stays text as a file's name`, async () => {
    const source = { [`src/${name}.ts`]: "export default class { one() { return 1; } }" };
    const { errors, text } = await runSpec(source);
    deepStrictEqual(errors, []);
    ok(stringsOf(parsed(text(`src/${name}.spec.ts`))).includes(`./${name}`));
  });
}

// Among them are the names that a spec itself uses, and words that only a member can have.
const variable = fc.constantFrom(
  ...["a", "item$", "_", "größe", "setup", "build", "builder", "expect", "it", "describe"],
  ...["result", "stub", "autoSpy", "vi", "of", "async", "type", "subject", "$"],
);
const text = fc.oneof(fc.constantFrom(...MEANINGFUL), fc.string({ unit: "binary", maxLength: 6 }));
const member = fc.oneof(
  variable,
  fc.constantFrom("default", "class", "delete", "new", "await", "then", "toString", "0"),
  text.map(quoted),
);

const { type } = fc.letrec<{ type: string }>((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      ...["string", "number", "boolean", "bigint", "symbol", "unknown", "null", "void", "never"],
      ...["Date", "RegExp", "Error", "-1", "Colour", "Tree", "`id-${number}`"],
    ),
    text.map(quoted),
    fc.tuple(fc.constantFrom("Array", "Promise", "Set", "Partial"), tie("type"))
      .map(([generic, inner]) => `${generic}<${inner}>`),
    fc.tuple(tie("type"), tie("type"), member).chain(([a, b, key]) =>
      fc.constantFrom(
        ...[`(${a}) | (${b})`, `(${a}) & (${b})`, `[${a}, (${b})?]`, `Map<${a}, ${b}>`],
        ...[`{ ${key}: ${a} }`, `{ ${key}?: ${a}; [k: string]: unknown }`, `(x: ${a}) => ${b}`],
      )
    ),
  ),
}));

const access = (name: string) => /^["\d]/.test(name) ? `[${name}]` : `.${name}`;

const method = (dependency: string) =>
  fc.record({ name: member, parameter: variable, type, used: member, returns: type, text }).chain(
    ({ name, parameter, type, used, returns, text }) => {
      const call = `this.${dependency}${access(used)}(${parameter})`;
      return fc.tuple(
        fc.constantFrom("", "async "),
        fc.constantFrom(
          `return ${call};`,
          `if (${parameter}) ${call}; else throw new Error(${quoted(text)});`,
          `this.state = { ${used}: ${call} };`,
          `return [${call}, -0, NaN, 1n, /[/'"]/u, ${quoted(text)}];`,
          `return ${call} === ${quoted(text)} ? ${parameter} : undefined;`,
        ),
      ).map(([modifier, body]) => ({
        signature: `${used === "new" ? '"new"' : used}(value: ${type}): ${returns};`,
        code: `${modifier}${name}(${parameter}: ${type}) { ${body} }`,
      }));
    },
  );

const source = variable.chain((dependency) =>
  fc.array(method(dependency), { minLength: 1, maxLength: 3 }).map((methods) =>
    `export enum Colour { Red, 'dark blue' }
export interface Tree { children: Tree[] }
export interface Dependency { ${methods.map(({ signature }) => signature).join("\n")} }
export class Subject {
  state: unknown;
  constructor(private ${dependency}: Dependency) {}
  ${methods.map(({ code }) => code).join("\n  ")}
}
`
  )
);

for (const [index, framework] of ["vitest", "jest", "jasmine"].entries()) {
  Deno.test(`every ${framework} spec of a random class parses`, async () => {
    const sources = fc.sample(source, { seed: 20 + index, numRuns: 100 });
    const files = Object.fromEntries(sources.map((code, i) => [`src/s${i}.ts`, code]));
    const { errors, text } = await runSpec(files, { framework });
    deepStrictEqual(errors.map(({ message, path }) => `${message}\n${text(path!)}`), []);
    for (const i of sources.keys()) {
      const spec = text(`src/s${i}.spec.ts`);
      ok(spec.includes("describe("), sources[i]);
      const names = nodesOf(parsed(spec)).filter(ts.isIdentifier).map((node) => node.text);
      ok(!names.includes("leak"), spec);
    }
  });
}
