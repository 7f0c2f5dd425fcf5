import type { Double, SubjectPlan } from "../../plan/spec_plan.ts";
import { Cast } from "../parts/cast.ts";
import { block } from "../print/doc.ts";
import type { Printer } from "../print/printer.ts";
import { Setup } from "../styles/builder.ts";
import type { ClassTemplateData } from "./template_variables.ts";

type SetupVariables = Pick<ClassTemplateData, "declaration" | "builderExports" | "setupMethods">;

/** A cast in which every dependency has a variable, as a `setup()` without an injector needs. */
export function castOfSetup(printer: Printer, plan: SubjectPlan): Cast {
  const doubles = plan.doubles.map((double): Double =>
    double.creation.kind === "injected"
      ? { ...double, creation: { kind: "spy", class: double.token } }
      : double
  );
  return new Cast(printer, { ...plan, doubles });
}

/** The parts of a `setup()`, indented for where the template of SCuri 1.x has them. */
export function setupVariables(cast: Cast): SetupVariables {
  const { printer } = cast;
  const setup = new Setup(cast, "setup", String);
  const methods = setup.withMethods()
    .map(({ signature, body }) => printer.text([[block(signature, body), ","]]));
  return {
    declaration: printer.text(setup.declarations(), 1),
    builderExports: printer.text(setup.exposed().map((entry) => [entry, ","]), 2),
    setupMethods: methods.map((method, index) => (joiner = "\n") =>
      (index === 0 ? "" : joiner) + method.split("\n").join(joiner)
    ),
  };
}
