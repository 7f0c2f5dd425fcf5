import assert from "node:assert/strict";
import { run } from "./run_update.ts";

const SOURCE = `export interface Api { load(): string; fallback(): { text: string } }
export class Page {
  open = false;
  constructor(private api: Api) {}
  show(fresh: boolean) { return fresh ? this.api.load() : this.api.fallback().text; }
}`;

/** As a version would write it that saw neither the initial value nor the second branch. */
const SPEC = `import { autoSpy } from './auto-spy';
import { type Api, Page } from './page';

describe('Page', () => {
  it('should construct', () => {
    const { build } = setup().default();
    expect(build()).toBeInstanceOf(Page);
  });

  it('when show is called it should return "load"', () => {
    const { build } = setup().default();
    expect(build().show(true)).toBe('load');
  });
});

function setup() {
  const api = autoSpy<Api>();
  api.load.mockReturnValue('load');
  const builder = {
    api,
    default() { return builder; },
    build() { return new Page(api); },
  };
  return builder;
}
`;

async function staleness(source: string) {
  const { after } = await run({ "src/page.ts": SOURCE }, {});
  const files = { ...after, "src/page.ts": source, "src/page.spec.ts": SPEC };
  return (await run(files, { check: true })).errors("src/page.spec.ts");
}

Deno.test("a spec is not stale for lacking tests and defaults that a new one would have", async () => {
  assert.deepEqual(await staleness(SOURCE), []);
});

Deno.test("it is stale once one of its own tests needs such a default", async () => {
  const changed = SOURCE.replace(
    "this.api.load() :",
    "this.api.load() + this.api.fallback().text :",
  );
  assert.deepEqual(await staleness(changed), [
    "This file is out of date: api.fallback is not arranged. Run again with --update.",
  ]);
});

Deno.test("a spec that never renders is not stale for a field that only the view reads", async () => {
  const source = `import { Component } from '@angular/core';
export interface Api { options: { theme: string; language: string } }
@Component({ selector: 'x-page', template: '<p>{{ api.options.language }}</p>' })
export class Page {
  constructor(public api: Api) {}
  theme() { return this.api.options.theme; }
}`;
  const spec = SPEC.replace(/ {2}it\('when show[^]*?\}\);\n/, "  it.todo('theme');\n")
    .replace(/autoSpy<Api>\(\);\n.*/, "autoSpy<Api>({ options: { theme: 'dark' } });");
  const { text } = await run({
    "node_modules/@angular/core/index.d.ts":
      "export declare function Component(options: object): ClassDecorator;",
    "src/page.ts": source,
    "src/page.spec.ts": spec,
  }, { update: true, existingOnly: true, autoSpyLocation: "src/auto-spy.ts" });
  assert.equal(text("src/page.spec.ts"), spec);
});
