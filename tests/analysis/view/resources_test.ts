import assert from "node:assert/strict";
import { ScratchWorkspace } from "../../runners/scratch_workspace.ts";

const VIEWS = {
  frame: ['<p>Hi</p><iframe src="https://example.com/a"></iframe>', false],
  image: ['<p>Hi</p><img src="//example.com/a.png">', true],
  bound: ['<p>Hi</p><img [src]="logo">', true],
  sized: ['<p>Hi</p><img srcset="//example.com/a.png 2x">', false],
  styled: ['<p style="background: url(https://example.com/a.png)">Hi</p>', false],
  local: ['<p>Hi</p><img src="assets/a.png">', true],
  link: ['<a href="https://example.com">Hi</a>', true],
  hidden: ['<p>Hi</p>@if (false) { <img src="https://example.com/a.png"> }', true],
};

Deno.test("a view that would load from another host loses its images in a real browser, or is not rendered", async () => {
  using workspace = await ScratchWorkspace.create("angular-karma");
  for (const [name, [view]] of Object.entries(VIEWS)) {
    workspace.write({
      [`src/app/views/${name}.ts`]: `import { Component } from '@angular/core';
        @Component({ template: '${view}' })
        export class View { logo = 'https://example.com/logo.png'; }`,
    });
  }
  await workspace.generate("src/app/views");
  for (const [name, [, renders]] of Object.entries(VIEWS)) {
    const spec = workspace.read(`src/app/views/${name}.spec.ts`);
    assert.equal(spec.includes("fixture.detectChanges"), renders, name);
    assert.equal(spec.includes("removeAttribute('src')"), /image|bound|hidden/.test(name), name);
  }
});
