import { deepStrictEqual, strictEqual } from "node:assert";
import { normalize, virtualFs } from "@angular-devkit/core";
import { HostSink, HostTree, type Tree as DevkitTree } from "@angular-devkit/schematics";
import fc from "fast-check";
import { memoryTree } from "../../lib/tree/memory_host.ts";
import { inTree } from "./scratch_folder.ts";

const BASE = { "/a": "A", "/b": "B", "/src/c": "C" };
const path = fc.constantFrom(...Object.keys(BASE), "/m", "/n", "/src/d", "/new/deep/e");
const text = fc.constantFrom("1", "2", "größe");
const step = fc.oneof(
  fc.tuple(fc.constantFrom("create" as const, "overwrite" as const), path, text),
  fc.tuple(fc.constant("rename" as const), path, path),
  fc.tuple(fc.constant("delete" as const), path, fc.constant("")),
);

function devkitHost(files: Record<string, string>) {
  const host = new virtualFs.SimpleMemoryHost();
  for (const [name, content] of Object.entries(files)) {
    host.write(normalize(name), new TextEncoder().encode(content).buffer).subscribe();
  }
  return host;
}

function inDevkit(tree: DevkitTree) {
  const found: Record<string, string> = {};
  tree.visit((name) => found[name] = tree.readText(name));
  return found;
}

async function refusal(change: () => unknown) {
  try {
    await change();
    return undefined;
  } catch (error) {
    return (error as Error).constructor.name.replace(/s?(Error|Exception)$/, "");
  }
}

type Step = ["create" | "overwrite" | "rename" | "delete", string, string];

async function compare(
  base: Record<string, string>,
  oracle: () => { perform(step: Step): unknown; files(): Record<string, string> },
) {
  const seen = new Set<string | undefined>();
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 16, size: "max" }), async (steps) => {
      const [ours, theirs] = [memoryTree(base), oracle()];
      for (const [verb, first, second] of steps) {
        const expected = await refusal(() => theirs.perform([verb, first, second]));
        strictEqual(await refusal(() => ours[verb](first, second)), expected);
        deepStrictEqual(inTree(ours), theirs.files());
        seen.add(expected);
      }
    }),
    { seed: 6, numRuns: 150 },
  );
  deepStrictEqual(seen, new Set([undefined, "FileAlreadyExist", "FileDoesNotExist"]));
}

Deno.test("random actions on new files give the files and refusals of the schematics tree", () =>
  compare({}, () => {
    const tree = new HostTree();
    return { perform: ([verb, a, b]) => tree[verb](a, b), files: () => inDevkit(tree) };
  }));

// Schematics refuses to create over an existing file only when it commits, and we refuse at once.
// So its side commits each action, while ours go on piling up.
Deno.test("random actions on existing files give the files and refusals of schematics", () =>
  compare(BASE, () => {
    const host = devkitHost(BASE);
    return {
      perform: async ([verb, a, b]) => {
        const tree = new HostTree(host);
        tree[verb](a, b);
        await new HostSink(host).commit(tree).forEach(() => {});
      },
      files: () => inDevkit(new HostTree(host)),
    };
  }));

Deno.test("a recorder's edits give the text of the schematics recorder", () => {
  const source = "let größe = 1;";
  const offset = fc.nat(source.length);
  const edit = fc.tuple(fc.constantFrom("insertLeft", "insertRight", "remove"), offset, offset);
  fc.assert(
    fc.property(fc.array(edit), (all) => {
      const [ours, theirs] = [
        memoryTree({ "/a": source }),
        new HostTree(devkitHost({ "/a": source })),
      ];
      const [mine, other] = [ours.beginUpdate("/a"), theirs.beginUpdate("/a")];
      // Schematics drops an insertion that touches a removal, where we mostly keep it.
      const removed = (at: number) =>
        all.some(([verb, a, b]) => verb === "remove" && (at - a) * (at - b) <= 0);
      const edits = all.filter(([verb, at]) => verb === "remove" || !removed(at));
      for (const recorder of [mine, other]) {
        for (const [verb, a, b] of edits) {
          if (verb === "remove") recorder.remove(Math.min(a, b), Math.abs(a - b));
          else recorder[verb](a, `<${b}>`);
        }
      }
      ours.commitUpdate(mine);
      theirs.commitUpdate(other);
      strictEqual(ours.readText("/a"), theirs.readText("/a"));
    }),
    { seed: 6, numRuns: 200 },
  );
});
