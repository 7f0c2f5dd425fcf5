import type { Domain } from "../differential/domain.ts";
import { any, code, lines, mostly, names, numbered, perhaps } from "./pieces.ts";

const item = mostly(any("1", "2", "3", "box"), any("(yes ? 1 : 2)"), 25);
const items = any(item, item, code`${item}, ${item}`);
const index = any("0", "1", "2", "5", "-1");

const statement = any(
  perhaps(code`try { log(#, picked.${
    any(
      code`${any("select", "select", "deselect", "setSelection")}(${items})`,
      code`toggle(${item})`,
      "clear()",
    )
  }); } catch (error) { log(#, error); }`),
  code`log(#, picked.${
    any("selected", "selected", "isEmpty()", "hasValue()", code`isSelected(${item})`)
  });`,
  perhaps(code`${
    any(
      code`moveItemInArray(left, ${index}, ${index})`,
      code`${any("transfer", "copy")}ArrayItem(${
        any("left, right", "right, left")
      }, ${index}, ${index})`,
    )
  }; log(#, [left, right]);`),
  any(
    code`rows.${
      any("data = [box, { n: 2 }]", "data = null", "filter = 'a'", "data = [...rows.data, box]")
    };`,
    "log(#, [rows.data, rows.filter]);",
  ),
);

export const MATERIAL: Domain = {
  name: "Material and the CDK",
  imports: {
    "@angular/cdk/collections": ["SelectionModel"],
    "@angular/cdk/drag-drop": names("copyArrayItem moveItemInArray transferArrayItem"),
    "@angular/material/table": ["MatTableDataSource"],
  },
  programs: numbered(code`const box = { n: 1 }, left = ['a', 'b', 'c'], right = [${any("", "'x'")}];
const picked = new SelectionModel(${any("", "true", "true", "true, [1, 2]", "false, [2, 3]")});
const rows = new MatTableDataSource(${any("", "[box]")});
${any("", "picked.changed.subscribe(({ added, removed }) => log(#, [added, removed]));")}
${lines(statement, 4, 12)}`),
  floor: 0.75,
};
