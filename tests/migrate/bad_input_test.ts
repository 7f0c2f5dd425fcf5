import assert from "node:assert/strict";
import { schema } from "@angular-devkit/core";
import { UsageError } from "../../lib/errors.ts";
import { TABLE_SCHEMAS } from "../../lib/migrate/changes/read_tables.ts";
import { utf16 } from "../workspace/in_memory.ts";
import { apply, noteText } from "./apply.ts";

const tab = { type: "component", selector: "app-tab" };
const CHANGES = {
  classes: [{ name: "Tab", replaceWith: "Page" }],
  selectors: [{ ...tab, replaceWith: "app-page" }],
  inputs: [{ name: "label", remove: true, owner: tab }],
  outputs: [{ name: "done", replaceWith: "ended", remove: false, owner: tab }],
  "theme-props": [{ name: "$a", replaceWith: "$b", owner: "theme" }],
};

async function passesSchema(name: string, changes: unknown[]) {
  const shipped = TABLE_SCHEMAS[`${name}.json` as keyof typeof TABLE_SCHEMAS];
  const validate = await new schema.CoreSchemaRegistry().compile(structuredClone(shipped) as never);
  return (await validate(structuredClone({ changes }) as never)).success;
}

const refusal = (pattern: RegExp) => (error: unknown) => {
  assert.ok(error instanceof UsageError, String(error));
  assert.match(noteText({ ...error.place, message: error.message }), pattern);
  return true;
};

const INVALID: [table: string, entry: unknown, RegExp][] = [
  [
    "classes",
    { name: "A" },
    /^changes\/classes.json:3:5: changes\[0\] \(A\): It needs replaceWith/,
  ],
  ["classes", { name: "A", replacewith: "B" }, /It needs replaceWith .*, not replacewith/],
  ["classes", { name: "A", replaceWith: "B; evil()" }, /replaceWith must be a plain name/],
  ["classes", "A", /changes\[0\] must be an object/],
  ["selectors", { ...tab, replaceWith: "b", remove: true }, /both replaceWith and/],
  ["selectors", { ...tab, remove: false }, /It needs replaceWith/],
  ["selectors", { ...tab, remove: "true" }, /remove must be true or false/],
  ["selectors", { ...tab, type: "pipe", remove: true }, /type must be component or directive/],
  ["inputs", { name: "a", remove: true }, /\(a\): owner is missing/],
  ["outputs", { name: "a", replaceWith: `b"`, owner: tab }, /replaceWith must be/],
  ["theme-props", { name: "$a", remove: true, owner: tab }, /owner must be a string/],
];
for (const [name, entry, pattern] of INVALID) {
  Deno.test(`we and the shipped schema refuse ${name}: ${JSON.stringify(entry)}`, async () => {
    await assert.rejects(apply({ [name]: [entry] }, {}), refusal(pattern));
    assert.equal(await passesSchema(name, [entry]), false);
  });
}

Deno.test("the shipped schemas accept what we accept", async () => {
  for (const [name, list] of Object.entries(CHANGES)) assert.ok(await passesSchema(name, list));
});

Deno.test("a table that is no table, or contradicts itself, is refused", async () => {
  const withText = (text: string) => apply({}, { "changes/inputs.json": text });
  await assert.rejects(
    withText(`{\n"changes": [}`),
    refusal(/inputs.json:2:13: .* not valid JSON/),
  );
  for (const text of ["", "[]", `{ "changes": {} }`]) {
    await assert.rejects(withText(text), refusal(/must be an object like/));
  }
  await assert.rejects(apply({}, {}), refusal(/^changes: There is no such folder/));
  const classes = ["B", "B", "C"].map((replaceWith) => ({ name: "A", replaceWith }));
  await assert.rejects(apply({ classes }, {}), refusal(/changes\[2\] \(A\): It contradicts/));
});

Deno.test("an entry that uses what we lack is named and skipped whole", async () => {
  const { tree, warnings } = await apply({
    classes: [{ name: "Tab", remove: true }],
    selectors: [{ type: "directive", selector: "a[b]", remove: true }],
    inputs: [
      { name: "a", replaceWith: "x", valueTransform: "f", owner: tab },
      { name: "b", moveBetweenElementTags: true, conditions: ["f"], owner: tab },
      { name: "c", replaceWith: "z", owner: tab },
    ],
    members: [],
  }, { "a.html": `<app-tab a b c />` });
  assert.equal(tree.readText("a.html"), `<app-tab a b z />`);
  assert.deepEqual(warnings.map((text) => text.replace(/:\d+:\d+|(?<=skipped).*/g, "")).sort(), [
    "changes/classes.json: changes[0] (Tab) is skipped",
    "changes/inputs.json: changes[0] (a) is skipped",
    "changes/inputs.json: changes[1] (b) is skipped",
    "changes/members.json: SCuri has no such kind of table, so it is skipped",
    "changes/selectors.json: changes[0] (a[b]) is skipped",
  ]);
});

Deno.test("a file that cannot be parsed is reported and left, and the rest are changed", async () => {
  const { changed, errors } = await apply(CHANGES, {
    "a.html": `<app-tab>\n</div>`,
    "b.html": `@if (a) { <app-tab />`,
    "c.ts": `import { Tab } from 'lib';\nclass {`,
    "d.ts": `import { Tab } from 'lib';\n@Component({ template: '<app-tab></b>' }) class D {}`,
    "e.scss": `a { b: theme($a: 1);`,
    "f.sass": `+theme($a: 1)`,
    "good.html": `<app-tab />`,
  });
  assert.deepEqual(changed, ["good.html"]);
  assert.deepEqual(errors.map((error) => error.split(": ")[0]), [
    ...["a.html:2:1", "b.html:1:1", "c.ts:2:8", "d.ts:2:34", "e.scss:1:1", "f.sass"],
  ]);
});

Deno.test("a file that mentions none of the names is not parsed", async () => {
  const broken = `class { </div> app-tab-bar TabBar my-theme($a: label`;
  const { errors } = await apply(CHANGES, { "a.ts": broken, "a.html": broken, "a.scss": broken });
  assert.deepEqual(errors, []);
});

Deno.test("paths choose the files, and packages and ignored files are never changed", async () => {
  const paths = ["a/x.html", "b/x.html", "c/x.html", "dist/x.html", "node_modules/x/x.html"];
  const files = {
    ...Object.fromEntries(paths.map((p) => [p, "<app-tab />"])),
    ".gitignore": "dist",
  };
  assert.deepEqual((await apply(CHANGES, files)).changed, paths.slice(0, 3));
  const some = await apply(CHANGES, files, ["a", "a\\x.html", "[c]/*.html", "nowhere", "z/*"]);
  assert.deepEqual(some.changed, ["a/x.html", "c/x.html"]);
  assert.deepEqual(some.errors.map((error) => error.split(":")[0]), ["nowhere", "z/*"]);
});

Deno.test("a file keeps its encoding, its BOM and its stray bytes", async () => {
  const latin1 = (text: string) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));
  const forms = (tag: string) => ({
    "a.html": utf16(`é<${tag} />`),
    "b.html": latin1(`\xef\xbb\xbf<${tag} />`),
    "c.html": latin1(`<!-- \xe9 -->\r\n<${tag} />`),
  });
  const { tree } = await apply(CHANGES, forms("app-tab"));
  for (const [path, bytes] of Object.entries(forms("app-page"))) {
    assert.deepEqual(tree.read(path), bytes);
  }
});
