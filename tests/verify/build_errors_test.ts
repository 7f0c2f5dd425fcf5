import assert from "node:assert/strict";
import { buildErrors } from "../../lib/verify/build_errors.ts";

Deno.test("an error of esbuild names its file, one in a view its component, and a warning none", () => {
  const output = `▲ [WARNING] NG8113: unused import
    src/a.ts:4:2:
✘ [ERROR] TS2322: Wrong type. [plugin angular-compiler]

    src/c.ts:3:1:
      3 │ a = 1
✘ [ERROR] NG8001: unknown element

    src/views/b.html:1:0:
  Error occurs in the template of component B.

    src/b.ts:5:15:
`;
  assert.deepEqual(buildErrors(output), [
    { message: "src/c.ts: TS2322: Wrong type.", files: ["src/c.ts"] },
    { message: "src/views/b.html: NG8001: unknown element", files: ["src/b.ts"] },
  ]);
});

Deno.test("an error of webpack names its file", () => {
  const output = `./src/a.spec.ts:1:0-31 - Error: Module not found: Error: Can't resolve './gone'

Error: src/b.ts:2:7 - error TS2322: Wrong type.
`;
  assert.deepEqual(buildErrors(output).map(({ files }) => files), [["src/a.spec.ts"], [
    "src/b.ts",
  ]]);
});
