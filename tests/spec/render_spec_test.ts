import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { format } from "prettier";
import type { SubjectPlan } from "../../lib/plan/spec_plan.ts";
import type { SpecTarget } from "../../lib/spec/print/printer.ts";
import { renderSpec } from "../../lib/spec/render_spec.ts";
import {
  call,
  CHECKOUT,
  constructs,
  imported,
  literal,
  SHOP,
  spy,
  SUBJECT,
  subject,
  TARGET,
  test,
} from "./sample_plans.ts";

function render(subjects: SubjectPlan[], target: Partial<SpecTarget> = {}) {
  const plan = { sourcePath: "/src/app/shop.ts", importExtensions: false, subjects };
  return renderSpec(plan, { ...TARGET, ...target });
}

function holds(text: string, ...parts: string[]) {
  for (const part of parts) ok(text.includes(part), `${part}\nis not in\n${text}`);
}

Deno.test("a component gets tests and a builder around a fixture", () => {
  const { text, usesHelper } = render([CHECKOUT]);
  strictEqual(usesHelper, true);
  holds(
    text,
    "    const { build } = setup().default();\n\n    expect(build()).toBeInstanceOf(Checkout);\n",
    `  it('pays', async () => {
    const payment: Payment = { kind: 'card' };
    const { build, cart } = setup().default();
    const checkout = build();

    await checkout.pay(payment);

    expect(cart.submit).toHaveBeenCalledWith(payment);
  });`,
    "const cart = autoSpy(Cart, { total: signal(1) });\n  cart.submit.mockResolvedValue(true);",
    "TestBed.overrideComponent(Checkout, { set: { imports: [], template: '' } });",
    "fixture.componentRef.setInput('title', 'title');",
  );
});

Deno.test("a plain function needs no setup, and imports a runner that has no globals", () => {
  const tests = [test("doubles", {
    member: "twice",
    builds: false,
    assert: [{
      kind: "expect",
      actual: call(SUBJECT, literal(1)),
      matcher: "toBe",
      args: [literal(2)],
    }],
  })];
  const runner = { name: "jest", globals: false, dom: false } as const;
  deepStrictEqual(render([subject("twice", { by: "import" }, { tests })], { runner }), {
    usesHelper: false,
    text: `import { describe, expect, it } from '@jest/globals';
import { twice } from './shop';

describe('twice', () => {
  it('doubles', () => {
    expect(twice(1)).toBe(2);
  });
});
`,
  });
});

Deno.test("names give way to each other, and unread variables are left out", () => {
  const { text } = render(SHOP);
  holds(
    text,
    "const { build, defaultDouble } = setupLedger().default().withDefault('USD');",
    "const ledgerValue = ledger.close();",
    "return new Ledger(buildDouble, undefined, defaultDouble);",
    "const guardInContext = build();",
  );
  ok(!text.includes("unused"));
});

Deno.test("an injected double is asked of TestBed and never provided", () => {
  const doubles = [
    spy("zone", imported("NgZone", "@angular/core"), { creation: { kind: "injected" } }, 0),
  ];
  const { text } = render([
    subject("Clock", { injects: true }, { doubles, tests: [constructs("Clock")] }),
  ]);
  holds(text, "TestBed.runInInjectionContext(() => new Clock(TestBed.inject(NgZone)))");
  ok(!text.includes("provide"));
});

Deno.test("Jasmine gets its own dialect", () => {
  holds(
    render(SHOP, { runner: { name: "jasmine", globals: true, dom: true } }).text,
    "cart.submit.and.resolveTo(true);",
    "await expectAsync(checkout.pay(stub())).toBeRejectedWith(jasmine.any(Error));",
    "jasmine.stringMatching('a\\\\.b')",
    "jasmine.clock().mockDate();",
    `xit("refunds (it's private)");`,
  );
});

Deno.test("Prettier, given the same style, changes nothing", async () => {
  const style = {
    quote: '"',
    indent: "    ",
    semicolons: false,
    lineEnd: "\r\n",
    lineWidth: 100,
  } as const;
  const other = render(SHOP, { style }).text;
  const options = { parser: "typescript", printWidth: 100 };
  strictEqual(
    other,
    await format(other, { ...options, tabWidth: 4, semi: false, endOfLine: "crlf" }),
  );
  const { text } = render(SHOP);
  strictEqual(text, await format(text, { ...options, singleQuote: true }));
});
