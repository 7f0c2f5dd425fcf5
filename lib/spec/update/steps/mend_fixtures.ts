import ts from "typescript";
import type { Reference } from "../../../analysis/reference.ts";
import { pipeStub } from "../../parts/stand_ins.ts";
import { entriesOf, metadataOf, modulesOf } from "../read/sites.ts";
import type { SubjectInSpec } from "../read/subject_in_spec.ts";
import { callsTo, functionAround, nodesOf, propertyOf, stringOf, valueAt } from "../read/syntax.ts";
import { declarationOf } from "../read/variables.ts";
import type { Revision } from "../write/revision.ts";
import { spaced } from "../write/test_docs.ts";

/** Keeps the fixtures of our own `setup()` shallow, as the component's metadata and template grow. */
export function mendFixtures(subject: SubjectInSpec, revision: Revision): void {
  const { spec, plan: { build, outline } } = subject;
  for (const { kind, node } of subject.sites) {
    if (kind !== "fixture" || !subject.isInOurSetup(node)) continue;
    const [override] = callsTo(nodesOf(functionAround(node)!), /^overrideComponent$/)
      .filter((each) => spec.names(each.arguments[0], outline.reference));
    const set = valueAt(override?.arguments[1], "set");
    const isBlank = stringOf(valueAt(set, "template")) === "";
    // A person may want the real `imports`; the others would put a real one before a double.
    const keys = build.emptied.filter((key) =>
      !propertyOf(set, key) && (key !== "imports" || isBlank)
    );
    if (set && ts.isObjectLiteralExpression(set) && keys.length > 0) {
      revision.edits.addItems(set, keys.map((key) => `${key}: []`));
      revision.reasons.push(`the component's own ${keys.join(" and ")} are not replaced`);
    } else if (!isBlank) {
      const module = modulesOf(spec, node).find((each) =>
        entriesOf(each, "declarations").length > 0
      );
      addTemplateImports(
        subject,
        revision,
        valueAt(set, "imports") ?? valueAt(module && metadataOf(module), "imports"),
      );
    }
    if (revision.reasons.length > 0) return;
  }
}

function addTemplateImports(
  { spec, plan }: SubjectInSpec,
  revision: Revision,
  list?: ts.Node,
): void {
  const rendering = plan.tests.find((test) => test.rendering)?.rendering;
  if (!rendering || !list || !ts.isArrayLiteralExpression(list)) return;
  const stubbed = list.elements.map((element) => {
    const [pipe] = callsTo(nodesOf(declarationOf(element) ?? element), /^Pipe$/);
    return stringOf(valueAt(pipe?.arguments[0], "name"));
  });
  // Anything else that a person has listed may be the very pipe.
  const isOurList = list.elements.every((element, index) =>
    stubbed[index] !== undefined ||
    (spec.origins.of(element)?.library?.specifier === "@angular/common" &&
      !element.getText().endsWith("Module"))
  );
  const isNeeded = ({ name }: Reference): boolean =>
    /^Ng(If|For(Of)?)$/.test(name) ||
    (name.endsWith("Pipe") && !stubbed.some((pipe) => pipe !== undefined && isClassOf(pipe, name)));
  // A rendering does without any other directive, and a stand-in does for a pipe.
  const imports = rendering.imports.filter((code) =>
    code.kind === "import" && isNeeded(code.reference) &&
    !list.elements.some((each) => spec.names(each, code.reference))
  );
  const pipes = rendering.pipes.filter((pipe) => !stubbed.includes(pipe));
  if (!isOurList || imports.length + pipes.length === 0) return;
  const { printer, edits } = revision;
  edits.addItems(list, [
    ...imports.map((code) => printer.code(code, revision.scope())),
    ...pipes.map((pipe) => pipeStub(printer, pipe)),
  ]);
  if (pipes.length > 0) edits.append(spec.file, spaced(printer.declarations()));
  revision.reasons.push("the template uses a pipe or a directive that render() lacks");
}

/** Whether a class of `@angular/common` is the pipe of this name. */
function isClassOf(pipe: string, name: string): boolean {
  return name.toLowerCase() === `${pipe === "number" ? "decimal" : pipe}pipe`.toLowerCase();
}
