import { deepStrictEqual } from "node:assert";
import { Programs } from "../../../lib/analysis/program/programs.ts";
import { PROJECT } from "../../commands/run_spec.ts";
import { type Files, workspaceOf } from "../../workspace/in_memory.ts";

const RXJS: Files = {
  "node_modules/rxjs/index.d.ts": "export { Observable } from './Observable';\n" +
    "export { map } from './map';\nexport { tap } from './tap';",
  "node_modules/rxjs/Observable.d.ts": "export declare class Observable {}",
  "node_modules/rxjs/map.d.ts": "export declare function map(): void;",
  "node_modules/rxjs/tap.d.ts": "export declare function tap(): void;",
};

/** Each case is a file that is reached only after the index has been, and the functions it needs. */
const CASES: [name: string, text: string, needed: string[]][] = [
  ["late.ts", "import { Observable } from 'rxjs';", []],
  ["late.ts", "import 'rxjs';", []],
  ["late.ts", "export {};\ndeclare module 'rxjs' { interface Extra {} }", ["map", "tap"]],
  ["late.ts", "import { map as m } from 'rxjs';", ["map"]],
  ["late.ts", "export { tap as t } from 'rxjs';", ["tap"]],
  ["late.ts", "export * from 'rxjs';", ["map", "tap"]],
  ["late.ts", "import * as rx from 'rxjs';", ["map", "tap"]],
  ["late.ts", "import rx = require('rxjs');", ["map", "tap"]],
  ["late.ts", "export const rx = import('rxjs');", ["map", "tap"]],
  ["late.d.ts", "import * as rx from 'rxjs';\nexport const a: rx.Observable;", []],
  ["late.d.ts", "import * as rx from 'rxjs';\nexport const a: typeof rx.map;", ["map", "tap"]],
  ["late.d.ts", "import * as rx from 'rxjs';\nexport { rx };", ["map", "tap"]],
  ["late.d.ts", "export const a: import('rxjs').Observable;", []],
  ["late.d.ts", "export const a: typeof import('rxjs').map;", ["map", "tap"]],
];

for (const [name, text, needed] of CASES) {
  Deno.test(`${JSON.stringify(text)} in ${name} loads ${needed.join(" and ") || "no function"}`, () => {
    const path = "/app/src/a.ts";
    const { tree, workspace } = workspaceOf({
      ...PROJECT,
      ...RXJS,
      [path]: "import { Observable } from 'rxjs';\nimport './late';",
      [`src/${name}`]: text,
    });
    const loaded = new Programs(tree).of(path, workspace.project(path)).getSourceFiles()
      .flatMap(({ fileName }) => /rxjs\/(\w+)/.exec(fileName)?.[1] ?? []);
    deepStrictEqual(loaded.sort(), ["Observable", "index", ...needed]);
  });
}
