import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { utf16 } from "../../workspace/in_memory.ts";
import { created, EXAMPLE, run, SOURCE, SPEC, TEMPLATE, updated } from "./project.ts";

const NAMES = "// scuri:template:m:// new: <%= publicMethods.join() %>";
const TESTS = `/** scuri:template:m:<% for (const m of publicMethods) { -%>
it('<%= m %>', () => {
  c.<%= m %>();
});
<% } %>*/`;

Deno.test("a new spec has the markers and not the update templates", async () => {
  strictEqual(await created(`a;\n  ${NAMES}\n// scuri:m\n${TESTS}\nb;\n`), "a;\n// scuri:m\nb;\n");
});

Deno.test("spec --update and update-custom add a whole test, once", async () => {
  const head =
    "let c = build();\ndescribe('', () => {\n  it('mine', () => {\n    c.open();\n  });\n";
  const files = { [TEMPLATE]: TESTS, [SPEC]: `${head}  // scuri:m\n});\n` };
  for (const command of ["spec", "update-custom"]) {
    const options = { name: SOURCE, classTemplate: TEMPLATE, update: true };
    const first = await run(command, options, files);
    strictEqual(
      first.text(SPEC),
      `${head}  it('save', () => {\n    c.save();\n  });\n  // scuri:m\n});\n`,
    );
    deepStrictEqual(first.report.specs.map(({ tests }) => tests), [1]);
    deepStrictEqual((await run(command, options, first.files)).actions, []);
  }
});

Deno.test("publicMethods holds the methods that no test uses or is named for", async () => {
  const untested = {
    "// open and save": "open,save",
    "it('reopens and saves', () => {});": "open,save",
    "it('a', () => { build().open(); expect(s.save).toHaveBeenCalled(); });": "save",
    "let spy = new Other(); it('a', () => { spy.save(); build()['open'](); });": "save",
    "it('should save', () => { build().open(); });": "save",
    "it.todo('when save is called');": "open",
    "it('should call s.save', () => {});": "open,save",
  };
  for (const [spec, names] of Object.entries(untested)) {
    strictEqual(
      (await updated(NAMES, `${spec}\n// scuri:m`)).text(SPEC),
      `${spec}\n// new: ${names}\n// scuri:m`,
    );
  }
});

Deno.test("an update template in the spec runs, and its errors name the spec's line", async () => {
  strictEqual(
    (await updated("", `${NAMES}\n// scuri:m`)).text(SPEC),
    `${NAMES}\n// new: open,save\n// scuri:m`,
  );
  await rejects(updated("", "// scuri:m\n/** scuri:template:m:\n<%= parms %>*/"), {
    message: 'The template variable "parms" is not defined. Did you mean "params"?',
    place: { path: `/app/${SPEC}`, line: 3 },
  });
});

Deno.test("an update template with no marker warns and adds nothing", async () => {
  const { actions, warnings } = await updated(NAMES, "// scuri:more\n");
  deepStrictEqual(actions, []);
  deepStrictEqual(warnings, [
    'The update template "m" has no marker here, so it adds nothing. Add // scuri:m.',
  ]);
});

Deno.test("added code brings its imports and the helper", async () => {
  const template = "// scuri:template:m:<%= doubles[1].statements[0] %>";
  const { text, actions } = await updated(template, "import 'a'; // why\nRouter;\n// scuri:m\n");
  deepStrictEqual(actions, ["create auto-spy.ts", `overwrite ${SPEC}`]);
  strictEqual(
    text(SPEC),
    "import 'a'; // why\nimport { autoSpy } from '../auto-spy';\nimport { Service } from './deps';\n" +
      "Router;\ns = autoSpy(Service);\n// scuri:m\n",
  );
});

Deno.test("an updated spec keeps its encoding and its line ends", async () => {
  const { files } = await updated(NAMES, utf16("// é\r\n// scuri:m\r\n"));
  deepStrictEqual(files[SPEC], utf16("// é\r\n// new: open,save\r\n// scuri:m\r\n"));
});

Deno.test("a spec with a merge conflict is left as it is", async () => {
  const { actions, errors } = await updated(
    NAMES,
    "<<<<<<< ours\n// scuri:m\n=======\n>>>>>>> theirs\n",
  );
  deepStrictEqual(actions, []);
  match(errors[0], /merge conflict/);
});

Deno.test("a template with no update template gets the built-in update, under its own name", async () => {
  const spec = (await run("spec", { name: SOURCE })).text(SPEC);
  const { text } = await run(
    "spec",
    { name: SOURCE, classTemplate: "__name__.t.ts", update: true },
    {
      "__name__.t.ts": "",
      "example/ExampleComponent.t.ts": spec,
      [SOURCE]: String(EXAMPLE[SOURCE]).replace("private hide", "show"),
    },
  );
  match(text("example/ExampleComponent.t.ts"), /describe\('show'/);
});

Deno.test("update-custom says what it lacks, and creates nothing", async () => {
  await rejects(run("update-custom", { name: SOURCE }), /needs --class-template/);
  const options = { name: SOURCE, classTemplate: TEMPLATE };
  const missing = await run("update-custom", options, { [TEMPLATE]: NAMES });
  deepStrictEqual([missing.actions, missing.errors], [[], [
    "There is no such spec. Create it with scuri spec.",
  ]]);
  match((await updated("a", "b")).errors[0], /^Neither this spec nor its template has/);
});

Deno.test("names from the source stay text, in a new spec and in an update", async () => {
  const names = [
    "<%= name %>",
    "__name__",
    "*/",
    `it's "$&"`,
    "/** scuri:template:m:<% boom() %>*/",
    "// scuri:m",
  ];
  const source = `export class A {\n${
    names.map((name) => `  ${JSON.stringify(name)}() {}\n`).join("")
  }}`;
  const list = "<% for (const m of publicMethods) { %>f(<%= quote(m) %>);\n<% } %>";
  const calls = `f('<%= name %>');\nf('__name__');\nf('*/');\nf('it\\'s "$&"');\n` +
    "f('/** scuri:template:m:<% boom() %>*/');\nf('// scuri:m');\n";
  const files = { [SOURCE]: source, ".editorconfig": "[*]\nquote_type = single\n" };
  strictEqual(await created(list, files), calls);
  const template = `/** scuri:template:m:${list}*/`;
  const first = (await updated(template, "// scuri:m", files)).text(SPEC);
  strictEqual(first, `${calls}// scuri:m`);
  deepStrictEqual((await updated(template, first, files)).actions, []);

  const raw = { ...files, [TEMPLATE]: "<%= publicMethods[4] %>" };
  const refused = await run("spec", { name: SOURCE, classTemplate: TEMPLATE }, raw);
  deepStrictEqual(refused.actions, []);
  ok(refused.errors[0].includes("runs as code"));
});
