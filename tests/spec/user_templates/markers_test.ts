import { deepStrictEqual, ok, strictEqual, throws } from "node:assert";
import fc from "fast-check";
import { parse as parseScript } from "../../../lib/spec/update/read/origins.ts";
import {
  findMarker,
  inserted,
  insertionsAt,
  updateTemplatesIn,
} from "../../../lib/spec/user_templates/marker_update.ts";
import { cutUpdateTemplates, markerLabel } from "../../../lib/spec/user_templates/markers.ts";
import { syntaxErrors } from "../../../lib/spec/user_templates/script.ts";
import { compileTemplate } from "../../../lib/templating/content_template.ts";
import { TemplateSyntaxError } from "../../../lib/templating/template_errors.ts";

const SEEDED = { seed: 3, numRuns: 200 };
const parse = (text: string) => parseScript("/a.spec.ts", text);
const piecesOf = (...pieces: string[]) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 8 }).map((p) => p.join(""));

function add(spec: string, output: string) {
  const file = parse(spec);
  return inserted(spec, insertionsAt(file, findMarker(file, "m")!, output, true));
}

Deno.test("a label matches whole and in any case, with or without its suffix", () => {
  const comments = [
    "// scuri:LETS",
    "//scuri:lets-skip-deDupe why",
    "// scuri:lets-more",
    "// scuri:template:lets:a",
    "// see scuri:lets",
  ];
  deepStrictEqual(comments.map(markerLabel), ["lets", "lets", "lets-more", undefined, undefined]);
  strictEqual(findMarker(parse("'// scuri:a';\n// scuri:ab\n// Scuri:A\n"), "a"), 26);
});

Deno.test("a broken update template names its line", () => {
  for (const text of ["\n/** scuri:template:a:b", "\n// scuri:template:no label"]) {
    throws(() => cutUpdateTemplates(text, "/t"), {
      name: "TemplateSyntaxError",
      place: { path: "/t", line: 2 },
    });
  }
});

Deno.test("a tag may hold */, and a tag that mentions an update template is not one", () => {
  const { updates } = cutUpdateTemplates(
    "<%# // scuri:template:x:y %>/** scuri:template:a:<% /* b */ %>c*/",
    "/t",
  );
  deepStrictEqual(updates.map(({ body }) => body), ["<% /* b */ %>c"]);
});

const UPDATE = fc.record({
  label: fc.stringMatching(/^[a-zA-Z][\w-]{0,5}$/),
  suffix: fc.constantFrom("", "-skip-deDupe", "-skipDeDupe"),
  body: piecesOf("a", " ", ":", "'", "\n", "<%= x %>", "$&", "// scuri:b", "é", "/ ", "* "),
  block: fc.boolean(),
  before: piecesOf("a;\n", "\n", "// c\n", "/** d */\n", "// scuri:m\n"),
});

Deno.test("any update templates are read back as written, from a template and from a spec", () =>
  fc.assert(
    fc.property(
      fc.array(UPDATE, { maxLength: 4 }),
      fc.constantFrom("\n", "\r\n"),
      (parts, lineEnd) => {
        let text = "";
        const expected = parts.map(({ label, suffix, block, before, ...part }) => {
          const body = block ? part.body : part.body.replaceAll("\n", "");
          const line = (text + before).split("\n").length;
          text += `${before}  ${block ? "/**" : "//"} scuri:template:${label}${suffix}:${body}${
            block ? "*/" : ""
          }\n`;
          return { label, deduplicates: suffix === "", body, path: "/a.spec.ts", line };
        });
        const saved = text.replaceAll("\n", lineEnd);
        const { rest, updates } = cutUpdateTemplates(saved, "/a.spec.ts");
        deepStrictEqual(updates, expected);
        deepStrictEqual(updateTemplatesIn(parse(saved)), expected);
        strictEqual(compileTemplate(rest, "/t")({}), parts.map(({ before }) => before).join(""));
      },
    ),
    SEEDED,
  ));

Deno.test("any text is cut with its lines kept, or refused as a syntax error", () =>
  fc.assert(
    fc.property(
      piecesOf("/**", "//", " scuri:template:", "a:", "*/", "<%", "%>", "\n", "*"),
      (text) => {
        try {
          strictEqual(
            cutUpdateTemplates(text, "/t").rest.split("\n").length,
            text.split("\n").length,
          );
        } catch (error) {
          if (!(error instanceof TemplateSyntaxError)) throw error;
        }
      },
    ),
    { ...SEEDED, numRuns: 2000 },
  ));

Deno.test("any output adds each missing statement once, parses, and adds nothing again", () => {
  const statements = fc.subarray([
    "let a: Map<string, 'b'>;",
    "it('a', () => {\n  run();\n});",
    "it('b', () => {\n  run();\n});",
    "run(`}`, /[(]/);",
    "b.c()\n  .d();",
    "/* note */",
  ]);
  fc.assert(
    fc.property(
      statements,
      statements,
      fc.constantFrom("\n", " ", "\n\n"),
      (old, output, joiner) => {
        const head = `describe('', () => {\n${old.join("\n")}\n`;
        const once = add(`${head}// scuri:m\n});\n`, output.join(joiner));
        const missing = output.filter((statement) => !old.includes(statement));
        ok(once.startsWith(head));
        strictEqual(
          once.slice(head.length).replace(/\s/g, ""),
          `${missing.join("")}//scuri:m});`.replace(/\s/g, ""),
        );
        strictEqual(syntaxErrors(parse(once)).length, 0);
        strictEqual(add(once, output.join(joiner)), once);
      },
    ),
    SEEDED,
  );
});

/** The spec, an update template's output, and the spec afterwards if it changes. */
const INSERTIONS: Record<string, [string, string, string?]> = {
  "follows the marker's tabs and line ends": [
    "{\r\n\t// scuri:m\r\n}",
    "\n    a(() => {\n      b();\n\n    });\n",
    "{\r\n\ta(() => {\r\n\t  b();\r\n\r\n\t});\r\n\t// scuri:m\r\n}",
  ],
  "knows a statement that a formatter has changed": [
    'f(\n  "a",\n  (x) => x,\n)\n// scuri:m',
    "f('a', x => x);",
  ],
  "leaves a test that a person has rewritten": [
    "it('a', () => mine());\n// scuri:m",
    "it('a', () => {});",
  ],
  "declares no name twice": [
    "let a: Mine;\n// scuri:m",
    "let a: A;\nlet b;\nlet b;",
    "let a: Mine;\nlet b;\n// scuri:m",
  ],
  "imports no name twice": ["import { A, B } from 'a';\n// scuri:m", "import { B } from 'a';"],
  "does not override a person's arrangement": [
    "a = mine();\na.b.mockReturnValue(2);\nObject.assign(a, { c: 2 });\n// scuri:m",
    "a = spy();\na.b.mockResolvedValue(1);\nObject.assign(a, { c: 1 });",
  ],
  "does not override a person's provider": [
    "[{ provide: A, useClass: Mine },\n// scuri:m\n]",
    "{ provide: A, useValue: a },",
  ],
  "adds a name that only another list has": [
    "g(\nb,\n);\nf(\na,\n// scuri:m\n);",
    "a,\nb,",
    "g(\nb,\n);\nf(\na,\nb,\n// scuri:m\n);",
  ],
  "gives the last entry its comma": [
    "x = [\n  a // one\n  // scuri:m\n];",
    "b,",
    "x = [\n  a, // one\n  b,\n  // scuri:m\n];",
  ],
  "leaves the comma out when there is nothing to add": ["x = [\n  a\n  // scuri:m\n];", "a,"],
  "adds a suite of a known name that brings a new test": [
    "describe('s', () => { it('a', f); });\n// scuri:m",
    "describe('s', () => { it('b', f); });",
    "describe('s', () => { it('a', f); });\ndescribe('s', () => { it('b', f); });\n// scuri:m",
  ],
  "compares the links of a chain line by line": [
    "a\n  .b()\n  // scuri:m\n  .z();",
    ".b()\n.c(\n)",
    "a\n  .b()\n  .c(\n  )\n  // scuri:m\n  .z();",
  ],
};

for (const [behaviour, [spec, output, expected = spec]] of Object.entries(INSERTIONS)) {
  Deno.test(`an insertion ${behaviour}`, () => strictEqual(add(spec, output), expected));
}
