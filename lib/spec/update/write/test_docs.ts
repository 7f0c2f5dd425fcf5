import type { Test } from "../../../plan/spec_plan.ts";
import { printTest, type Style } from "../../parts/test_body.ts";
import { block, type Doc } from "../../print/doc.ts";
import type { Revision } from "./revision.ts";

/** A whole test. Its sections have comments only in the specs that use them. */
export function testDoc(revision: Revision, style: Style, test: Test, labelled = true): Doc {
  const { printer, spec } = revision;
  const { title, todo, async, short, sections } = printTest(style, test);
  if (todo) return todo;
  const statements = sections.flatMap(({ name, lines }, index) => [
    ...labelled && !short ? [`// ${name}`] : index > 0 ? [""] : [],
    ...lines,
  ]);
  const words = spec.suites.tests.map(({ word }) => word);
  const word = words.includes("test") && !words.includes("it") ? "test" : printer.dialect.api("it");
  const callback = block(`${async ? "async " : ""}() =>`, statements);
  return printer.line(word, "(", title, ", ", callback, ")");
}

export function describeDoc({ printer }: Revision, title: string, parts: readonly Doc[]): Doc {
  const callback = block("() =>", spaced(parts));
  const describe = printer.dialect.api("describe");
  return printer.line(describe, "(", printer.string(title), ", ", callback, ")");
}

/** With an empty line between each two. */
export function spaced(parts: readonly Doc[]): Doc[] {
  return parts.flatMap((part, index) => index > 0 ? ["", part] : [part]);
}
