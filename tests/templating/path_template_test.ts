import { strictEqual, throws } from "node:assert";
import { strings } from "@angular-devkit/core";
import fc from "fast-check";
import { renderPath } from "../../lib/templating/path_template.ts";
import { TemplateError } from "../../lib/templating/template_errors.ts";

const data = { ...strings, name: "SomeExample", path: "/src/app", none: "", "if-flat": () => "" };

const outputs: Record<string, string> = {
  "__name@dasherize__.myspec.ts": "some-example.myspec.ts",
  "__name@dasherize@underscore__": "some_example",
  "__name@dasherize@if-flat__/a.ts": "a.ts",
  "/__none__/a/b/__none__/c": "/a/b/c",
  "__path__\\__name____name__": "src/app/SomeExampleSomeExample",
  "a__b/__name__": "a__b/SomeExample",
  "____.ts": "____.ts",
};
for (const [template, expected] of Object.entries(outputs)) {
  Deno.test(`${template} is ${expected}`, () => strictEqual(renderPath(template, data), expected));
}

Deno.test("delimiters and tidying can be changed", () => {
  const options = { interpolationStart: "{{", interpolationEnd: "}}", pipeSeparator: "|" };
  strictEqual(renderPath("__a__/{{name|dasherize}}", data, options), "__a__/some-example");
  strictEqual(renderPath("a/__none__/b", data, { normalize: false }), "a//b");
});

const failures: [string, string, RegExp][] = [
  ["__nam__", "OptionIsNotDefinedError", /"nam" is not defined. Did you mean "name"\?/],
  ["__constructor__", "OptionIsNotDefinedError", /Use one of: name, none, path/],
  ["__name@dasherise__", "UnknownPipeError", /Did you mean "dasherize"\?/],
  ["__name@toString__", "UnknownPipeError", /"toString" is not defined/],
  ["__name@path__", "InvalidPipeError", /"path" is not a function/],
  ["__name@levenshtein__", "TemplateError", /The template failed/],
];
for (const [template, name, message] of failures) {
  Deno.test(`${template} is a ${name}`, () => {
    const expected = { name, message, place: { path: "/tools/t" } };
    throws(() => renderPath(template, data, { templatePath: "/tools/t" }), expected);
  });
}

const pieces = (...units: string[]) =>
  fc.string({ unit: fc.constantFrom(...units), size: "small" });

Deno.test("any value goes in as it is, and is not expanded again", () => {
  const value = pieces("__", "a", "b", "@", "$&", "<%", "é", " ", "`");
  const literal = pieces("x", ".", "@", "-", "[", "$");
  fc.assert(
    fc.property(value, value, literal, literal, (a, b, before, between) => {
      const values = { a, b, wrap: (text: string) => `(${text})` };
      const rendered = renderPath(`${before}__a__${between}__b@wrap@wrap__`, values);
      strictEqual(rendered, `${before}${a}${between}((${b}))`);
    }),
    { seed: 3, numRuns: 500 },
  );
});

Deno.test("any template gives a tidy relative path or a template error", () => {
  fc.assert(
    fc.property(pieces("__", "_", "a", "none", "@", "up", "/", "\\", "."), (text) => {
      const values = { a: "__a__", none: "", up: (value: string) => value.toUpperCase() };
      let path;
      try {
        path = renderPath(`__none__${text}`, values);
      } catch (error) {
        return error instanceof TemplateError;
      }
      return !/^\/|\/\/|\\|\/$/.test(path);
    }),
    { seed: 3, numRuns: 1000 },
  );
});
