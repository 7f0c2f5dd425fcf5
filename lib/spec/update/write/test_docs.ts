import { grouped } from "../../../grouped.ts";
import type { Test } from "../../../plan/spec_plan.ts";
import { innerTitle } from "../../../plan/titles.ts";
import { printTest, type Style } from "../../parts/test_body.ts";
import { block, type Doc } from "../../print/doc.ts";
import type { Revision } from "./revision.ts";

/** A whole test, for the `describe` of its member. Its sections have comments if the spec's do. */
export function testDoc(
  revision: Revision,
  style: Style,
  test: Test,
  labelled = /\/\/ *assert\b/i.test(revision.spec.text),
): Doc {
  const { printer, spec } = revision;
  const { title, todo, async, short, sections } = printTest(style, {
    ...test,
    title: innerTitle(test),
  });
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

/** The docs of these tests, with those of each member in its `describe`. */
export function byMember(revision: Revision, tests: readonly Test[], docs: readonly Doc[]): Doc[] {
  return grouped([...docs.entries()], ([at]) => tests[at].group).flatMap(([group, entries]) => {
    const own = entries.map(([, doc]) => doc);
    return group === undefined ? own : [describeDoc(revision, group, own)];
  });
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
