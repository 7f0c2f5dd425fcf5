import type { Test } from "../../../plan/spec_plan.ts";
import type { TestBody } from "../../parts/test_body.ts";
import { block, type Doc } from "../../print/doc.ts";
import type { Revision } from "./revision.ts";

const SECTIONS = ["arrange", "act", "assert"] as const;

/** A whole test. Its sections have comments only in the styles that use them. */
export function testDoc(
  revision: Revision,
  test: Test,
  body: () => TestBody,
  labelled: boolean,
): Doc {
  const { printer, spec } = revision;
  if (test.todo !== undefined) {
    return printer.line(printer.dialect.todo(printer.string(`${test.title} (${test.todo})`)));
  }
  const printed = body();
  const filled = SECTIONS.filter((name) => printed[name].length > 0);
  const hasLabels = labelled && filled.flatMap((name) => printed[name]).length > 3;
  const statements = filled.flatMap((name, index) => [
    ...hasLabels ? [`// ${name}`] : index > 0 ? [""] : [],
    ...printed[name],
  ]);
  const words = spec.suites.tests.map(({ word }) => word);
  const word = words.includes("test") && !words.includes("it") ? "test" : printer.dialect.api("it");
  const callback = block(`${printed.async ? "async " : ""}() =>`, statements);
  return printer.line(word, "(", printer.string(test.title), ", ", callback, ")");
}

export function describeDoc({ printer }: Revision, title: string, parts: readonly Doc[]): Doc {
  const callback = block("() =>", spaced(parts));
  return printer.line(
    printer.dialect.api("describe"),
    "(",
    printer.string(title),
    ", ",
    callback,
    ")",
  );
}

/** With an empty line between each two. */
export function spaced(parts: readonly Doc[]): Doc[] {
  return parts.flatMap((part, index) => index > 0 ? ["", part] : [part]);
}
