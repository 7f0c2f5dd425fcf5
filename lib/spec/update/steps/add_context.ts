import ts from "typescript";
import { isInContext, type Site } from "../read/sites.ts";
import type { SubjectView } from "../read/subject_view.ts";
import { callsTo, callTo, functionAround, nodesOf, stringOf } from "../read/syntax.ts";
import type { Revision } from "../write/revision.ts";

/** Whether a site builds or calls the subject where its `inject()` would throw. */
export function lacksContext(view: SubjectView, site: Site): boolean {
  const { spec, plan } = view;
  if (site.kind !== "new" && site.kind !== "call") return false;
  if (plan.build.kind === "new" || plan.build.kind === "call" || isInContext(site.node)) {
    return false;
  }
  if (site.node.expression.kind === ts.SyntaxKind.SuperKeyword) return false;
  if (view.isInOurSetup(site.node) && view.injectedAt(site).length > 0) return true;
  const fakesInject = callsTo(spec.nodes, /^(mock|doMock|spyOn)$/)
    .some((call) =>
      call.arguments.some((arg) => /^(@angular\/core|inject)$/.test(stringOf(arg) ?? ""))
    );
  // A test may expect the very failure, and the callback of `inject([…], …)` may never be run.
  const isExcused = ts.findAncestor(
    site.node,
    (outer) =>
      callTo(outer, /^(toThrow\w*|inject)$/) !== undefined && !/\.not\./.test(outer.getText()),
  );
  return view.source.needsContext && !fakesInject && !isExcused;
}

/** Wraps each such site in `TestBed.runInInjectionContext`. */
export function addContext(view: SubjectView, revision: Revision): void {
  const { suites } = view.spec;
  for (const { node } of view.sites.filter((site) => lacksContext(view, site))) {
    const isInTest = suites.reaching(node).length > 0 && functionAround(node) !== undefined &&
      !suites.describes.some(({ body }) => body?.parent === functionAround(node));
    if (!isInTest && !view.builderAround(node) || nodesOf(node).some(ts.isAwaitExpression)) {
      throw view.refusal(
        node,
        `${view.name} needs an injection context, which cannot be opened here`,
        "move this into beforeEach, inside TestBed.runInInjectionContext(() => …)",
      );
    }
    revision.edits.insert(node.getStart(), `${revision.printer.contextRunner()}(() => `);
    revision.edits.insert(node.end, ")");
    revision.reasons.push(`${view.name} needs an injection context`);
  }
}
