import { strictEqual, throws } from "node:assert";
// @ts-types="@types/ejs"
import ejs from "ejs";
import { compileTemplate } from "../../lib/templating/content_template.ts";

const data = { type: `Map<string, "a" & 'b'>`, name: "Cart", none: null, list: [1, 2], zero: 0 };
const render = (text: string) => compileTemplate(text, "/t.template")(data);

const outputs: Record<string, string> = {
  "<%= type %>": `Map<string, "a" & 'b'>`,
  "<%- type %>": "Map&lt;string, &quot;a&quot; &amp; &#39;b&#39;&gt;",
  "[<%= none %><%- none %><%= zero %>]": "[0]",
  "a<%# it's <% not code %>b": "ab",
  "<% for (const n of list) { -%>\n<%= n %>\n<% } -%>\nend": "1\n2\nend",
  "a\n  <%_ if (name) { _%>  \n  b\n  <%_ } _%>\nc": "a\n  b\nc",
  "<%%= name %> 50%> %%>": "<%= name %> 50%> %>",
  "<%= '<%' %> <%= name; %> <%= name // why %>": "<% Cart Cart",
  "<% if (none) { %>a<% } %><% else { %>b<% } %>": "b",
  "<% switch (zero) { %><% case 0: %>a<% } %>": "a",
  "\uFEFFa\r\n<% if (name) { -%>\r\nb\r\n<% } %>": "a\nb\n",
  "`${a}` \\n \u2028 $&": "`${a}` \\n \u2028 $&",
  "<%= typeof missing %>": "undefined",
  "": "",
};
for (const [text, expected] of Object.entries(outputs)) {
  Deno.test(`renders ${JSON.stringify(text)}`, () => strictEqual(render(text), expected));
}

Deno.test("a value is never expanded again", () => {
  const name = "<%= 1 + 1 %> ${2} __x__ $& */";
  strictEqual(compileTemplate("<%= name %>", "/t")({ name }), name);
});

const failures: [string, string, number, RegExp][] = [
  ["a\n<%= nmae %>", "OptionIsNotDefinedError", 2, /"nmae" is not defined. Did you mean "name"\?$/],
  ["<%= other %>", "OptionIsNotDefinedError", 1, /Use one of: list, name, none, type, zero.$/],
  [
    "<% if (none) { %>\n\n<% } else if (lsit) { %>\n<% } %>",
    "OptionIsNotDefinedError",
    3,
    /"list"/,
  ],
  ["<%\nconst a = 1;\nconst b = tpye;\n%>", "OptionIsNotDefinedError", 3, /"type"/],
  ["\n\n<%= none.length %>", "TemplateError", 3, /^The template failed: Cannot read.*$/],
  ["<% throw 'no' %>", "TemplateError", 1, /^The template failed: no.$/],
  ["a\nb <%= name", "TemplateSyntaxError", 2, /has no "%>"/],
  ["a\nb <%= name >\n<%= type %>", "TemplateSyntaxError", 2, /one expression/],
  ["\n<%= %>", "TemplateSyntaxError", 2, /one expression/],
  ["\n\n<%= if (name) { %>a<% } %>", "TemplateSyntaxError", 3, /one expression/],
  ["<% if (a) { %>\n<% } %>\n<% if (b) { %>\nb\n", "TemplateSyntaxError", 3, /never closed/],
  ["a\n<% if (a) { %>\n<% } %>\n<% } %>\n", "TemplateSyntaxError", 4, /Unexpected token '}'/],
  ["\n<% if (a) { %>\n<% const = 1 %>\n<% } %>", "TemplateSyntaxError", 3, /Unexpected token '='/],
];
for (const [text, name, line, message] of failures) {
  Deno.test(`${JSON.stringify(text)} is a ${name} on line ${line}`, () => {
    throws(() => render(text), { name, message, place: { path: "/t.template", line } });
  });
}

Deno.test("a text is compiled once, and each user's errors name its own file", () => {
  const { compile } = ejs;
  let compilations = 0;
  ejs.compile = new Proxy(compile, {
    apply: (...call) => (compilations++, Reflect.apply(...call)),
  });
  try {
    for (const path of ["/first", "/second", "/third"]) {
      const template = compileTemplate("once <%= value %>", path);
      strictEqual(template({ value: path }), `once ${path}`);
      throws(() => template({}), { place: { path, line: 1 } });
    }
  } finally {
    ejs.compile = compile;
  }
  strictEqual(compilations, 1);
});
