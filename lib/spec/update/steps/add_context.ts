import ts from "typescript";
import { isInContext, type Site } from "../read/sites.ts";
import type { SubjectInSpec } from "../read/subject_in_spec.ts";
import { callsTo, callTo, functionAround, nodesOf, stringOf } from "../read/syntax.ts";
import type { Revision } from "../write/revision.ts";

/** Whether a site builds or calls the subject where its `inject()` would throw. */
export function lacksContext(subject: SubjectInSpec, site: Site): boolean {
  const { spec, plan } = subject;
  if (site.kind !== "new" && site.kind !== "call") return false;
  if (!plan.build.injects || isInContext(site.node)) return false;
  if (site.node.expression.kind === ts.SyntaxKind.SuperKeyword) return false;
  if (subject.isInOurSetup(site.node) && subject.injectedAt(site).length > 0) return true;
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
  return subject.source.needsContext && !fakesInject && !isExcused;
}

/** Wraps each such site in `TestBed.runInInjectionContext`. */
export function addContext(subject: SubjectInSpec, revision: Revision): void {
  const { suites } = subject.spec;
  for (const { node } of subject.sites.filter((site) => lacksContext(subject, site))) {
    const isInTest = suites.reaching(node).length > 0 && functionAround(node) !== undefined &&
      !suites.describes.some(({ body }) => body?.parent === functionAround(node));
    if (!isInTest && !subject.builderAround(node) || nodesOf(node).some(ts.isAwaitExpression)) {
      throw subject.refusal(
        node,
        `${subject.name} needs an injection context, which cannot be opened here`,
        "move this into beforeEach, inside TestBed.runInInjectionContext(() => …)",
      );
    }
    revision.edits.insert(node.getStart(), `${revision.printer.contextRunner()}(() => `);
    revision.edits.insert(node.end, ")");
    revision.reasons.push(`${subject.name} needs an injection context`);
  }
}
