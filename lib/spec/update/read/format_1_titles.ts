import type { Test } from "../../../plan/spec_plan.ts";

/** What a planned test does, as a title of format 1 says it: "when save is called". */
export function actInWords({ occasion, member, title }: Test): string {
  if (!occasion) return title;
  if (occasion.act === "it renders") return "should render";
  return `when ${occasion.act === "it is set" ? `${member} is set` : occasion.act}`;
}

/** The start of its title in format 1, as far as that says which path it takes. */
export function pathInWords(test: Test): string {
  if (test.rendering) return "should render";
  const failure = /should (reject|throw|fail)\b/.exec(test.title)?.[1] ?? "";
  return `${[actInWords(test), ...test.occasion?.conditions ?? []].join(" and ")} ${failure}`;
}
