import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

const read = (path: string) => readFileSync(new URL(`../../${path}`, import.meta.url), "utf8");

Deno.test("the probe knows every matcher of a plan, or it would strike out what holds", () => {
  const [union] = /export type Matcher =[^;]*/.exec(read("lib/plan/code.ts"))!;
  // The probe sees a throw for itself, and only a recorded value is compared loosely.
  const matchers = union.match(/to(?!Throw|BeCloseTo)[A-Z]\w+/g)!;
  assert.ok(matchers.includes("toEqual"));
  const probe = read("injected/probe.mjs");
  assert.deepEqual(matchers.filter((name) => !probe.includes(`${name}: `)), []);
});
