import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { settingsReader } from "../../lib/commands/settings.ts";
import { UsageError } from "../../lib/errors.ts";
import { type Files, utf16, workspaceOf } from "../workspace/in_memory.ts";

async function settingsOf(files: Files, flags = {}, folder = "/app/src") {
  const { workspace, warnings } = workspaceOf(files);
  return { settings: await settingsReader(workspace.files, flags, "/app/src")(folder), warnings };
}

const CONFIGS: Files = {
  "package.json": { scuri: { framework: "jest" } },
  ".scurirc": '\ufeff// note\n{ "framework": "jest", }',
  ".scurirc.json": utf16('{ "framework": "jest" }'),
  ".scurirc.yml": "# note\r\nframework: jest\r\n",
  ".scurirc.yaml": utf16("framework: jest"),
  ".scurirc.js": "module.exports = { framework: require('./shared').name };",
  "scuri.config.js": utf16(
    "import { name } from './shared.js'; export default { framework: name }",
  ),
  "scuri.config.mjs": "const __dirname = import.meta.dirname;\n" +
    "export default { framework: __dirname === '/app' ? 'jest' : 'other' };",
};

for (const [name, content] of Object.entries(CONFIGS)) {
  Deno.test(`a config is read from ${name}`, async () => {
    const files = { [name]: content, "shared.js": "exports.name = 'jest';" };
    deepStrictEqual(await settingsOf(files), { settings: { framework: "jest" }, warnings: [] });
  });
}

Deno.test("each package has its own config, and a package.json without the key is not one", async () => {
  const files = {
    ".scurirc": "framework: jest",
    "a/.scurirc": "framework: vitest",
    "b/package.json": {},
  };
  strictEqual((await settingsOf(files, {}, "/app/a/src")).settings.framework, "vitest");
  strictEqual((await settingsOf(files, {}, "/app/b/src")).settings.framework, "jest");
});

Deno.test("flags beat the config, and each path starts from where it was written", async () => {
  const { settings } = await settingsOf({
    ".scurirc": { framework: "jasmine" },
    "tools/own.json": {
      framework: "jest",
      classTemplate: ".\\class.template",
      functionTemplate: "function.template",
      update: true,
      noFormat: true,
      recipes: [{ type: "A", value: "b(c)", imports: { b: "../testing/b", c: "rxjs" } }],
    },
  }, { config: "..\\tools\\own.json", functionTemplate: "mine.template", force: true });
  strictEqual(settings.framework, "jest");
  strictEqual(settings.classTemplate, "/app/tools/class.template");
  strictEqual(settings.functionTemplate, "/app/src/mine.template");
  deepStrictEqual([settings.update, settings.format], [false, false]);
  deepStrictEqual(settings.recipes?.[0].imports, { b: "/app/testing/b", c: "rxjs" });
});

Deno.test("an unknown key is a warning with the nearest valid one", async () => {
  const { warnings } = await settingsOf({ ".scurirc": { framwork: "jest" } });
  deepStrictEqual(warnings, ["The unknown key framwork is ignored. Did you mean framework?"]);
});

const BAD: [string, Files[string], RegExp][] = [
  [".scurirc", { framework: "mocha" }, /^framework must be vitest, jest or jasmine, not "mocha"/],
  [".scurirc", { exclude: "a" }, /^exclude must be a list/],
  [".scurirc", { specSuffix: "/../a" }, /^specSuffix must be/],
  [".scurirc", { recipes: [{ type: "A" }] }, /^recipes\[0\]\.value is missing/],
  [".scurirc", { dryRun: true }, /pass --dry-run/],
  [".scurirc", "jest", /must be an object/],
  [".scurirc", "a: [", /not valid JSON or YAML/],
  [".scurirc.json", "{ a }", /not valid JSON/],
  ["package.json", '{ "scuri": { ', /not valid JSON/],
  ["scuri.config.js", "throw new Error('no')", /failed to load \(no\)/],
  ["scuri.config.js", "\nmodule.exports = {", /line 2/],
];

for (const [name, content, message] of BAD) {
  Deno.test(`a bad ${name} is refused: ${message.source}`, () =>
    rejects(settingsOf({ [name]: content }), (error) => {
      ok(error instanceof UsageError);
      strictEqual(error.place.path, `/app/${name}`);
      match(error.message, message);
      return true;
    }));
}

Deno.test("a named config that is missing is refused", () =>
  rejects(settingsOf({}, { config: "gone.json" }), /no such config file/));
