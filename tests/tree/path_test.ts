import { strictEqual } from "node:assert";
import * as paths from "../../lib/tree/path.ts";

const cases: [keyof typeof paths, string[], unknown][] = [
  ["normalize", ["/a//b/./c/../d/"], "/a/b/d"],
  ["normalize", ["c:\\app\\..\\..\\x.ts"], "C:/x.ts"],
  ["normalize", ["C:"], "C:/"],
  ["normalize", ["\\\\server\\share\\..\\a"], "//server/share/a"],
  ["normalize", ["./../a"], "../a"],
  ["normalize", [""], "."],
  ["normalize", ["/.."], "/"],
  ["resolve", ["/app", "src\\a.ts"], "/app/src/a.ts"],
  ["resolve", ["/app", "x", "/other", "../a"], "/a"],
  ["resolve", ["/app", "D:\\a"], "D:/a"],
  ["join", ["/", "/a", "b", "c"], "/a/b/c"],
  ["join", ["", "a", "", "$& [b]"], "a/$& [b]"],
  ["dirname", ["/a"], "/"],
  ["dirname", ["/"], "/"],
  ["dirname", ["C:/a"], "C:/"],
  ["dirname", ["a.ts"], "."],
  ["basename", ["C:\\a\\größe.ts"], "größe.ts"],
  ["relative", ["/a/b", "/a/c/d.ts"], "../c/d.ts"],
  ["relative", ["/a", "/a"], ""],
  ["relative", ["C:/a", "D:/a"], "D:/a"],
  ["isInside", ["/app", "/app"], true],
  ["isInside", ["/app", "/app/..a"], true],
  ["isInside", ["/app", "/app-2/a"], false],
  ["isInside", ["/app", "/app/a/../../b"], false],
  ["isInside", ["C:/app", "D:/app/a"], false],
];

for (const [name, given, expected] of cases) {
  Deno.test(`${name}(${JSON.stringify(given)}) is ${JSON.stringify(expected)}`, () => {
    strictEqual(Reflect.apply(paths[name], undefined, given), expected);
  });
}
