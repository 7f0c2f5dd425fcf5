import { deepStrictEqual, match, strictEqual } from "node:assert";
import { createFormatter } from "../../lib/workspace/formatter.ts";
import { styleOfSource } from "../../lib/workspace/source_style.ts";
import { type Files, utf16, workspaceOf } from "./in_memory.ts";

async function formattingOf(files: Files, model = "") {
  const { workspace, warnings } = workspaceOf(files);
  return { ...await createFormatter(workspace.files)("/app/src/a.spec.ts", model), warnings };
}

const CODE = 'const a = (b) => {\nreturn "c" as string };';

const PRETTIER_CONFIGS: Files = {
  "package.json": { prettier: { singleQuote: true, tabWidth: 4 } },
  ".prettierrc": "singleQuote: true\ntabWidth: 4\nplugins: [not-installed]",
  ".prettierrc.json": utf16('{ "singleQuote": true, "tabWidth": 4 }'),
  ".prettierrc.json5": "// note\n{ singleQuote: true, 'tabWidth': 4, }",
  ".prettierrc.toml": "singleQuote = true\ntabWidth = 4",
  ".prettierrc.cjs": "module.exports = { singleQuote: true, tabWidth: 2 + 2 };",
  "prettier.config.ts": "const c: object = { singleQuote: true, tabWidth: 4 }; export default c;",
};

for (const [name, content] of Object.entries(PRETTIER_CONFIGS)) {
  Deno.test(`formats with the Prettier options in ${name}`, async () => {
    const { format, warnings } = await formattingOf({ [name]: content });
    strictEqual(await format(CODE), "const a = (b) => {\n    return 'c' as string;\n};\n");
    deepStrictEqual(warnings, []);
  });
}

Deno.test("Prettier's overrides beat its config, which beats .editorconfig", async () => {
  const { format } = await formattingOf({
    ".editorconfig": "[*]\nindent_style = tab\nend_of_line = crlf\nquote_type = single",
    ".prettierrc": {
      singleQuote: false,
      semi: true,
      overrides: [
        { files: "*.spec.ts", options: { semi: false, arrowParens: "avoid" } },
        { files: ["*.ts"], excludeFiles: "src/**", options: { useTabs: false } },
      ],
    },
  });
  strictEqual(await format(CODE), 'const a = b => {\r\n\treturn "c" as string\r\n}\r\n');
});

Deno.test("a project on Prettier 2 gets that version's trailing commas", async () => {
  const { format } = await formattingOf({
    "package.json": { devDependencies: { prettier: "2.8.7" }, prettier: { printWidth: 10 } },
  });
  strictEqual(await format("call(first, second)"), "call(\n  first,\n  second\n);\n");
});

Deno.test("a file that Prettier ignores is left as it is", async () => {
  const { format } = await formattingOf({ ".prettierrc": {}, ".prettierignore": "*.spec.ts" });
  strictEqual(await format(CODE), CODE);
});

Deno.test("a broken Prettier config costs only a warning", async () => {
  for (const content of ["{ a: [", { tabWidth: 2, trailingComma: "some" }]) {
    const { format, warnings } = await formattingOf({ ".prettierrc": content });
    strictEqual(await format(CODE), CODE);
    match(warnings.join(), /Prettier/);
  }
});

Deno.test("without Prettier, the nearest .editorconfig wins, then the source", async () => {
  const { style, format } = await formattingOf({
    "/.editorconfig": "[*]\nend_of_line = crlf",
    ".editorconfig": "root = true\n[*]\nindent_size = 8\n[src/**.ts]\nmax_line_length = 90",
    "src/.editorconfig": "[*.{js,ts}]\nindent_size = 3 # odd\n[*.md]\nindent_size = 5",
  }, 'import a from "a"\n');
  deepStrictEqual(style, {
    quote: '"',
    indent: "   ",
    semicolons: false,
    lineEnd: "\n",
    lineWidth: 90,
  });
  strictEqual(await format(CODE), CODE);
});

Deno.test("a source's habits are read from its code, not its comments", () => {
  const source = '/**\r\n * "a" "b" {\r\n */\r\nexport class A {\r\n\tb = \'c\';\r\n}\n';
  deepStrictEqual(styleOfSource(source), {
    quote: "'",
    indent: "\t",
    semicolons: true,
    lineEnd: "\r\n",
    lineWidth: 100,
  });
});
