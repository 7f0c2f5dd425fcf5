/** What a spec declares so that it can render a view without the view's own imports. */
import type { Exported } from "../../analysis/page_facts.ts";
import { exportOf } from "../../plan/make_code.ts";
import type { Rendering } from "../../plan/spec_plan.ts";
import { block, call, type Doc, lines, object } from "../print/doc.ts";
import type { Printer } from "../print/printer.ts";
import { pascalCase } from "../print/quoting.ts";

const CORE = "@angular/core";

/** A pipe that returns its input, or that `emits` it. */
export function pipeStub(printer: Printer, pipe: string, emits = false): string {
  return printer.declare(`${pascalCase(pipe)}PipeStub`, (name) => {
    const result = emits ? `${printer.from("rxjs", "of")}(value)` : "value";
    const transform = block("transform(value: unknown): unknown", [
      printer.line(`return ${result}`),
    ]);
    return lines([
      decorator(printer, "Pipe", [["name: ", printer.string(pipe)]]),
      block(`class ${name} implements ${printer.type([exportOf(CORE, "PipeTransform")])}`, [
        transform,
      ]),
    ]);
  }, emits ? "emits" : "");
}

/** The classes that stand in for a view's pipes and directives. */
export function standIns(
  printer: Printer,
  { pipes, awaited, structural, exported, blanksImages }: Rendering,
): string[] {
  return [
    ...pipes.map((pipe) => pipeStub(printer, pipe, awaited.includes(pipe))),
    ...structural.length > 0 ? [contentShower(printer, structural)] : [],
    ...exported.map((each) => exporter(printer, each)),
    ...blanksImages ? [imageBlanker(printer)] : [],
  ];
}

/** The component that holds a directive. Each test gives it a view, and with that its import. */
export function hostComponent(printer: Printer, directive: string, standalone: boolean): string {
  return printer.declare(
    `${directive.replace(/(?<=.)Directive$/, "")}HostComponent`,
    (name) =>
      lines([
        decorator(printer, "Component", [
          ["template: ", printer.string("")],
        ], standalone),
        block(`class ${name}`, []),
      ]),
    directive,
  );
}

/** A structural directive that always shows its content. */
function contentShower(printer: Printer, attributes: readonly string[]): string {
  const selector = attributes.map((attribute) => `[${attribute}]`).join(", ");
  const [container, template] = ["ViewContainerRef", "TemplateRef"].map((each) =>
    printer.from(CORE, each)
  );
  const inject = (token: string): string => `${printer.from(CORE, "inject")}(${token})`;
  const constructor = printer.lacks.includes("inject")
    ? block(`constructor(container: ${container}, template: ${template}<unknown>)`, [
      printer.line("container.createEmbeddedView(template)"),
    ])
    : block("constructor()", [
      printer.line(`${inject(container)}.createEmbeddedView(${inject(template)})`),
    ]);
  return directiveStub(printer, { name: "showContent", selector, members: [constructor] });
}

/** A directive for a reference such as `#menu="matMenu"`. */
function exporter(printer: Printer, { name, selectors, methods }: Exported): string {
  const members = methods.map((method) =>
    block(`${method}(): boolean`, [printer.line("return false")])
  );
  return directiveStub(
    printer,
    { name, selector: selectors.join(", "), members, exportAs: name },
    methods.join(),
  );
}

/** A directive that takes an image's address before the browser asks for it. */
function imageBlanker(printer: Printer): string {
  const type = printer.from(CORE, "ElementRef");
  const removal = (
    element: string,
  ): Doc[] => [printer.line(`${element}.nativeElement.removeAttribute(${printer.string("src")})`)];
  const constructor = printer.lacks.includes("inject")
    ? block(`constructor(element: ${type})`, removal("element"))
    : block("constructor()", removal(`${printer.from(CORE, "inject")}(${type})`));
  const members = [printer.line(`@${printer.from(CORE, "Input")}() src?: string`), "", constructor];
  return directiveStub(printer, { name: "unloadedImage", selector: "img", members });
}

/** The selector is another's, so it stands in a constant, which no rule on a project's own checks. */
function directiveStub(
  printer: Printer,
  { name, selector, members, exportAs }: {
    name: string;
    selector: string;
    members: readonly Doc[];
    exportAs?: string;
  },
  variant = "",
): string {
  return printer.declare(`${pascalCase(name)}StubDirective`, (declared) => {
    const constant = printer.names.claim(
      `${pascalCase(name).replace(/^./, (first) => first.toLowerCase())}Selector`,
    );
    return lines([
      printer.line(`const ${constant} = ${printer.string(selector)}`),
      "",
      decorator(printer, "Directive", [
        `selector: ${constant}`,
        ...exportAs ? [["exportAs: ", printer.string(exportAs)]] : [],
      ]),
      block(`class ${declared}`, members),
    ]);
  }, `${selector} ${variant}`);
}

function decorator(printer: Printer, name: string, entries: Doc[], standalone = true): Doc {
  const isDefault = standalone !== printer.lacks.includes("standaloneByDefault");
  const flag = isDefault || printer.lacks.includes("standalone")
    ? []
    : [`standalone: ${standalone}`];
  return call(`@${printer.from(CORE, name)}`, object([...entries, ...flag]));
}
