import { strictEqual } from "node:assert";
import { nearestName } from "../../lib/templating/nearest_name.ts";

const known = ["name", "className", "publicMethods", "dry-run", "force", "format"];
const cases = {
  nmae: "name",
  CLASSNAME: "className",
  methods: "publicMethods",
  dryrun: "dry-run",
  forse: "force",
  formt: "format",
  x: undefined,
  banana: undefined,
};
for (const [typed, expected] of Object.entries(cases)) {
  Deno.test(`the nearest to ${typed} is ${expected}`, () => {
    strictEqual(nearestName(typed, known), expected);
  });
}
