import { deepStrictEqual, rejects, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { strings } from "@angular-devkit/core";
import * as devkit from "@angular-devkit/schematics";
import * as ours from "../../lib/templating/template_rules.ts";
import { memoryTree } from "../../lib/tree/memory_host.ts";
import { callRule } from "../../lib/tree/rule.ts";
import { mergeWith, move } from "../../lib/tree/rule_combinators.ts";
import { apply, url } from "../../lib/tree/sources.ts";
import { OutsideProjectError } from "../../lib/tree/tree_errors.ts";
import { actionsOf, inTree } from "../tree/scratch_folder.ts";

const data = {
  ...strings,
  name: "OrderPage",
  path: "src/app",
  flat: () => "",
  none: null,
  type: "Map<string, \"a\" & `b` | 'c'>",
  methods: [{ name: "add", params: ["a", "b"] }, { name: "clear", params: [] }],
};

const samples = {
  "/__path__/__name@dasherize__.spec.ts.template": `describe('<%= classify(name) %>', () => {
<%# One test for each method. %>
<% methods.forEach((method) => { %>  it('<%= method.name %>', () => {
    c.<%= method.name %>(<% method.params.forEach((p, i) => { %><%= p %><% if (i < method.params.length - 1) { %>, <% } %><% }); %>);
  });
<% }); %>});
`,
  "/__name@dasherize@flat__/__name@underscore@capitalize__.html": "<p><%- type %></p> <%= type %>",
  "/values.txt.template": "<%= none %>|<%- none %>|<%= 0 %>|<%= false %>|<%= methods.length %>",
  "/logic.template": "<% let n = 2; if (none) { %>a<% } else if (n) { %>b<%= n %><% } %>\r\nnext",
  "/__name____name@camelize__/text.template": "\\n ${a} `b` 'c' \"d\" 100%> größe 💀\n",
  "/plain/a__b.txt": "no tags\n",
};

const names = [
  "template",
  "contentTemplate",
  "pathTemplate",
  "applyTemplates",
  "renameTemplateFiles",
] as const;
for (const name of names) {
  Deno.test(`${name} gives the paths and the text that schematics gives`, async () => {
    const input = devkit.Tree.empty();
    for (const [path, text] of Object.entries(samples)) input.create(path, text);
    const expected: Record<string, string> = {};
    const rule = (devkit[name] as (data: object) => devkit.Rule)(data);
    await devkit.callRule(rule, input, {} as devkit.SchematicContext)
      .forEach((tree) => tree.visit((path) => expected[path] = tree.readText(path)));
    strictEqual(Object.keys(expected).length, 6);
    deepStrictEqual(inTree(await callRule(ours[name](data), memoryTree(samples))), expected);
  });
}

Deno.test("a binary file is renamed and its bytes are untouched", async () => {
  for (const head of ["\x89PNG\r\n\x1a\n", "ascii\0", "\xff\xfe\0\0"]) {
    const image = new Uint8Array(Buffer.from(`${head}<%= name %>\r\n`, "latin1"));
    for (
      const [rule, suffix] of [[ours.template, ""], [ours.applyTemplates, ".template"]] as const
    ) {
      const tree = await callRule(rule(data), memoryTree({ [`/__name__.png${suffix}`]: image }));
      deepStrictEqual(tree.read("/OrderPage.png"), image);
    }
  }
});

Deno.test("however a template was saved, it gives the same bytes", async () => {
  const text = "// é\r\n<%= name %>\n";
  const saved = [
    Buffer.from(`\uFEFF${text}`),
    Buffer.from(`\uFEFF${text}`, "utf16le"),
    Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
    Buffer.from(text, "latin1"),
  ];
  for (const bytes of saved) {
    const tree = await callRule(ours.applyTemplates(data), memoryTree({ "/a.template": bytes }));
    deepStrictEqual(tree.read("/a"), new TextEncoder().encode("// é\nOrderPage\n"));
  }
});

Deno.test("a folder of templates renders into a project whose own path looks like one", async () => {
  const project = memoryTree({ "tools/__name__.ts.template": "<%= name %>" }, "C:/__work__");
  const files = apply(url("tools"), [ours.applyTemplates({ name: "__a__" }), move("src")]);
  const tree = await callRule(mergeWith(files), project);
  deepStrictEqual(actionsOf(tree), ["create C:/__work__/src/__a__.ts __a__"]);
});

Deno.test("a rendered path that leaves the root, or is empty, is refused", async () => {
  const render = (name: string) =>
    callRule(ours.pathTemplate({ name }), memoryTree({ __name__: "" }));
  await rejects(render("a/../../b"), OutsideProjectError);
  await rejects(render(""), { name: "TemplateError", place: { path: "/__name__" } });
});
