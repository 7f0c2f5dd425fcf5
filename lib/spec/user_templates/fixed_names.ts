import ts from "typescript";
import { TemplateError } from "../../templating/template_errors.ts";
import type { SpecData } from "../spec_data.ts";
import { buildersIn } from "../update/read/find_builders.ts";
import { callsTo, isValueUse, nodesOf, propertyOf } from "../update/read/syntax.ts";
import { declarationOf } from "../update/read/variables.ts";

/** Refuses the output of a template that has dropped or renamed what the printed code calls. */
export function checkFixedNames(file: ts.SourceFile, { subjects }: SpecData, path: string): void {
  const nodes = nodesOf(file);
  const fixed = ["builder", ...subjects.flatMap(({ setup }) => setup?.name ?? [])];
  const undeclared = nodes.filter(isValueUse)
    .find((use) => fixed.includes(use.text) && !declarationOf(use))?.text;
  const lacksDefault = buildersIn(nodes).some(({ setup, literal }) =>
    !propertyOf(literal, "default") && !literal.properties.some(ts.isSpreadAssignment) &&
    callsTo(nodes, /^default$/).some((call) => call.getText().startsWith(`${setup.name.text}(`))
  );
  const missing = undeclared ?? (lacksDefault ? "default()" : undefined);
  if (missing === undefined) return;
  throw new TemplateError(
    `The spec would use ${missing}, which this template does not declare. ` +
      "The names builder, default() and <%= setup.name %> are fixed: put it back.",
    { path },
  );
}
