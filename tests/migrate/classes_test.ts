import assert from "node:assert/strict";
import { apply } from "./apply.ts";
import { assertMigrates } from "./assert_migrates.ts";

const CHANGES = { classes: [{ name: "Tab", replaceWith: "Page" }] };
const T = "«Tab→Page»";
const FROM_LIB = `import { ${T} } from 'lib';\n`;

const ONE_FILE: Record<string, string> = {
  "values and types": `${FROM_LIB}@Component({ imports: [${T}] })
    export class A extends ${T}<${T}> implements ${T} {
      constructor(@Inject(${T}) private tab: ${T}[]) { super(${T}.SIZE, new ${T}()); }
      kind: typeof ${T} | ${T}.Options = x as ${T};
      [${T}.KEY]() { return \`\${${T}.name}\`; }
    }
    export default ${T};`,
  "never strings, comments or property names": `${FROM_LIB}// Tab
    /** {@link Tab} */
    const a = { Tab: 'Tab', b: x.Tab, c: \`Tab\`, TabBar, d: /Tab/ };
    const { Tab: e } = a;
    enum Key { Tab, Next = Tab }
    interface I { Tab: Key.Tab; Tab2(): void }
    class B { Tab = 1; static Tab() {} }
    Tab: for (;;) break Tab;`,
  "never a local that hides it": `${FROM_LIB}
    function f(Tab: string) { return { Tab, a: Tab }; }
    function g<Tab>(a: Tab) { return ${T}; }
    { class Tab {} new Tab(); }
    try {} catch (Tab) { use(Tab); }`,
  "never a file's own class": `class Tab {}\nnew Tab();`,
  "never a global": `new Tab();`,
  "never a default or another import": `import Tab from 'lib';\nnew Tab();`,
  "never an alias of something else": `import { Other as Tab } from 'lib';\nnew Tab();`,
  "a shorthand keeps its key": `${FROM_LIB}use({ «Tab→Tab: Page» });`,
  "an alias stays": `import { type ${T} as Mine } from 'lib';\nlet a: Mine;`,
  "an alias that is the new name goes": `import { «Tab as Page→Page» } from 'lib';\nnew Page();`,
  "a taken name gets an alias":
    `import { «Tab→Page as Tab» } from 'lib';\nconst Page = new Tab();\nexport { «Tab→Tab as Page» };`,
  "an inner name would capture it":
    `import { «Tab→Page as Tab» } from 'lib';\nconst f = (Page) => new Tab(Page);`,
  "a property of the new name is no clash": `${FROM_LIB}x.Page = { Page: ${T} };`,
  "an import of both is merged": `import { «Tab, →»Page } from 'lib';\nuse(${T}, Page);`,
  "re-exports": `${FROM_LIB}export { ${T}, ${T} as A };\nexport { ${T} as B } from 'lib';`,
  "a namespace": `import * as lib from 'lib';\nlet a: lib.${T} = new lib.${T}(other.Tab);
    let b: import('lib').${T};\nconst { «Tab→Page: Tab» } = lib;\nuse(Tab);`,
  "lazy routes": `const a = () => import('lib').then((m) => m.${T});
    const b = async () => (await import('lib')).${T};
    import('lib').then(({ ${T}: c }) => c);
    load().then((m) => m.Tab);`,
};
for (const [name, marked] of Object.entries(ONE_FILE)) {
  Deno.test(`class: ${name}`, () => assertMigrates(CHANGES, { "a.ts": marked }));
}

const PROJECTS: Record<string, [Record<string, string>, ...RegExp[]]> = {
  "the project's own, through barrels and aliases": [{
    "tsconfig.json": `{ "compilerOptions": { "paths": { "@ui": ["./ui/index.ts"] } } }`,
    "ui/tab.ts": `export class ${T} { static make(): ${T} { return new ${T}(); } }`,
    "ui/index.ts": `export * from './more';\nexport * from './index';`,
    "ui/more.ts": `export { ${T} } from './tab';`,
    "a.tsx": `import { ${T} } from '@ui';\nconst a = <${T} Tab="1"></${T}>;`,
  }],
  "the project's own, though an import of it leads nowhere": [{
    "tab.ts": `export class ${T} {}`,
    "a.ts": `import { ${T} } from './generated';`,
  }],
  "one that has its new name already": [{
    "page.ts": `export class Page {}`,
    "a.ts": `import { ${T} } from './page';`,
    "other.ts": `export class Tab {}`,
  }],
  "a deprecated alias stays, and its users move on": [{
    "page.ts": `export class Page {}\nexport const Tab = Page;`,
    "a.ts": `import { ${T} } from './page';`,
  }],
  "a package's, beside the project's own of that name": [{
    "a.ts": FROM_LIB,
    "own.ts": `export class Tab {}`,
    "index.ts": `export * from 'other';\nexport * from './own';`,
    "b.ts": `import { Tab } from './index';\nnew Tab();`,
  }],
  "never a type of that name": [{
    "own.ts": `export interface Tab {}`,
    "b.ts": `import type { Tab } from './own';`,
  }],
  "two candidates are left": [
    { "a.ts": `export class Tab {}`, "b.ts": `export class Tab {}` },
    /^a.ts: Several files export/,
    /^b.ts: Several files export/,
  ],
  "a declaration that cannot take the name keeps its users": [{
    "a.ts": `const Page = 1;\nexport class Tab {}`,
    "b.ts": `import { Tab } from './a';`,
  }, /^a.ts: Tab cannot become Page/],
};
for (const [name, [files, ...warnings]] of Object.entries(PROJECTS)) {
  Deno.test(`class: ${name}`, () => assertMigrates(CHANGES, files, warnings));
}

Deno.test("class: from confines a change to one package", () =>
  assertMigrates({ classes: [{ ...CHANGES.classes[0], from: "lib" }] }, {
    "a.ts": `import { ${T} } from 'lib/tabs';`,
    "barrel.ts": `export * from 'other';\nexport * from 'lib';`,
    "b.ts": `import { ${T} } from './barrel';`,
    "c.ts": `import { Tab } from 'library';`,
    "d.ts": `export class Tab {}`,
  }));

Deno.test("class: a chain of renames moves each name one step", async () => {
  const classes = [{ name: "A", replaceWith: "B" }, { name: "B", replaceWith: "C" }];
  const { tree } = await apply({ classes }, { "a.ts": `import { A, B } from 'lib';\nf(A, B);` });
  assert.equal(tree.readText("a.ts"), `import { B, C } from 'lib';\nf(B, C);`);
});
