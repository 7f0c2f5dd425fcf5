import assert from "node:assert/strict";
import { assertSucceeded } from "./assertions.ts";
import { ScratchWorkspace } from "./scratch_workspace.ts";

const SETTINGS = {
  "the strictest options, and no semicolons": {
    compilerOptions: {
      noUnusedLocals: true,
      noUnusedParameters: true,
      exactOptionalPropertyTypes: true,
      noUncheckedIndexedAccess: true,
      verbatimModuleSyntax: true,
      erasableSyntaxOnly: true,
    },
    prettier: { semi: false, useTabs: true },
  },
  "no null checks, and the library of ES2015": {
    compilerOptions: { strictNullChecks: false, noImplicitAny: true, lib: ["es2015", "dom"] },
    prettier: {},
  },
};

// Jasmine's types check the most, and no browser is needed for that.
for (const [name, { compilerOptions, prettier }] of Object.entries(SETTINGS)) {
  Deno.test(`generated specs type-check under ${name}`, async () => {
    using workspace = await ScratchWorkspace.create("angular-karma");
    workspace.write({
      "tsconfig.base-spec.json": workspace.read("tsconfig.spec.json"),
      "tsconfig.spec.json": JSON.stringify({
        extends: "./tsconfig.base-spec.json",
        compilerOptions,
      }),
      ".prettierrc": JSON.stringify(prettier),
    });
    const folders = ["shop", "kinds", "plain"].map((folder) => workspace.addCases(folder));
    assertSucceeded(await workspace.scuri("spec", ...folders));
    assert.ok(workspace.specs().length > 20);

    // The cases themselves are not written for these options.
    const { output } = await workspace.typeCheck();
    const errors = output.split("\n").filter((line) => /^\S.*error TS|^error TS/.test(line));
    assert.ok(errors.length > 0, "The options had no effect on the cases.");
    assert.deepEqual(errors.filter((line) => /^(error|\S*(\.spec|auto-spy)\.ts)/.test(line)), []);
  });
}
