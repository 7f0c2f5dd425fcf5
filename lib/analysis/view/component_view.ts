import ts from "typescript";
import { dirname, join } from "../../tree/path.ts";
import type { ClassFacts } from "../class_facts.ts";
import { textOf } from "../decorators.ts";
import type { Stage } from "../explore/scenario.ts";
import type { ViewFacts } from "../subject.ts";
import type { Surroundings } from "../subjects/kind.ts";

export interface ComponentView {
  /** Absent when a shallow rendering cannot work. */
  readonly facts?: ViewFacts;
  readonly defers: boolean;
  readonly render?: Stage["render"];
  /** Whether the view or a host binding names a member. */
  mentions(name: string): boolean;
}

/** The view of a component, inline or in its own file. */
export async function componentView(
  { project, readText }: Pick<Surroundings, "project" | "readText">,
  facts: ClassFacts,
): Promise<ComponentView | undefined> {
  if (facts.role !== "component" && facts.role !== "directive") return undefined;
  const { metadata, node } = facts;
  const url = textOf(metadata.get("templateUrl"));
  const text = url === undefined
    ? textOf(metadata.get("template"))
    : readText(join(dirname(node.getSourceFile().fileName), url));
  const words = new Set(`${text} ${metadata.get("host")?.getText()}`.split(/[^\p{L}\d_$]+/u));
  const view = { defers: words.has("defer"), mentions: (name: string) => words.has(name) };
  if (!text?.trim() || !project.runner.dom || metadata.has("animations")) return view;

  // The parser is large, so only a component with a view loads it.
  const { parse } = await import("./survey.ts");
  const { render } = await import("./render_view.ts");
  const parsed = parse(text);
  if (!parsed) return view;
  const flag = metadata.get("standalone")?.kind;
  const byDefault = Number.parseInt(project.packageVersion("@angular/core") ?? "19") >= 19;
  const standalone = flag === undefined ? byDefault : flag === ts.SyntaxKind.TrueKeyword;
  return {
    ...view,
    facts: { pipes: parsed.pipes, common: parsed.common, standalone },
    render: (run, subject) => render(run, subject, facts, parsed.nodes, standalone),
  };
}
