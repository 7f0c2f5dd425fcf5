import type { Table } from "../../plan/test_tables.ts";
import { array, block, type Doc } from "../print/doc.ts";
import type { PrintedTest, Style } from "./test_body.ts";

/** The whole statement of tests that differ only in data, given the start of their titles. */
export function tableOf(
  { writer: { printer, scope } }: Style,
  { rows }: Table,
  { async, sections, parameters }: PrintedTest,
): (start: string) => Doc {
  const body = sections.flatMap(({ lines }, index) => index > 0 ? ["", ...lines] : lines);
  const cells = rows.map(({ title, values }) =>
    array([printer.string(title), ...values.map((value) => printer.code(value, scope))])
  );
  return (start) =>
    printer.dialect.table({
      rows: [array(cells, true), " as const"],
      start,
      columns: parameters,
      callback: (head) => block(`${async ? "async " : ""}(${head.join(", ")}) =>`, body),
    });
}
