import { exportOf } from "../../plan/make_code.ts";
import { block, call, type Doc, lines, object } from "../print/doc.ts";
import type { Printer } from "../print/printer.ts";
import { pascalCase } from "../print/quoting.ts";

const PIPE_TRANSFORM = exportOf("@angular/core", "PipeTransform");

/** The classes that stand in for pipes when a test renders. Each returns its input. */
export class PipeStubs {
  readonly #names = new Map<string, string>();

  constructor(readonly printer: Printer) {}

  readonly name = (pipe: string): string => {
    const name = this.#names.get(pipe) ?? this.printer.names.claim(`${pascalCase(pipe)}PipeStub`);
    this.#names.set(pipe, name);
    return name;
  };

  declarations(): Doc[] {
    return [...this.#names].map(([pipe, name]) => pipeDeclaration(this.printer, pipe, name));
  }
}

function pipeDeclaration(printer: Printer, pipe: string, name: string): Doc {
  const standalone = printer.lacks.includes("standalone") ? [] : ["standalone: true"];
  const metadata = object([["name: ", printer.string(pipe)], ...standalone]);
  const transform = block("transform(value: unknown): unknown", [printer.line("return value")]);
  return lines([
    call(`@${printer.from("@angular/core", "Pipe")}`, metadata),
    block(`class ${name} implements ${printer.type([PIPE_TRANSFORM])}`, [transform]),
  ]);
}
