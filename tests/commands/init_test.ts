import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import schema from "../../lib/commands/init/schema.json" with { type: "json" };
import { withAnswers } from "../../lib/terminal/prompts.ts";
import { EXAMPLE, run, SOURCE, SPEC } from "../spec/user_templates/project.ts";
import { inScratch, scuri } from "../terminal/spawn_cli.ts";

const COPY = "tools/scuri/class/__specFileName__.template";

Deno.test("init writes a config and the helper, and a second run nothing", async () => {
  const { actions, text, files } = await run("init", { framework: "jest", path: "testing" });
  deepStrictEqual(actions, ["create .scurirc.json", "create testing/auto-spy.ts"]);
  strictEqual(
    text(".scurirc.json"),
    '{\n  "framework": "jest",\n  "autoSpyLocation": "./testing/auto-spy.ts"\n}\n',
  );
  match(text("testing/auto-spy.ts"), /\bjest\.fn\b/);
  deepStrictEqual((await run("init", {}, files)).actions, []);
});

Deno.test("copies of the templates give the same specs as the built-in ones, in any style", async () => {
  const sources = { "add.ts": "export async function add(a: number) {\n  return a + 1;\n}\n" };
  const source = String(EXAMPLE[SOURCE]);
  const styles = [
    {},
    { [SOURCE]: source.replaceAll("  ", "\t").replaceAll("'", '"').replaceAll(";\n", "\r\n") },
    { ".editorconfig": "[*]\nindent_size = 4\nend_of_line = crlf\n" },
    { ".prettierrc": { semi: false, printWidth: 60 } },
  ];
  for (const style of styles) {
    const options = { paths: [SOURCE, "add.ts"] };
    const builtIn = await run("spec", options, { ...sources, ...style });
    const { files } = await run("init", { templates: true }, { ...sources, ...style });
    const copied = await run("spec", options, files);
    for (const spec of [SPEC, "add.spec.ts"]) strictEqual(copied.text(spec), builtIn.text(spec));
    deepStrictEqual(copied.report.specs, builtIn.report.specs);
  }
});

Deno.test("an edited copy is used, and init replaces it only with force", async () => {
  const first = await run("init", { templates: true });
  const files = { ...first.files, [COPY]: `// it's ours\n${first.text(COPY)}` };
  ok((await run("spec", { name: SOURCE }, files)).text(SPEC).startsWith("// it's ours\nimport "));
  const again = await run("init", { templates: true }, files);
  deepStrictEqual([again.actions, again.warnings.length], [[], 1]);
  deepStrictEqual((await run("init", { templates: true, force: true }, files)).actions, [
    `overwrite ${COPY}`,
  ]);
});

Deno.test("init adds to the config that is there, and keeps the rest of it", async () => {
  for (
    const [path, before, after] of [
      [".scurirc", "# ours\nlegacy: false\n", "# ours\nlegacy: false\nframework: jest\n"],
      [
        ".scurirc.json",
        '// ours\n{\n\t"legacy": false\n}',
        '// ours\n{\n\t"legacy": false,\n\t"framework": "jest"\n}',
      ],
      [
        "package.json",
        '{\n  "scuri": {}\n}\n',
        '{\n  "scuri": {\n    "framework": "jest"\n  }\n}\n',
      ],
    ]
  ) {
    const { text, actions } = await run("init", { framework: "jest" }, { [path]: before });
    deepStrictEqual([text(path), actions], [after, [`overwrite ${path}`, "create auto-spy.ts"]]);
  }
  const script = await run("init", { framework: "jest" }, {
    "scuri.config.js": "module.exports = {};",
  });
  deepStrictEqual(script.actions, ["create auto-spy.ts"]);
  match(script.warnings[0], /Add \{"framework":"jest"\}/);
});

Deno.test("init asks only what no flag has set, and nothing under --json", async () => {
  const ask = (_message: string, choices?: readonly string[]) =>
    Promise.resolve(choices?.[1] ?? true);
  deepStrictEqual(await withAnswers(schema, { starters: false }, ask), {
    framework: "jest",
    templates: true,
    starters: false,
  });
  deepStrictEqual(await withAnswers(schema, { json: true }, ask), { json: true });
});

Deno.test("off a terminal init takes the defaults, and a wrong template exits 2", () =>
  inScratch({ ...EXAMPLE, "__name__.template": "\n<%= nmae %>" }, async (root) => {
    const { code, stdout } = await scuri(root, "init");
    deepStrictEqual([code, stdout.match(/^CREATE \S+/gm)], [0, [
      "CREATE .scurirc.json",
      "CREATE auto-spy.ts",
    ]]);
    deepStrictEqual(await scuri(root, "spec", SOURCE, "--classTemplate=__name__.template"), {
      code: 2,
      stdout: "",
      stderr:
        'ERROR __name__.template:2: The template variable "nmae" is not defined. Did you mean "name"?\n',
    });
  }));

Deno.test("init proposes the style that most specs have, unless it is told one", async () => {
  const hooked = "describe('a', () => { beforeEach(() => {}); });";
  const built = "it('b', () => { setup().default().build(); });";
  const styleOf = async (options, ...specs) => {
    const files = Object.fromEntries(specs.map((text, at) => [`src/${at}.spec.ts`, text]));
    return JSON.parse((await run("init", options, files)).text(".scurirc.json")).style;
  };
  strictEqual(await styleOf({}, hooked, hooked, built), "before-each");
  strictEqual(await styleOf({}, hooked, built, built), undefined);
  strictEqual(await styleOf({ style: "builder" }, hooked), "builder");
});
