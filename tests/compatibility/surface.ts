/** What a program can rely on in a checkout of SCuri, as lines of text. */
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { readText } from "../../bench/field/files.ts";
import { type Finished, runProcess } from "../../bench/field/process.ts";
import { inScratch } from "../terminal/spawn_cli.ts";
import { typeFacts } from "./type_facts.ts";

export function scuriOf(checkout: string, cwd: string, command: string): Promise<Finished> {
  const start = ["run", "-A", "--config", join(checkout, "deno.json"), join(checkout, "cli.ts")];
  return runProcess(Deno.execPath(), [...start, ...command.split(" ")], { cwd });
}

/** A line for the type of each value, at any depth. Templates run this too, so it stands alone. */
function shapeOf(path: string, value: unknown): string[] {
  if (value === undefined) return [];
  if (Array.isArray(value)) {
    return [`${path}: list`, ...value.flatMap((item) => shapeOf(`${path}[]`, item))];
  }
  if (value === null || typeof value !== "object") return [`${path}: ${typeof value}`];
  return Object.entries(value).filter(([key]) => !key.startsWith("__"))
    .flatMap(([key, part]) => shapeOf(`${path}.${key}`, part));
}

const PROJECT = {
  "package.json": { devDependencies: { vitest: "*" } },
  "tsconfig.json": { compilerOptions: { strict: true, experimentalDecorators: true } },
  "src/api.ts": "export interface Api { load(id: number): string }",
  "src/cart.ts": `import { Component, Input, Output } from '@angular/core';
    import type { Api } from './api';
    @Component({ selector: 'cart', template: '' })
    export class Cart {
      @Input() size = 1;
      @Output() changed = null;
      constructor(private api: Api) {}
      name(id: number) { localStorage.setItem('id', 'a'); return this.api.load(id); }
      leave() { location.href = '/'; }
    }`,
  "src/twice.ts": `export function twice(n: number) { return n * 2; }
    export function later(done: () => void) { setTimeout(done, 5); }`,
  "broken/half.ts": "export class Half {",
  "wrong.json": { framework: "mocha" },
  "odd.json": { colour: "red" },
  "tools/__specFileName__.template":
    `<% ${shapeOf} %><%= shapeOf(locals.className ? "class" : "function", locals).join("\\n") %>`,
  "old/.scurirc.json": { classTemplate: "./spec.template" },
  "old/package.json": { devDependencies: { scuri: "1.4.0" } },
  "old/spec.template": "<%= className %>",
};

/** In order: the later ones find what the earlier ones wrote. */
const RUNS = [
  "spec src --check",
  "spec src",
  "spec src/twice.ts",
  "spec src/twice.ts --force --dry-run",
  "spec src --check --config odd.json",
  "spec src/missing.ts",
  "spec broken",
  "spec src --config wrong.json",
  "spec src --no-such-flag",
  "autospy",
  "init --dry-run",
  "update-custom src",
];

async function runFacts(checkout: string): Promise<string[]> {
  const facts: string[] = [];
  await inScratch(PROJECT, async (root) => {
    const run = async (folder: string, command: string) => {
      const { code, stdout } = await scuriOf(checkout, join(root, folder), `${command} --json`);
      const report = JSON.parse(stdout);
      facts.push(`scuri ${command} exits ${code}`, ...shapeOf("json", report));
      for (const { kind } of report.actions) facts.push(`json.actions[].kind: "${kind}"`);
    };
    for (const command of RUNS) await run(".", command);
    await run("old", "migrate --dry-run");
    await run(".", "spec src --force --classTemplate=tools --function-template tools");
    for (const name of ["cart", "twice"]) {
      const lines = readText(root, `src/${name}.spec.ts`).split("\n");
      facts.push(...lines.filter((line) => /^(class|function)\./.test(line)));
    }
  });
  return facts;
}

type Properties = Record<string, { type?: string; enum?: string[] }>;

function optionFacts(owner: string, properties: Properties): string[] {
  return Object.entries(properties).flatMap(([key, option]) =>
    (option.enum?.map((value) => `"${value}"`) ?? [option.type].flat())
      .map((type) => `${owner} option ${key}: ${type}`)
  );
}

async function flagFacts(checkout: string, command: string): Promise<string[]> {
  const { stdout } = await scuriOf(checkout, checkout, `${command} --help`);
  const flags = [...stdout.matchAll(/^ +(?:(-\w), )?(--[\w-]+)( <)?/gm)];
  const schema = readText(checkout, `lib/commands/${command.replace("-", "_")}/schema.json`);
  return [
    ...flags.flatMap(([, short, long, value]) => [
      `${command} flag ${long}${value ? " <value>" : ""}`,
      ...short ? [`${command} flag ${short} is ${long}`] : [],
    ]),
    ...optionFacts(command, JSON.parse(schema).properties),
  ];
}

async function exportFacts(checkout: string): Promise<string[]> {
  const library = await import(pathToFileURL(join(checkout, "mod.ts")).href);
  const entries = Object.entries<{ prototype?: unknown }>(library);
  const classes = entries.filter(([, value]) => value.prototype instanceof Error);
  return [
    ...entries.flatMap(([name, value]) => shapeOf(`export ${name}`, value)),
    ...Object.entries(library.MergeStrategy).map(([key, bits]) => `MergeStrategy.${key} = ${bits}`),
    ...classes.flatMap(([name, { prototype }]) =>
      classes.filter(([base]) => prototype instanceof library[base])
        .map(([base]) => `${name} extends ${base}`)
    ),
  ];
}

export async function surfaceOf(checkout: string): Promise<string[]> {
  const config = JSON.parse(readText(checkout, "lib/commands/config.schema.json"));
  const facts = [
    ...await exportFacts(checkout),
    ...typeFacts(checkout),
    ...optionFacts("config", config.properties),
    ...await runFacts(checkout),
  ];
  for (const command of ["spec", "autospy", "update-custom", "init", "migrate"]) {
    facts.push(...await flagFacts(checkout, command));
  }
  return [...new Set(facts)].sort();
}
