import ts from "typescript";
import { array, call, object } from "../../print/doc.ts";
import { givenAt } from "../read/held_doubles.ts";
import { movedArguments } from "../read/match_arguments.ts";
import { modulesOf, surroundingsOf } from "../read/sites.ts";
import type { SubjectInSpec } from "../read/subject_in_spec.ts";
import { callsTo, callTo, functionAround, squeezed, statementOf } from "../read/syntax.ts";
import { resolved } from "../read/variables.ts";
import type { Revision } from "../write/revision.ts";
import { isWrongOnPurpose } from "./fix_arguments.ts";

/**
 * Provides what the spec passed for a parameter that has become a call of `inject()`. The old tests
 * arrange and check that very double, so a new one would not do.
 */
export function moveArguments(subject: SubjectInSpec, revision: Revision): void {
  const { spec } = subject;
  for (const site of subject.sites) {
    if (site.kind !== "new" || isWrongOnPurpose(site.node)) continue;
    const { node } = site;
    const moved = [...movedArguments(subject, node.arguments ?? [])]
      .filter(([, arg]) => !callTo(resolved(arg), /^(inject|get)$/));
    const isDone = moved.every(([double, arg]) =>
      squeezed(givenAt(subject, site, double)?.getText() ?? "") === squeezed(arg.getText())
    );
    if (isDone) continue;
    const names = moved.map(([{ name }]) => name).join(", ");
    const statement = statementOf(node);
    const around = surroundingsOf(spec, node);
    const isInUse = [...around].some((each) =>
      /^TestBed\.(inject|get|createComponent)$/.test(
        ts.isCallExpression(each) ? each.expression.getText() : "",
      )
    );
    if (
      isInUse || functionAround(statement) !== functionAround(node) || !ts.isNewExpression(node)
    ) {
      const task = `provide ${names} to TestBed, and no longer pass it`;
      throw subject.refusal(node, `${subject.name} now injects ${names}`, task);
    }
    const { printer, edits } = revision;
    const testBed = printer.from("@angular/core/testing", "TestBed");
    const providers = moved.map(([{ token }, arg]) =>
      object([["provide: ", printer.code(token!, revision.scope())], ["useValue: ", arg.getText()]])
    );
    const builder = subject.builderAround(node);
    const isRepeated = builder
      ? spec.suites.tests.some((test) => callsTo(spec.suites.reach(test), /^build$/).length > 1)
      : ![...spec.suites.hooks, ...spec.suites.tests].some(({ body }) => body === statement.parent);
    const isBuiltBefore = !builder && modulesOf(spec, node).length > 0 &&
      subject.sites.some((other) => other.node.pos < node.pos && around.has(other.node));
    edits.before(statement, [
      ...isRepeated || isBuiltBefore ? [printer.line(`${testBed}.resetTestingModule()`)] : [],
      printer.line(
        call(`${testBed}.configureTestingModule`, object([["providers: ", array(providers)]])),
      ),
    ]);
    revision.reasons.push(`${subject.name} now injects ${names}`);
    return;
  }
}
