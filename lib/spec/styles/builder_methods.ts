import type { Making } from "../../analysis/subject.ts";
import { mentions } from "../../plan/mentions.ts";
import type { Rendering, Test } from "../../plan/spec_plan.ts";
import { injectedStatements } from "../parts/arrangements.ts";
import { awaitsConstruction, construct, type Constructed } from "../parts/construction.ts";
import type { SubjectWriter } from "../parts/subject_writer.ts";
import { blankView, configure, override, providerEntries } from "../parts/testing_module.ts";
import { array, block, type Doc } from "../print/doc.ts";
import type { Scope } from "../print/spec_scope.ts";

const INPUTS_TYPE = "Record<string, unknown>";

/** A method of the builder. */
export interface Method {
  readonly name: string;
  readonly signature: string;
  readonly body: readonly Doc[];
}

export function methodDoc({ signature, body }: Method): Doc {
  return block(signature, body);
}

export function renderIsAsync({ plan }: SubjectWriter, test: Test): boolean {
  return plan.build.compiles || mentions(test.prepare).awaits;
}

/** `build()`, which makes the subject. */
export function buildMethod(writer: SubjectWriter): Method {
  const { printer, plan } = writer;
  const { by, injects } = plan.build;
  const scope = writer.scope.inner();
  const takesInputs = plan.tests.some((test) => !test.rendering && test.inputs.length > 0);
  const inputs = takesInputs ? scope.names.claim("inputs") : undefined;
  const parameter = inputs ? `${inputs}: ${INPUTS_TYPE} = {}` : "";
  // What `new` is given needs no provider.
  const doubles = plan.doubles.filter((d) => by !== "new" || d.dependency.position === undefined);
  const module = injects ? configure(printer, providerEntries(writer, by, doubles)) : [];
  const view = by === "fixture" ? blankView(writer) : [];
  const { lines, instance } = made(writer, scope, by, inputs);
  return {
    name: "build",
    signature: `${awaitsConstruction(plan) ? "async " : ""}build(${parameter})`,
    body: [...module, ...view, ...lines, printer.line("return ", instance)],
  };
}

/** The method that renders the real view for one test. `pipes` are the stand-in classes. */
export function renderMethod(
  writer: SubjectWriter,
  name: string,
  test: Test & { readonly rendering: Rendering },
  pipes: readonly string[],
): Method {
  const { printer, plan } = writer;
  const { standalone } = test.rendering;
  const scope = writer.scope.inner();
  const inputs = test.inputs.length > 0 ? scope.names.claim("inputs") : undefined;
  const prepare = test.prepare.length > 0 ? scope.names.claim("prepare") : undefined;
  const waits = mentions(test.prepare).awaits;
  const parameters = inputs ? [`${inputs}: ${INPUTS_TYPE}`] : [];
  if (prepare) {
    const result = waits ? "Promise<void>" : "void";
    parameters.push(`${prepare}: (component: ${writer.subjectType()}) => ${result}`);
  }

  // Before there were standalone classes, the testing module had `CommonModule` and declared the rest.
  const declares = printer.lacks.includes("standalone") && !standalone;
  const imports = (): Doc =>
    array([...test.rendering.imports.map((code) => printer.code(code, scope)), ...pipes]);
  const shallow = [
    ...declares ? [] : [printer.entry("imports", imports())],
    printer.entry("schemas", array([printer.from("@angular/core", "NO_ERRORS_SCHEMA")])),
  ];
  const emptied = plan.build.emptied.filter((key) => key !== "imports")
    .map((key) => printer.entry(key, "[]"));
  const declarations = array([writer.subject(), ...declares ? pipes : []]);
  const declared = [printer.entry("declarations", declarations), ...shallow];
  const module = configure(printer, providerEntries(writer, "fixture"), standalone ? [] : declared);
  const { lines, instance, fixture } = made(writer, scope, "fixture", inputs);
  return {
    name,
    signature: `${renderIsAsync(writer, test) ? "async " : ""}${name}(${parameters.join(", ")})`,
    body: [
      ...module,
      ...override(writer, standalone ? [...shallow, ...emptied] : emptied),
      ...lines,
      ...prepare ? [printer.line(waits ? "await " : "", prepare, "(", instance, ")")] : [],
      printer.line(`${fixture}.detectChanges()`),
      printer.line(`return ${fixture}.nativeElement as HTMLElement`),
    ],
  };
}

function made(writer: SubjectWriter, scope: Scope, by: Making["by"], more?: string): Constructed {
  const { printer, plan: { build, doubles } } = writer;
  const defaults = doubles.filter(({ creation }) => creation.kind === "injected")
    .flatMap(({ defaults }) => defaults.flatMap(injectedStatements));
  const ready = build.injects || by === "fixture" ? printer.statements(defaults, scope) : [];
  return construct(writer, scope, { by, ready, inputs: build.inputs, moreInputs: more });
}
