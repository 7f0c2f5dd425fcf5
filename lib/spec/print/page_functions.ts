/** The functions by which tests meet a view. A spec declares them, as an older helper has none. */
import type { PageFunction } from "../../plan/code.ts";
import { exportOf } from "../../plan/make_code.ts";
import { arrow, block, call, chain, type Doc } from "./doc.ts";
import type { Printer } from "./printer.ts";

export function pageFunction(printer: Printer, name: PageFunction): string {
  return printer.declare(name, (own) => DECLARATIONS[name](printer, own));
}

const DEBUG_ELEMENT = exportOf("@angular/core", "DebugElement");

const DECLARATIONS: Readonly<Record<PageFunction, (printer: Printer, name: string) => Doc>> = {
  find(printer, name): Doc {
    const fixture = printer.type([exportOf("@angular/core/testing", "ComponentFixture")]);
    const parameters = [
      `fixture: ${fixture}<unknown>`,
      "selector: string",
      `text = ${printer.string("")}`,
      "index = 0",
    ];
    const matches = chain("fixture.debugElement", [
      call(".queryAll", `${printer.from("@angular/platform-browser", "By")}.css(selector)`),
      call(".filter", arrow(["{ nativeElement }"], "nativeElement.textContent.includes(text)")),
    ]);
    return block([call(`function ${name}`, ...parameters), `: ${printer.type([DEBUG_ELEMENT])}`], [
      printer.line("const found = ", matches, "[index]"),
      block("if (!found)", [
        printer.line("throw new Error(`The view has no ${selector} ${text}`)"),
      ]),
      printer.line("return found"),
    ]);
  },
  enter: (printer, name) =>
    block(
      `function ${name}({ nativeElement }: ${printer.type([DEBUG_ELEMENT])}, value: string): void`,
      [
        printer.line("nativeElement.value = value"),
        printer.line(`nativeElement.dispatchEvent(new Event(${printer.string("input")}))`),
      ],
    ),
};
