import assert from "node:assert/strict";
import { assertGreen, assertSucceeded } from "./assertions.ts";
import { ScratchWorkspace } from "./scratch_workspace.ts";

/** Packages that leave a file behind, and throw, wherever a real one would connect. */
const FAKES = {
  till: {
    code: `class Till {
        constructor(key) {
          if (key !== 'lazy') reach();
          this.checkout = { sessions: { create: async () => reach() } };
        }
        async ping() { reach(); }
      }
      module.exports = Till;`,
    types: `declare class Till {
        constructor(key: string);
        checkout: { sessions: { create(order: object): Promise<{ url: string }> } };
        ping(): Promise<boolean>;
      }
      export = Till;`,
  },
  courier: {
    code: `exports.send = exports.lookUp = exports.follow = exports.connect = reach;
      exports.tidy = (text) => text.trim();`,
    types: `export function send(text: string): Promise<{ id: number }>;
      export function lookUp(name: string, then: (error: unknown, address: string) => void): void;
      export function follow(topic: string): import('node:stream').Readable;
      export function connect(url: string): { queues: { main: { size(): Promise<number> } } };
      export function tidy(text: string): string;`,
  },
  beeper: {
    code: `module.exports = () => reach(); module.exports.Beeper = function () { reach(); };`,
    types: undefined,
  },
};

function install(workspace: ScratchWorkspace) {
  const reach = `function reach() {
    require('node:fs').writeFileSync(${JSON.stringify(`${workspace.root}/src/reached`)}, '');
    throw new Error('A test reached outside.');
  }`;
  for (const [name, { code, types }] of Object.entries(FAKES)) {
    workspace.write({
      [`node_modules/${name}/package.json`]: JSON.stringify({ name, version: "1.0.0" }),
      [`node_modules/${name}/index.js`]: `${reach}\n${code}`,
      ...types ? { [`node_modules/${name}/index.d.ts`]: types } : {},
    });
  }
}

for (const name of ["plain-vitest", "nest-jest"] as const) {
  Deno.test(`specs replace what would reach outside, in ${name}`, async () => {
    using workspace = await ScratchWorkspace.create(name);
    install(workspace);
    const path = workspace.addCases("outside");
    // Its hook builds the subject too early for a replacement, so new tests need their own set-up.
    workspace.write({
      [`${path}/lazy.ts`]: workspace.read(`${path}/payments.ts`),
      [`${path}/lazy.spec.ts`]: `${
        name === "plain-vitest"
          ? "import { beforeEach, describe, expect, it } from 'vitest';\n"
          : ""
      }import { Payments } from './lazy';

describe('Payments', () => {
  let payments: Payments;
  beforeEach(() => {
    payments = new Payments('lazy');
  });
  it('exists', () => {
    expect(payments).toBeDefined();
  });
});
`,
    });
    const report = await workspace.generate(path, "--update");
    assert.deepEqual([report.errors, report.todos], [[], []]);
    for (const file of ["payments", "lazy", "refunds"]) {
      assert.match(
        workspace.read(`${path}/${file}.spec.ts`),
        /create\w*\)\.toHaveBeenCalledWith\(/,
      );
    }
    assert.match(
      workspace.read(`${path}/pager.spec.ts`),
      /send\)\.toHaveBeenCalledWith\('A short note'\)/,
    );
    assert.doesNotMatch(workspace.read(`${path}/alerts.spec.ts`), /'tidy'/);
    assertSucceeded(await workspace.typeCheck());
    assertGreen(await workspace.test(), workspace.specs());
    assert.ok(!workspace.files().includes("src/reached"));
  });
}
