import { deepStrictEqual } from "node:assert";
import { SCRIPTS } from "../../lib/verify/embedded_scripts.ts";
import { readScripts } from "../../scripts/embed_scripts.ts";

Deno.test("the embedded scripts are current (`deno task embed` renews them)", () => {
  deepStrictEqual(SCRIPTS, readScripts());
});
