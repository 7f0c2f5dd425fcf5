import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { readText } from "../../bench/field/files.ts";
import { FORMAT_1 } from "./stored_projects.ts";
import { surfaceOf } from "./surface.ts";

Deno.test("the release's exports, types, flags, exit codes, JSON and variables are all kept", async () => {
  const promised = readText(FORMAT_1, "surface.txt").trim().split(/\r?\n/);
  const kept = new Set(await surfaceOf(fileURLToPath(new URL("../../", import.meta.url))));
  assert.deepEqual(promised.filter((fact) => !kept.has(fact)), []);
});
