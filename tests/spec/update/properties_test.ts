import assert from "node:assert/strict";
import fc from "fast-check";
import { classOf, SERVICES, shape, sourceOf } from "./cart_shapes.ts";
import { run } from "./run_update.ts";
import { keepsAll } from "./scenarios.ts";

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

Deno.test("a fresh spec is in step, and without its record it needs one update and loses nothing", async () => {
  const fresh = await run({ ...BEFORE, ".prettierrc": { printWidth: 60, semi: false } }, {});
  const again = await run(fresh.after);
  assert.deepEqual([again.changed, again.report.errors, again.report.warnings], [[], [], []]);
  const unrecorded = (path: string) => fresh.text(path).replace(/\n\/\/ SCuri record.*\n/, "");
  const specs = Object.fromEntries(fresh.changed.map((path) => [path, unrecorded(path)]));
  await assertUpdates({ ...fresh.after, ...specs }, unrecorded, "");
});

Deno.test("a hand-written spec needs one update and loses nothing", async () => {
  const specs = filesOf("cart.spec.ts", handWritten);
  await assertUpdates({ ...BEFORE, ...specs }, (path) => specs[path], "Mock");
});
