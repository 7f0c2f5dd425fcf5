import { deepStrictEqual, strictEqual, throws } from "node:assert";
import { Buffer } from "node:buffer";
import fc from "fast-check";
import { isBinary } from "../../lib/tree/encoding.ts";
import { memoryTree } from "../../lib/tree/memory_host.ts";
import { FileChangedError } from "../../lib/tree/tree_errors.ts";

const bytes = (text: string, encoding: "utf8" | "utf16le" | "latin1") =>
  Buffer.from(text, encoding);
const forms: Record<string, (text: string) => Uint8Array> = {
  "UTF-8": (text) => bytes(text, "utf8"),
  "UTF-8 with a BOM": (text) => bytes(`\uFEFF${text}`, "utf8"),
  "UTF-16 LE": (text) => bytes(`\uFEFF${text}`, "utf16le"),
  "UTF-16 BE": (text) => bytes(`\uFEFF${text}`, "utf16le").swap16(),
  "UTF-8 with Windows-1252 in a comment": (text) =>
    Buffer.concat([bytes("// caf\xe9 \x80", "latin1"), bytes(text.slice(9), "utf8")]),
};

for (const [name, encode] of Object.entries(forms)) {
  Deno.test(`${name} reads as clean text, and an update keeps the other bytes`, () => {
    const text = "// café €\r\n\tlet 💀 = größe;\nend";
    const edited = "// café €\r\n\tconst 💀 = größe;\nñ💀 end";
    const tree = memoryTree({ "/a.ts": encode(text) });
    strictEqual(tree.readText("/a.ts"), text);
    strictEqual(isBinary(encode(text)), false);
    const recorder = tree.beginUpdate("/a.ts");
    recorder.remove(text.indexOf("let"), 3).insertLeft(text.indexOf("let"), "const");
    recorder.insertRight(text.indexOf("end"), "ñ💀 ");
    strictEqual(recorder.toString(), edited);
    tree.commitUpdate(recorder);
    deepStrictEqual(tree.read("/a.ts"), new Uint8Array(encode(edited)));
  });
}

Deno.test("any bytes survive an insertion and its removal", () => {
  const bom = fc.constantFrom<number[]>([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);
  fc.assert(
    fc.property(bom, fc.uint8Array({ maxLength: 40, size: "max" }), (head, body) => {
      const original = Uint8Array.of(...head, ...body);
      const tree = memoryTree({ "/a": original });
      const text = tree.readText("/a")!;
      tree.commitUpdate(tree.beginUpdate("/a").insertLeft(text.length, "é"));
      strictEqual(tree.readText("/a"), `${text}é`);
      tree.commitUpdate(tree.beginUpdate("/a").remove(text.length, 1));
      deepStrictEqual(tree.read("/a"), original);
    }),
    { seed: 7, numRuns: 500 },
  );
});

Deno.test("an update that changes nothing stages nothing", () => {
  const tree = memoryTree({ "/a": "text" });
  tree.commitUpdate(tree.beginUpdate("/a").insertLeft(1, ""));
  deepStrictEqual(tree.actions, []);
});

Deno.test("an offset outside the text or inside a character is refused", () => {
  const recorder = memoryTree({ "/a": "💀" }).beginUpdate("/a");
  for (const offset of [-1, 1, 3, NaN]) throws(() => recorder.insertLeft(offset, "x"), RangeError);
  throws(() => recorder.remove(2, -2), RangeError);
});

Deno.test("a recorder cannot overwrite a change made after it began", () => {
  const tree = memoryTree({ "/a": "text" });
  const [first, second] = [tree.beginUpdate("/a"), tree.beginUpdate("/a")];
  tree.commitUpdate(first.insertLeft(0, "1"));
  throws(() => tree.commitUpdate(second.insertLeft(0, "2")), FileChangedError);
  strictEqual(tree.readText("/a"), "1text");
});

Deno.test("a removal keeps the insertions at its ends, which schematics drops", () => {
  const recorder = memoryTree({ "/a": "abcd" }).beginUpdate("/a");
  recorder.insertRight(1, "[").insertLeft(2, "inside").insertLeft(3, "]").remove(1, 2);
  strictEqual(recorder.toString(), "a[]d");
});
