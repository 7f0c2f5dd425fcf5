/** The functions that a spec declares for its tests, as an older helper has none. */
import type { SpecFunction } from "../../plan/code.ts";
import { exportOf } from "../../plan/make_code.ts";
import { arrow, block, call, type Doc } from "./doc.ts";
import type { Printer } from "./printer.ts";

export function specFunction(printer: Printer, name: SpecFunction): string {
  return printer.declare(name, (own) => DECLARATIONS[name](printer, own));
}

const DEBUG_ELEMENT = exportOf("@angular/core", "DebugElement");

const DECLARATIONS: Readonly<Record<SpecFunction, (printer: Printer, name: string) => Doc>> = {
  find(printer, name): Doc {
    const fixture = printer.type([exportOf("@angular/core/testing", "ComponentFixture")]);
    const parameters = [
      `view: ${fixture}<unknown>`,
      "css: string",
      `text = ${printer.string("")}`,
      "nth = 0",
    ];
    const by = printer.from("@angular/platform-browser", "By");
    const hasText = arrow(["{ nativeElement }"], "nativeElement.textContent.includes(text)");
    return block([call(`function ${name}`, ...parameters), `: ${printer.type([DEBUG_ELEMENT])}`], [
      printer.line(`const all = view.debugElement.queryAll(${by}.css(css))`),
      printer.line("const found = ", call("all.filter", hasText), "[nth]"),
      block("if (!found)", [printer.line("throw new Error(`The view has no ${css} ${text}`)")]),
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
  blanksIn(printer, name): Doc {
    const empty = printer.string("");
    const inner = `${name}(Reflect.get(data, key), \`\${path}/\${key}\`)`;
    return block(`function ${name}(data: unknown, path = ${empty}): string[]`, [
      block(
        "if (!(data instanceof Object) || (data.constructor !== Object && !Array.isArray(data)))",
        [printer.line(`return data === ${empty} || data === undefined ? [path] : []`)],
      ),
      printer.line(`const parts = Object.keys(data).map((key) => ${inner})`),
      printer.line(
        "return parts.length > 0 ? parts.reduce((all, part) => all.concat(part)) : [path]",
      ),
    ]);
  },
};
