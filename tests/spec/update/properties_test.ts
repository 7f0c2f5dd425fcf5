import assert from "node:assert/strict";
import fc from "fast-check";
import { run } from "./run_update.ts";
import { keepsAll } from "./scenarios.ts";

const DEPENDENCIES = ["api", "log", "clock", "store"] as const;
const classOf = (name: string) => name[0].toUpperCase() + name.slice(1);
const SERVICES = DEPENDENCIES.map((name) =>
  `export class ${classOf(name)} {
  settings = { limit: 1 };
  send(text: string): void {}
  isOn(): boolean { return true; }
  find(id: number): Promise<{ name: string }> { return Promise.resolve({ name: '' }); }
}
`
).join("");

const MEMBERS = [
  (name: string, on: string) => `${name}(text: string): void { this.${on}.send(text); }`,
  (name: string, on: string) => `${name}(): number { return this.${on}.isOn() ? 1 : 0; }`,
  (name: string, on: string) => `async ${name}() { return (await this.${on}.find(1)).name; }`,
  (name: string, on: string) => `get ${name}(): number { return this.${on}.settings.limit; }`,
  (name: string, on: string) => `set ${name}(text: string) { this.${on}.send(text); }`,
  (name: string, on: string) => `${name} = () => this.${on}.send('${name}');`,
  (name: string) => `static ${name}(n: number): number { return n * 2; }`,
];

const shape = fc.record({
  dependencies: fc.shuffledSubarray([...DEPENDENCIES], { minLength: 1 }),
  members: fc.uniqueArray(
    fc.tuple(
      fc.constantFrom("save", "saveAll", "send", "find", "build"),
      fc.nat(MEMBERS.length - 1),
      fc.nat(3),
    ),
    { selector: ([name]) => name, minLength: 1 },
  ),
});

/** A class, the class that it is changed into, and how its hand-written spec is laid out. */
const CASES = fc.sample(
  fc.record({
    before: shape,
    after: shape,
    lineEnd: fc.constantFrom("\n", "\r\n"),
    separator: fc.constantFrom(", ", ",", ",\n      ", ", // why\n      ", " /* and */, "),
    semicolon: fc.constantFrom(";", ""),
    trailing: fc.constantFrom("", ","),
  }),
  { seed: 20261221, numRuns: 60 },
);
type Case = typeof CASES[number];

function sourceOf({ dependencies, members }: Case["before"]) {
  return `import { Api, Clock, Log, Store } from '../services';
export class Cart {
  constructor(${dependencies.map((name) => `private ${name}: ${classOf(name)}`).join(", ")}) {}
  ${
    members.map(([name, form, on]) => MEMBERS[form](name, dependencies[on % dependencies.length]))
      .join("\n  ")
  }
}
`;
}

function handWritten({ before: { dependencies }, lineEnd, separator, semicolon, trailing }: Case) {
  return `// A person wrote this.
import { Cart } from './cart';
import type { Api, Clock, Log, Store } from '../services';

describe('Cart', () => {
  let cart: Cart;
  ${dependencies.map((name) => `let ${name}Mock: jest.Mocked<${classOf(name)}>;`).join("\n  ")}

  beforeEach(() => {
    ${
    dependencies.map((name) => `${name}Mock = { send: jest.fn() } as any; // ${name}`).join(
      "\n    ",
    )
  }
    cart = new Cart(${dependencies.map((name) => `${name}Mock`).join(separator)}${trailing});
  });

  it('exists', () => expect(cart).toBeTruthy()); // the end
});`.replaceAll(";", semicolon).replaceAll("\n", lineEnd);
}

const filesOf = (name: string, text: (each: Case) => string) =>
  Object.fromEntries(CASES.map((each, index) => [`src/${index}/${name}`, text(each)]));
const BEFORE = {
  "src/services.ts": SERVICES,
  ...filesOf("cart.ts", (each) => sourceOf(each.before)),
};
const CHANGED = filesOf("cart.ts", (each) => sourceOf(each.after));

async function assertUpdates(
  files: Parameters<typeof run>[0],
  old: (path: string) => string,
  suffix: string,
) {
  const first = await run({ ...files, ...CHANGED });
  assert.deepEqual(first.report.errors, []);
  CASES.forEach(({ before, after }, index) => {
    const path = `src/${index}/cart.spec.ts`;
    const text = first.text(path);
    assert.ok(keepsAll(old(path), text, ["Cart"]), text);
    const comments = old(path).match(/\/\/.*|\/\*.*?\*\//g) ?? [];
    assert.ok(keepsAll(comments.join(""), text, ["Cart"]), text);
    const args = /new Cart\(([^)]*)\)/.exec(text)![1].replace(/\/\/.*|\/\*.*?\*\//g, "").match(
      /\w+/g,
    );
    const wanted = after.dependencies.map((name) =>
      name + (before.dependencies.includes(name) ? suffix : "")
    );
    assert.deepEqual(args, wanted, text);
  });
  assert.deepEqual((await run(first.after)).changed, []);
}

Deno.test("a fresh spec is in step, and after a change it needs one update and loses nothing", async () => {
  const fresh = await run({ ...BEFORE, ".prettierrc": { printWidth: 60, semi: false } }, {});
  const again = await run(fresh.after);
  assert.deepEqual([again.changed, again.report.errors, again.report.warnings], [[], [], []]);
  await assertUpdates(fresh.after, fresh.text, "");
});

Deno.test("a hand-written spec needs one update and loses nothing", async () => {
  const specs = filesOf("cart.spec.ts", handWritten);
  await assertUpdates({ ...BEFORE, ...specs }, (path) => specs[path], "Mock");
});
