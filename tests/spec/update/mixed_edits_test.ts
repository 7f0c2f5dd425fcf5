import assert from "node:assert/strict";
import fc from "fast-check";
import { SERVICES, type Shape, shape, sourceOf } from "./cart_shapes.ts";
import { run } from "./run_update.ts";

const SEED = Number(Deno.env.get("SEED") ?? 20261224);
const TEST = /^( +)it\(.*\{\r?\n[^]*?^\1\}\).*/gm;

/** Changes a spec at the place that `pick` chooses, and says which text is the person's now. */
type PersonsEdit = (text: string, mark: string, pick: number) => [string, string] | undefined;

const at =
  (pattern: RegExp, change: (found: string, mark: string) => string): PersonsEdit =>
  (text, mark, pick) => {
    const all = [...text.matchAll(pattern)].filter(([found]) => !found.includes("hand"));
    const match = all[pick % all.length];
    if (!match) return undefined;
    const own = change(match[0], mark);
    return [text.slice(0, match.index) + own + text.slice(match.index + match[0].length), own];
  };
const after = (pattern: RegExp, added: (mark: string) => string): PersonsEdit => (...given) => {
  const [text] = at(pattern, (found, mark) => `${found}\n${added(mark)}`)(...given) ?? [];
  return text === undefined ? undefined : [text, added(given[1])];
};

const EDITS: PersonsEdit[] = [
  at(TEST, (test, mark) => test.replace("{\n", `{ // ${mark}\n`)),
  at(TEST, (test, mark) => `  /* ${mark} */\n${test}`),
  at(TEST, (test, mark) => `${test} // ${mark}`),
  at(TEST, (test, mark) => test.replace(/it\((['"])/, `$&${mark} `)),
  at(
    TEST,
    (test, mark) => test.replace(/\n *\}\).*$/, `\n      expect('${mark}').toBeTruthy();$&`),
  ),
  at(TEST, () => ""),
  at(/^ +(const )?\w+ = autoSpy.*;$/gm, (line, mark) => `${line} // ${mark}`),
  at(/^ +\w+\.\w+\.mock.*;$/gm, (line, mark) => `${line} // ${mark}`),
  after(/^ *describe\(.*\{$/gm, (mark) => `  it('${mark}', () => expect(1).toBe(1));`),
  after(
    /^ *describe\(.*\{$/gm,
    (mark) => `  beforeEach(() => {\n    console.log('${mark}');\n  });`,
  ),
  after(/^ *(describe\(|beforeEach\(|function setup).*\{$/gm, (mark) => `  // ${mark}\n`),
  after(/^ *(beforeEach\(|function setup).*\{$/gm, (mark) => `  const ${mark} = 1;`),
  after(/^ +\w+\.\w+\.mock.*;$/gm, (mark) => `  console.log('${mark}');`),
  after(/^import .*;$/gm, (mark) => `import * as ${mark} from 'node:path';`),
  after(/^import .*;$/gm, (mark) => `// ${mark}`),
  after(/^\}\);$/gm, (mark) => `// ${mark}`),
  after(/^ +it\([^\n]*\{\n(?:.*\n)*? {2,4}\}\);$/gm, (mark) => `    // ${mark}`),
];

const month = fc.record({
  edits: fc.array(fc.tuple(fc.nat(EDITS.length - 1), fc.nat(50)), { maxLength: 4 }),
  source: shape,
  keeps: fc.constantFrom("dependencies", "members", "most", "nothing"),
});
const HISTORIES = fc.sample(
  fc.tuple(shape, fc.tuple(month, month, month)),
  { seed: SEED, numRuns: 20 },
);

function next(last: Shape, { source, keeps }: typeof HISTORIES[number][1][number]): Shape {
  if (keeps === "nothing") return source;
  if (keeps !== "most") return { ...source, [keeps]: last[keeps] };
  const [first] = source.members;
  return { ...last, members: [first, ...last.members.filter(([name]) => name !== first[0])] };
}

for (const style of ["builder", "before-each"]) {
  Deno.test(`edits to a source and to its ${style} spec lose no line of a person's`, async () => {
    const shapes = HISTORIES.map(([first]) => first);
    const sources = () =>
      Object.fromEntries(shapes.map((each, index) => [`src/${index}/cart.ts`, sourceOf(each)]));
    const specOf = (index: number) => `src/${index}/cart.spec.ts`;
    const theirs = HISTORIES.map((): string[] => []);
    let last = await run({ "src/services.ts": SERVICES, ...sources() }, { style });
    let marks = 0;
    for (const round of [0, 1, 2]) {
      const specs = HISTORIES.map(([, months], index) => {
        let text = last.text(specOf(index));
        for (const [kind, pick] of months[round].edits) {
          const [edited, own] = EDITS[kind](text, `hand${marks++}`, pick) ?? [text, ""];
          // An edit within an earlier one is the person's own doing.
          theirs[index] = [...theirs[index].filter((each) => edited.includes(each)), own];
          text = edited;
        }
        shapes[index] = next(shapes[index], months[round]);
        return [specOf(index), text];
      });
      const options = { update: true, accept: round !== 1 };
      last = await run({ ...last.after, ...Object.fromEntries(specs), ...sources() }, options);
      assert.deepEqual(last.report.errors, []);
      theirs.forEach((own, index) => {
        const text = last.text(specOf(index));
        assert.deepEqual(
          own.filter((each) => !text.includes(each)),
          [],
          `${specs[index][1]}\n=>\n${text}`,
        );
        assert.equal(text.match(/SCuri record/g)?.length, 1);
      });
      const again = await run(last.after, options);
      assert.deepEqual(again.changed.map(again.text), again.changed.map(last.text));
      // Only what a person has touched may fail to compile.
      const untouched = theirs.flatMap((own, index) => own.join("") === "" ? specOf(index) : []);
      for (const spec of options.accept ? untouched : []) {
        assert.deepEqual(again.warnings(spec), [], last.text(spec));
      }
    }
    assert.ok(theirs.flat().filter((own) => own !== "").length > 50);
  });
}
