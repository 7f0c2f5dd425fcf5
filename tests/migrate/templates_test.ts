import assert from "node:assert/strict";
import fc from "fast-check";
import { apply } from "./apply.ts";
import { assertMigrates } from "./assert_migrates.ts";

const tab = { type: "component", selector: "app-tab" };
const tip = { type: "directive", selector: "appTip" };
const CHANGES = {
  selectors: [
    { ...tab, replaceWith: "app-page" },
    { ...tip, replaceWith: "appHint" },
    { type: "component", selector: "app-gone", remove: true },
    { type: "directive", selector: "appOld", remove: true },
  ],
  inputs: [
    { name: "label", replaceWith: "heading", owner: tab },
    { name: "open", replaceWith: "shown", owner: { ...tab, selector: "app-page" } },
    { name: "height", remove: true, owner: tab },
    { name: "appTipDelay", replaceWith: "appHintWait", owner: tip },
  ],
  outputs: [
    { name: "picked", replaceWith: "chosen", owner: tab },
    { name: "openChange", replaceWith: "shownChange", owner: tab },
    { name: "sizeChange", replaceWith: "resized", owner: tab },
    { name: "closed", remove: true, owner: tab },
  ],
};
const TAB = "«app-tab→app-page»";

const HTML: Record<string, [string, ...RegExp[]]> = {
  "both tags, and no longer name": [`<app-tab-bar><${TAB}>app-tab</${TAB} ></app-tab-bar>`],
  "self-closing and nested": [`<${TAB}><${TAB}/><${TAB} /></${TAB}>`],
  "an element that its parent closes": [`<${TAB}><p>one<p>two</${TAB}>`],
  "a namespace": [`<svg><${TAB} /><svg:${TAB}></svg:${TAB}></svg>`],
  "not comments, values or raw text": [
    `<!-- <app-tab> --><a title="<app-tab appTip>" class="appTip"></a><textarea><app-tab></textarea>`,
  ],
  "not what ngNonBindable shows as it is": [`<pre ngNonBindable><app-tab appTip /></pre>`],
  "control flow": [
    `@let n = a < b;\r\n@if (a < b; as c) {\r\n<${TAB} /> } @else { @for (x of xs; track x) {` +
    `<${TAB} /> } @empty {} } @switch (n) { @case (1) { <${TAB} /> } } @defer { <${TAB} /> }`,
  ],
  "an ICU message": [`{n, plural, =0 {<${TAB}></${TAB}>} other {many}}`],
  "a bare @ from before control flow": [`<${TAB}>me@example.com @home }</${TAB}>`],
  "text outside the BMP": [`😀<${TAB} «label→heading»="😀" label2 />`],
  "every form of a directive": [
    `<a «appTip→appHint»></a><a [«appTip→appHint»]="x" i18n-«appTip→appHint»></a>` +
    `<a *«appTip→appHint»="x"></a><a bind-«appTip→appHint»="x" appTipX [attr.appTip]="x"></a>` +
    `<a «appTip→appHint» [«appTip→appHint»]="x"></a>`,
  ],
  "a removed directive takes its value": [
    `<a« appOld→» b></a><a« [appOld]="x > '1'"→»></a><a«\n  *appOld='let x'→»\n  b></a>` +
    `<a «appOld="1"→»b="2"></a>`,
  ],
  "a removed component takes its line": [`<p>\n«  <app-gone a="1" />\n→»</p>`],
  "a removed component takes its content": [
    `<b>«<app-gone><app-gone></app-gone><app-tab /></app-gone>→»</b>`,
    /^a.html:1:4: <app-gone> is removed, with its content/,
  ],
  "bindings on their owner only": [
    `<${TAB} «label→heading»="a" i18n-«label→heading» («picked→chosen»)="label"><b label="b" (picked)="c"></b></${TAB}>` +
    `<${TAB} [«label→heading»]="a" [attr.label]="a" (label)="a" picked on-«picked→chosen»="a" />` +
    `<app-tab-bar [label]="a" />`,
  ],
  "two-way bindings": [
    `<${TAB} [(«open→shown»)]="a" [(«label→heading»)]="b"« [(height)]="c"→» />` +
    `<${TAB} [«open→shown»]="a" («openChange→shownChange»)="b"« (closed)="c()"→» />`,
  ],
  "a pair that a table parts": [`<${TAB} [(size)]="a" />`, /^a.html:1:10: \[\(size\)\] is left/],
  "a directive's input": [
    `<a «appTip→appHint» [«appTipDelay→appHintWait»]="1"></a><a [appTipDelay]="1"></a>`,
  ],
  "an input in microsyntax": [`<a *«appTip→appHint»="x; delay: 1"></a>`, /sets appTipDelay/],
  "a name that is set twice": [`<${TAB} «label→heading»="a" [«label→heading»]="b" />`],
  "a name that is taken": [`<${TAB} label="a" [heading]="b" />`, /already has heading/],
};
for (const [name, [marked, ...warnings]] of Object.entries(HTML)) {
  Deno.test(`template: ${name}`, () => assertMigrates(CHANGES, { "a.html": marked }, warnings));
}

const component = (template: string) => `@Component({ template: ${template} }) class A {}`;
const INLINE: Record<string, [path: string, marked: string, ...RegExp[]]> = {
  "each kind of quote": [
    "a.ts",
    [`'<${TAB} />'`, `"<${TAB} />"`, `\`\r\n<${TAB} />\``].map(component).join("\n"),
  ],
  "escapes": [
    "a.ts",
    component(`"\\u00e9\\n<${TAB}\\n«label→heading»=\\"\\u{1F600}\\"« height=\\"1\\"→» />"`),
  ],
  "a directive after an escape": ["a.ts", component(`'<a\\n«appTip→appHint»></a>'`)],
  "substitutions": [
    "a.ts",
    component(`\`<${TAB} \${more}« height="\${h}"→»>\${x}</${TAB}><app-tab\${end} />\``),
  ],
  "concatenation": [
    "a.ts",
    component(`'<${TAB}« height="→»' + «h→''» + "«\\"→»>" + '</${TAB}>'`),
  ],
  "a constant that two share": [
    "a.ts",
    `const template = '<${TAB} />';\n@Component({ template }) class B {}\n${component("template")}`,
  ],
  "the hosts of a spec": [
    "a.spec.ts",
    `it('<app-tab>', () => { ${component(`'<${TAB} />'`)}
      TestBed.overrideComponent(A, { set: { 'template': '<${TAB} />' } });
      TestBed.overrideTemplate(A, '<${TAB} />');
      createHost('<${TAB} />');
      expect(html).toBe('<app-tab></app-tab>'); // <app-tab>
    });`,
  ],
  "not a mail's template": ["a.ts", `send({ template: '<app-tab>' });`, /not a component's/],
  "a declared selector is pointed out": [
    "a.ts",
    `@Directive({ selector: 'a[appTip]' }) class A {}`,
    /This selector names \[appTip\]/,
  ],
  "a query is pointed out": [
    "a.spec.ts",
    `By.css('.app-tab app-tab-bar');\nel.querySelector('div > app-tab');`,
    /^a.spec.ts:2:18: This query names app-tab/,
  ],
};
for (const [name, [path, marked, ...warnings]] of Object.entries(INLINE)) {
  Deno.test(`inline template: ${name}`, () =>
    assertMigrates(CHANGES, { [path]: marked }, warnings));
}

Deno.test("a swap applies at once, and each owner keeps its own inputs", async () => {
  const [a, b] = ["x-a", "x-b"].map((selector) => ({ type: "component", selector }));
  const { tree } = await apply({
    selectors: [{ ...a, replaceWith: "x-b" }, { ...b, replaceWith: "x-a" }],
    inputs: [{ name: "p", replaceWith: "q", owner: b }, { name: "q", replaceWith: "p", owner: b }],
  }, { "a.html": `<x-a p="1" /><x-b p="1" q="2" />` });
  assert.equal(tree.readText("a.html"), `<x-b p="1" /><x-a q="1" p="2" />`);
});

Deno.test("any nesting of elements, blocks and noise changes only in its marked names", async () => {
  const space = fc.constantFrom(" ", "\n  ", "\r\n\t");
  const attribute = fc.constantFrom(
    `[«label→heading»]="a > b"`,
    `(«picked→chosen»)='f("label")'`,
    "#x",
  );
  const { node } = fc.letrec<{ node: string }>((tie) => {
    const children = fc.array(tie("node"), { maxLength: 3 }).map((nodes) => nodes.join(""));
    return {
      node: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom(
          "é😀",
          "{{ 'app-tab' }}",
          "<!-- <app-tab> -->",
          "&lt;app-tab",
          "<br>",
          "\r\n",
        ),
        fc.tuple(space, attribute, children).map(([s, a, c]) => `<${TAB}${s}${a}>${c}</${TAB}>`),
        children.map((c) => `<app-tab-bar label="x">${c}</app-tab-bar>`),
        children.map((c) => `@if (a < 1) {${c}}`),
      ),
    };
  });
  await fc.assert(
    fc.asyncProperty(node, (marked) => assertMigrates(CHANGES, { "a.html": marked })),
    { seed: 8, numRuns: 100 },
  );
});
