import ts from "typescript";
import { dirname, join } from "../../tree/path.ts";
import type { ClassFacts } from "../class_facts.ts";
import { textOf } from "../decorators.ts";
import { elementNeeds } from "../element_injection.ts";
import type { Stage } from "../explore/scenario.ts";
import { shownMarkup } from "../models/language/browser.ts";
import type { ViewFacts } from "../page_facts.ts";
import type { Surroundings } from "../subjects/kind.ts";

export interface ComponentView {
  /** Ways to render it, the most real first. There are none where tests have no page. */
  readonly ways: readonly ViewFacts[];
  /** Why none of them can work. */
  readonly obstacle?: string;
  readonly defers: boolean;
  readonly viewing?: Stage["viewing"];
  /** Whether the view or a host binding names a member. */
  mentions(name: string): boolean;
}

/** The view of a component, inline or in its own file, or the host of a directive. */
export async function componentView(
  { project, readText, naming }: Pick<Surroundings, "project" | "readText" | "naming">,
  facts: ClassFacts,
): Promise<ComponentView | undefined> {
  if (facts.role !== "component" && facts.role !== "directive") return undefined;
  const { metadata, node, chain } = facts;
  const url = textOf(metadata.get("templateUrl"));
  const text = url === undefined
    ? textOf(metadata.get("template"))
    : readText(join(dirname(node.getSourceFile().fileName), url));
  const words = new Set(`${text} ${metadata.get("host")?.getText()}`.split(/[^\p{L}\d_$]+/u));
  const view = {
    ways: [],
    defers: words.has("defer"),
    mentions: (name: string) => words.has(name),
  };
  // Only a view can give an element its attributes, so such a component gets a host too.
  const attributes = elementNeeds(naming.checker, facts)?.attributes ?? [];
  const isHosted = facts.role === "directive" || attributes.length > 0;
  const own = textOf(metadata.get("selector"));
  const selector = isHosted ? own : undefined;
  if (!(selector ?? text)?.trim() || !project.runner.dom) return view;

  // The parser is large, so only a class with a view loads it.
  const { survey } = await import("./survey.ts");
  const { hostFor } = await import("./host_element.ts");
  const { hostNode: hostNodeOf } = await import("./host_bindings.ts");
  const { ViewRendering } = await import("./rendering.ts");
  const angular = Number.parseInt(project.packageVersion("@angular/core") ?? "22");
  const { nodes, ways, obstacle } = survey(text ?? "", angular, project.runner.name === "jasmine");
  const isStructural = chain.some((each) =>
    /(inject(<.*>)?\(\s*|\w: )TemplateRef\b[^;=]*[,)]/.test(each.getText())
  );
  const host = selector === undefined ? undefined : hostFor(selector, isStructural, attributes);
  if (selector !== undefined && !host) return view;
  const hostNode = hostNodeOf(naming.checker, facts);
  const flag = metadata.get("standalone")?.kind;
  const standalone = flag === undefined ? angular >= 19 : flag === ts.SyntaxKind.TrueKeyword;
  const animates = metadata.has("animations") || ways[0].animates ||
    /[[(]@/.test(hostNode?.sourceSpan.toString() ?? "");
  const lacksAnimations = animates && project.packageVersion("@angular/animations") === undefined;
  return {
    ...view,
    ways: ways.map((way) => ({ ...way, animates, standalone, host, selector: own })),
    obstacle: obstacle ?? (lacksAnimations ? "its animations need @angular/animations" : undefined),
    viewing(run, view): InstanceType<typeof ViewRendering> {
      shownMarkup(run).text = `${text ?? ""} ${selector ?? ""}`;
      return new ViewRendering(run, { facts, nodes, hostNode, view });
    },
  };
}
