import { block, call, type Doc, lines, object } from "./layout.ts";
import type { Printer } from "./printer.ts";

const PIPE_TRANSFORM = {
  name: "PipeTransform",
  exported: "PipeTransform",
  module: { specifier: "@angular/core" },
};

/** A class that stands in for a pipe, and returns its input. */
export function pipeDeclaration(printer: Printer, pipe: string, name: string): Doc {
  const standalone = printer.lacks.includes("standalone") ? [] : ["standalone: true"];
  const metadata = object([["name: ", printer.string(pipe)], ...standalone]);
  const transform = block("transform(value: unknown): unknown", [printer.line("return value")]);
  return lines([
    call(`@${printer.from("@angular/core", "Pipe")}`, metadata),
    block(`class ${name} implements ${printer.type([PIPE_TRANSFORM])}`, [transform]),
  ]);
}
