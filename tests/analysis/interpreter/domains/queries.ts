import type { Domain } from "../differential/domain.ts";
import { any, code, lines, numbered, perhaps } from "./pieces.ts";

const test = any("(each) => each.n > 1", "(each, at) => at === 0", "(each) => each.on");

const statement = any(
  code`log(#, list.${
    any("length", "first", "last", "toArray()", code`get(${any("0", "1", "5", "-1")})`)
  });`,
  code`log(#, list.${any("map", "filter", "find", "some")}(${test}));`,
  code`log(#, ${any("[...list]", "list.reduce((sum, each) => sum + each.n, 0)")});`,
  perhaps(any(
    "list.forEach((each, at) => { each.on = at === 1; });",
    "for (const each of list) each.n++;",
    "list.toArray().pop();",
  )),
  any(
    "list.changes.subscribe(() => log(#, 'changed'));",
    code`log(#, list.length);`,
    any("list.reset([{ n: 7 }]);", "list.notifyOnChanges();", "log(#, list.first);"),
  ),
);

export const QUERIES: Domain = {
  name: "QueryList",
  injects: true,
  programs: numbered(
    code`const list = angular.query([${
      any("", "{ n: 1 }", "{ n: 1 }, { n: 2 }", "{ n: 3, on: true }, { n: 1 }, { n: 2 }")
    }]);
${lines(statement, 3, 9)}`,
  ),
  floor: 0.6,
};
