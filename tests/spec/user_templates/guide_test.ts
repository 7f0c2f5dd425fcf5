// The examples of SCuri 1.4's guide to custom templates.
import { deepStrictEqual, rejects, strictEqual } from "node:assert";
import { created, run, SOURCE, SPEC, TEMPLATE, updated } from "./project.ts";

const VALUES = {
  "publicMethods.join()": "open,save",
  "params.map((p) => [p.name, p.type, p.importPath]).join(' ')": "r,Router,./deps s,Service,./deps",
  constructorParams: "r: Router, s: Service",
  constructorArgs: "r, s",
  className: "ExampleComponent",
  name: "ExampleComponent",
  specFileName: "example.component.spec.ts",
  normalizedName: "example.component",
  fileName: "example.component",
  folder: "example/",
  shorthand: "e",
  "camelize('my-cart item')": "myCartItem",
  "capitalize('myCart')": "MyCart",
  "classify('my-cart')": "MyCart",
  "dasherize('MyCart')": "my-cart",
  "decamelize('myCart')": "my_cart",
  "underscore('my-cartItem')": "my_cart_item",
  "levenshtein('kitten', 'sitting')": "3",
};

Deno.test("each variable and function has its value, for a path with backslashes too", async () => {
  const template = Object.keys(VALUES).map((code) => `<%= ${code} %>`).join("\n");
  for (const name of [`./${SOURCE}`, ".\\example\\example.component.ts"]) {
    const { text } = await run("spec", { name, classTemplate: TEMPLATE }, { [TEMPLATE]: template });
    deepStrictEqual(text(SPEC).split("\n"), Object.values(VALUES));
  }
});

Deno.test("the parts of setup() come with their import, and new gets only the names", async () => {
  const template = `function setup() {
  <%= declaration %>
  const builder = {
    <%= builderExports %>
    <% setupMethods.forEach((m) => { %><%= m('\\n    ') %><% }) %>
    build: () => new <%= className %>(<%= constructorParams %>),
  };
}`;
  strictEqual(
    await created(template),
    `import { autoSpy } from '../auto-spy';
import { Router, Service } from './deps';
import { ExampleComponent } from './example.component';

function setup() {
  const r = autoSpy(Router);
  r.go.and.returnValue(true);
  const s = autoSpy(Service);
  const builder = {
    r,
    s,
    withRGoReturn(value: ReturnType<Router['go']>) {
      r.go.and.returnValue(value);
      return builder;
    },
    build: () => new ExampleComponent(r, s),
  };
}`,
  );
});

Deno.test("a template's name gives the spec's, beside the source", async () => {
  const source = {
    "src/some-example.component.ts": "export class SomeExampleComponent { a() {} }",
  };
  for (
    const [classTemplate, spec] of [
      ["__specFileName__.template", "some-example.component.spec.ts"],
      ["__name@dasherize__.myspec.ts.template", "some-example-component.myspec.ts"],
      ["./tools/scuri/__name@dasherize__.myspec.ts.template", "some-example-component.myspec.ts"],
    ]
  ) {
    const options = { name: "src/some-example.component.ts", classTemplate };
    const { actions } = await run("spec", options, { ...source, [classTemplate]: "" });
    deepStrictEqual(actions, [`create src/${spec}`]);
  }
});

Deno.test("a file of functions takes the function template", async () => {
  const { text } = await run("spec", {
    name: "core/my-functions.ts",
    classTemplate: TEMPLATE,
    functionTemplate: "f/__specFileName__.template",
  }, {
    "core/my-functions.ts": "export function add(a: number) { return a; }",
    [TEMPLATE]: "class",
    "f/__specFileName__.template": "// <%= name %> of <%= fileName %>",
  });
  strictEqual(text("core/my-functions.spec.ts"), "// add of my-functions");
});

Deno.test("the flag beats the config's template", async () => {
  const other = "other/__specFileName__.template";
  const files = { ".scurirc": { classTemplate: other }, [other]: "config", [TEMPLATE]: "flag" };
  strictEqual((await run("spec", { name: SOURCE }, files)).text(SPEC), "config");
  strictEqual(await created("flag", files), "flag");
});

Deno.test("a mistyped template gets the name of the nearest", () =>
  rejects(
    run("spec", { name: SOURCE, classTemplate: "templates/__specFileName____.template" }, {
      [TEMPLATE]: "",
    }),
    {
      message: "There is no such template file or folder. Did you mean __specFileName__.template?",
    },
  ));

Deno.test("update templates add what is new at their markers, and skipDeDupe adds again", async () => {
  const template =
    `/** scuri:template:lets:<%params.forEach(p => {%>let <%= camelize(p.type) %>Spy: <%= p.type
%>; <% }) %>*/
/** scuri:template:injectables:<%params.forEach(p => {%>{ provide: <%= p.type %>, useClass:
autoSpy(<%= p.type %>, '<%= p.type %>') }, <% }) %>*/
/** scuri:template:methods-skipDeDupe:print this out every time you update*/`;
  const spec = (...added: string[]) =>
    `import { autoSpy } from '../auto-spy';
import { Router, Service } from './deps';
describe('', () => {
  let routerSpy: Router;
  ${added[0]}// scuri:lets
  const providers = [
    { provide: Router, useClass: autoSpy(Router, 'Router') },
    ${added[1]}// scuri:injectables
  ];
  ${added[2]}// scuri:methods
});
`;
  const lets = "let serviceSpy: Service;\n  ";
  const provider = "{ provide: Service, useClass:\n    autoSpy(Service, 'Service') },\n    ";
  const line = "print this out every time you update\n  ";
  const first = (await updated(template, spec("", "", ""))).text(SPEC);
  strictEqual(first, spec(lets, provider, line));
  strictEqual((await updated(template, first)).text(SPEC), spec(lets, provider, line + line));
});
