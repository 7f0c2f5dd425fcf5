import { deepStrictEqual, strictEqual } from "node:assert";
import fc from "fast-check";
import type { Code } from "../../../lib/plan/code.ts";
import { Printer, type PrinterOptions } from "../../../lib/spec/print/printer.ts";
import {
  call,
  double,
  imported,
  literal,
  local,
  member,
  reference,
  run,
  SUBJECT,
  TARGET,
} from "../sample_plans.ts";

function start(options: Partial<PrinterOptions> = {}) {
  const printer = new Printer({ ...TARGET, importExtensions: false, ...options });
  const scope = printer.scope({ subject: () => "service", double: (name) => `mocks.${name}` });
  const print = (code: Code) => printer.text([printer.code(code, scope)]);
  return { printer, scope, print };
}

Deno.test("any key and any string evaluate to themselves", () => {
  const unit = fc.oneof(
    fc.constantFrom("'", '"', "\\", "\n", "\r", "\0", "\u2028", "\ud800", "${", "%>", "__proto__"),
    fc.string({ unit: "binary", maxLength: 1 }),
  );
  const text = fc.string({ unit, maxLength: 6 });
  fc.assert(
    fc.property(text, text, (key, value) => {
      const printed = start().print({ kind: "object", entries: [[key, literal(value)]] });
      const saved = new TextDecoder().decode(new TextEncoder().encode(printed));
      deepStrictEqual(Object.entries(new Function(`return ${saved}`)()), [[key, value]]);
    }),
    { seed: 1, numRuns: 300 },
  );
});

Deno.test("code gets the parentheses and brackets that it needs", () => {
  const cases: [Code, string][] = [
    [member({ kind: "await", value: local("p") }, "id"), "(await p).id"],
    [call(member(literal(-1), "toFixed")), "(-1).toFixed()"],
    [{ kind: "new", callee: member(call(local("f")), "A"), args: [] }, "new (f().A)()"],
    [{ kind: "arrow", parameters: [], body: { kind: "object", entries: [] } }, "() => ({})"],
    [{ kind: "member", target: SUBJECT, name: "secret", hidden: true }, "service['secret']"],
    [member(double("http"), "a-b"), "mocks.http['a-b']"],
    [
      { kind: "object", entries: [["id", local("id")], ["null", literal(null)]] },
      "{ id, null: null }",
    ],
    [{ kind: "array", items: [literal(-0), literal(2n)] }, "[-0, 2n]"],
  ];
  for (const [code, expected] of cases) strictEqual(start().print(code), expected);
});

Deno.test("without semicolons, a statement cannot continue the one before", () => {
  const { printer, scope } = start({ style: { ...TARGET.style, semicolons: false } });
  const statement = run(call(member({ kind: "await", value: local("p") }, "go")));
  strictEqual(printer.text(printer.statements([statement], scope)), ";(await p).go()");
});

Deno.test("imports are sorted, merged, renamed apart and given extensions", () => {
  const { printer, print } = start({ importExtensions: true, taken: ["Request"] });
  printer.type([reference("Item"), reference("Request", "express"), reference("Cart")]);
  print(imported("Cart"));
  print(imported("Cart", "/src/old/cart.mts"));
  print(imported("Shop", "/src/app/shop.ts", "default"));
  print(imported("fs", "node:fs", "*"));
  deepStrictEqual(printer.importText().split("\n"), [
    "import type { Request as Request2 } from 'express';",
    "import * as fs from 'node:fs';",
    "import { Cart as Cart2 } from '../old/cart.mjs';",
    "import Shop, { Cart, type Item } from './shop.js';",
  ]);
});

Deno.test("an import that a spec has is reused, unless it is a type and a value is needed", () => {
  const { printer, print } = start({
    existing: [
      { reference: reference("Basket", "/src/app/shop.ts", "Cart"), typeOnly: false },
      { reference: reference("Item"), typeOnly: true },
    ],
  });
  deepStrictEqual([print(imported("Cart")), print(imported("Item"))], ["Basket", "Item2"]);
  strictEqual(printer.importText(), "import { Item as Item2 } from './shop';");
});
