import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { readFileSync } from "node:fs";
import ejs from "ejs";
import { UsageError } from "../../../lib/errors.ts";
import { utf16 } from "../../workspace/in_memory.ts";
import { created, run, SOURCE, SPEC, TEMPLATE } from "./project.ts";

const fixture = (path: string) =>
  readFileSync(new URL(`../../fixtures/templates/${path}`, import.meta.url), "utf8");

const FOLDER = {
  "t/__specFileName__.template": "// spec of <%= sourceImport %>",
  "t/pages/__fileName__.po.ts.template":
    "export class Page { a() { return '<%= sourceImport %> <%= params[0]?.importPath %>'; } }",
  "t/logo.bin": new Uint8Array([0, 60, 37]),
  "t/.DS_Store": "",
};
const PAGE = "example/pages/example.component.po.ts";

Deno.test("every file of a folder is rendered, with imports from its own place", async () => {
  const { actions, text, files } = await run("spec", { name: SOURCE, classTemplate: "t" }, FOLDER);
  deepStrictEqual(actions, [`create ${SPEC}`, "create example/logo.bin", `create ${PAGE}`]);
  strictEqual(text(SPEC), "// spec of ./example.component");
  match(text(PAGE), /'\.\.\/example\.component \.\.\/deps'/);
  deepStrictEqual(files["example/logo.bin"], FOLDER["t/logo.bin"]);
});

Deno.test("a second folder run writes nothing, not even a spec for a page object", async () => {
  const options = { name: "example", classTemplate: "t" };
  const second = await run("spec", options, (await run("spec", options, FOLDER)).files);
  deepStrictEqual([second.actions, second.errors], [[], []]);
});

Deno.test("a file that exists stops all of a source's files, unless forced", async () => {
  const files = { ...FOLDER, [PAGE]: "// mine" };
  const refused = await run("spec", { name: SOURCE, classTemplate: "t" }, files);
  deepStrictEqual(refused.actions, []);
  match(refused.errors[0], /already exists.*--update.*--force/);
  const forced = await run("spec", { name: SOURCE, classTemplate: "t", force: true }, files);
  ok(forced.actions.includes(`overwrite ${PAGE}`));
});

Deno.test("specRoot and specSuffix place and name the output", async () => {
  const options = { name: SOURCE, classTemplate: "t", specRoot: "test", specSuffix: ".test" };
  const { text } = await run("spec", options, FOLDER);
  strictEqual(
    text("test/example/example.component.test.ts"),
    "// spec of ../../example/example.component",
  );
});

Deno.test("the facts of the analysis are variables", async () => {
  const template =
    "<%= JSON.stringify([runner, role, autoSpyImport, methods[0], providers, tests[0]]) %>";
  const spec = "example/example.component.json";
  const classTemplate = "__fileName__.json.template";
  const { text } = await run("spec", { name: SOURCE, classTemplate }, {
    [classTemplate]: template,
  });
  const [runner, role, helper, method, providers, test] = JSON.parse(text(spec));
  deepStrictEqual([runner, role, helper], ["jasmine", "plain", "../auto-spy"]);
  deepStrictEqual(method, {
    name: "open",
    static: false,
    async: false,
    parameters: [{ name: "url", type: "string" }],
    returnType: "boolean",
    sampleArguments: "'/books'",
  });
  deepStrictEqual(providers, [
    "{ provide: Router, useValue: r }",
    "{ provide: Service, useValue: s }",
  ]);
  strictEqual(test.member, "open");
  match(
    test.body,
    /^const component = new ExampleComponent\(r, s\);\n[^]*expect\(r\.go\)\.toHaveBeenCalledWith\('\/books'\)/,
  );
});

Deno.test("inject() dependencies, inputs and outputs are variables", async () => {
  const template = "// <%= JSON.stringify([params, constructorParams, inputs, outputs]) %>";
  const spec = await created(template, {
    "node_modules/@angular/core/package.json": { name: "@angular/core", version: "20.0.0" },
    "node_modules/@angular/core/index.d.ts":
      "export declare function inject<T>(t: new () => T): T;\n" +
      "export declare const Component: any, Input: any, Output: any;",
    [SOURCE]:
      "import { Component, inject, Input, Output } from '@angular/core';\nimport { Service } from './deps';\n" +
      "@Component({ template: '' })\nexport class A {\n  #s = inject(Service);\n  @Input('b') a = 1;\n  @Output() c = null;\n  go() { this.#s.save(); }\n}",
  });
  deepStrictEqual(JSON.parse(spec.slice(3)), [
    [{ name: "s", type: "Service", importPath: "./deps", injected: true }],
    "",
    [{ name: "a", alias: "b", required: false, form: "decorator" }],
    ["c"],
  ]);
});

Deno.test("a class with no method has a blank one only for a template that looks for it", async () => {
  const files = { [SOURCE]: "export class A {\n  constructor(n: number) { console.log(n); }\n}" };
  match(await created(fixture("builder/__specFileName__.template"), files), /it\('is made'/);
  strictEqual(await created("<%= publicMethods.length %>", files), "0");
});

Deno.test("a template of SCuri 1.4 gives the text that it gave there", async () => {
  const classTemplate = "__name@dasherize__.myspec.ts.template";
  const { text } = await run("spec", { name: SOURCE, classTemplate }, {
    [classTemplate]: fixture(`markers/${classTemplate}`),
  });
  strictEqual(
    text("example/example-component.myspec.ts"),
    `import { ExampleComponent } from './example.component';

describe('ExampleComponent', () => {
  let routerSpy: Router;
  let serviceSpy: Service;
  // scuri:lets

  const providers = [
    { provide: Router, useValue: routerSpy },
    { provide: Service, useValue: serviceSpy },
    // scuri:injectables
  ];

  it('runs open', () => {
    make(providers).open();
  });
  it('runs save', () => {
    make(providers).save();
  });
  // scuri:methods
});
`,
  );
});

Deno.test("the exports that a template leaves out are named", async () => {
  const { warnings } = await run("spec", { name: "example/deps.ts", classTemplate: TEMPLATE }, {
    [TEMPLATE]: "// <%= name %>",
  });
  deepStrictEqual(warnings, ["The template is filled for Router only, so Service got no tests."]);
});

Deno.test("a template gives the same spec however it was saved", async () => {
  const template = "// <%= name %>\n// scuri:template:a:b\n// é\n";
  for (
    const saved of [
      `\ufeff${template}`,
      template.replaceAll("\n", "\r\n"),
      template.replaceAll("\n", "\r"),
      utf16(template),
    ]
  ) {
    strictEqual(await created("", { [TEMPLATE]: saved }), "// ExampleComponent\n// é\n");
  }
});

Deno.test("a placeholder in a source's name is not filled in", async () => {
  const { actions } = await run("spec", { name: "__name__.ts", classTemplate: TEMPLATE }, {
    "__name__.ts": "export class A { a() {} }",
    [TEMPLATE]: "",
  });
  deepStrictEqual(actions, ["create __name__.spec.ts"]);
});

Deno.test("a template is compiled once for a whole run", async () => {
  const { compile } = ejs;
  let count = 0;
  ejs.compile = (...args: unknown[]) => (count++, compile(...args));
  try {
    const { actions } = await run("spec", { name: "example", classTemplate: TEMPLATE }, {
      [TEMPLATE]: "// once: <%= name %>",
    });
    deepStrictEqual([actions.length, count], [2, 1]);
  } finally {
    ejs.compile = compile;
  }
});

/** A template's name and text, with the message and the line of its error. */
const MISTAKES: [string, string, RegExp, number?][] = [
  ["spec.template", "", /Rename it to __specFileName__\.template\./],
  ["__name__.template", "<%= name %>\0", /not text/],
  ["__params__.ts.template", "", /"params" cannot be in a file name, because it is a list/],
  ["__publicMethods__.ts.template", "", /"publicMethods" cannot be in a file name/],
  ["__name@levenshtein__.ts.template", "", /"levenshtein" cannot .* two arguments/],
  ["__nmae__.ts.template", "", /"nmae" is not defined\. Did you mean "name"\?/],
  ["__name@dasherise__.ts.template", "", /"dasherise" is not defined\. Did you mean "dasherize"\?/],
  ["__name@className__.ts.template", "", /"className" is not a function/],
  ["__fileName__.ts.template", "", /would overwrite the source/],
  [
    "__name__.template",
    "/** scuri:template:a:\n*/\n<%= clasName %>",
    /Did you mean "className"\?/,
    3,
  ],
  ["__name__.template", "\n<% if (name) { %>", /syntax error/, 2],
  ["__name__.template", "\n/** scuri:template:a:\n<%= a b %>*/", /syntax error/, 3],
];

Deno.test("a wrong template is a usage error that names it", async () => {
  for (const [name, text, message, line] of MISTAKES) {
    await rejects(
      run("spec", { name: SOURCE, classTemplate: name, force: true }, { [name]: text }),
      (error) => {
        ok(error instanceof UsageError, name);
        match(error.message, message);
        deepStrictEqual([error.place.path, error.place.line], [`/app/${name}`, line]);
        return true;
      },
    );
  }
});

Deno.test("a rendered path that leaves the project is refused", async () => {
  const options = { name: SOURCE, classTemplate: "t", autoSpyLocation: "/elsewhere/deep/spy.ts" };
  const { actions, errors } = await run("spec", options, {
    "t/__autoSpyImport__.x.ts.template": "",
  });
  deepStrictEqual(actions, []);
  match(errors[0], /outside the project/);
});

Deno.test("a spec of the usual name stops only a source that would write it", async () => {
  const classTemplate = "__name__.myspec.ts.template";
  const { actions, errors } = await run("spec", { paths: [SOURCE, "add.ts"], classTemplate }, {
    [classTemplate]: "",
    [SPEC]: "// mine",
    "add.ts": "export function add() { return 1; }",
    "add.spec.ts": "// mine",
  });
  deepStrictEqual(actions, ["create example/ExampleComponent.myspec.ts"]);
  match(errors.join(), /^The spec already exists/);
});
