import { deepStrictEqual, strictEqual } from "node:assert";
import { schema } from "@angular-devkit/core";
import manifest from "../../deno.json" with { type: "json" };
import { COMMANDS } from "../../lib/commands/command_list.ts";
import shipped from "../../lib/commands/config.schema.json" with { type: "json" };
import { CONFIG_SCHEMA } from "../../lib/commands/config_schema.ts";
import { VERSION } from "../../lib/version.ts";

// To refresh the file:
// deno eval 'import { CONFIG_SCHEMA as s } from "./lib/commands/config_schema.ts";
//   console.log(JSON.stringify(s, null, 2))' | deno fmt --ext json - > lib/commands/config.schema.json
Deno.test("the config schema for editors is current", () =>
  deepStrictEqual(shipped, CONFIG_SCHEMA));

Deno.test("the version is the package's", () => strictEqual(VERSION, manifest.version));

Deno.test("the Angular CLI's registry compiles each schema and sets no option by itself", async () => {
  for (const command of COMMANDS) {
    const registry = new schema.CoreSchemaRegistry();
    const validate = await registry.compile(JSON.parse(JSON.stringify(command.schema)));
    // A default in a schema would arrive as a flag, and so hide the config.
    deepStrictEqual(JSON.stringify((await validate({})).data), "{}");
    strictEqual((await validate({ config: 1 })).success, false);
  }
});

Deno.test("the manual names every flag and every config key", () => {
  const page = (name: string) =>
    Deno.readTextFileSync(new URL(`../../docs/${name}`, import.meta.url));
  const flags = COMMANDS.flatMap((command) => Object.entries(command.schema.properties))
    .filter(([, option]) => !option["x-positional"])
    .map(([key, option]) =>
      (option["x-negated"] ? "--no-" : "--") + key.replace(/[A-Z]/g, "-$&").toLowerCase()
    );
  deepStrictEqual(flags.filter((flag) => !page("command-line.md").includes(flag)), []);
  const keys = Object.keys(CONFIG_SCHEMA.properties!);
  deepStrictEqual(keys.filter((key) => !page("configuration.md").includes(`\`${key}\``)), []);
});
