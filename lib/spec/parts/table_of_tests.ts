import type { Table } from "../../plan/test_tables.ts";
import { array, block, type Doc } from "../print/doc.ts";
import { printTest, type Style } from "./test_body.ts";

/** The whole statement of tests that differ only in data. */
export function printTable(style: Style, { test, rows }: Table): Doc {
  const { printer, scope } = style.writer;
  const { async, sections, parameters } = printTest(style, test);
  const body = sections.flatMap(({ lines }, index) => index > 0 ? ["", ...lines] : lines);
  const cells = rows.map(({ title, values }) =>
    array([printer.string(title), ...values.map((value) => printer.code(value, scope))])
  );
  return printer.dialect.table({
    rows: [array(cells, true), " as const"],
    start: test.title,
    columns: parameters,
    callback: (head) => block(`${async ? "async " : ""}(${head.join(", ")}) =>`, body),
  });
}
