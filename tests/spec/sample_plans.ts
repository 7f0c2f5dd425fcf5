import type { Reference } from "../../lib/analysis/reference.ts";
import type { Code, Primitive, Statement } from "../../lib/plan/code.ts";
import type { Build, Double, SubjectPlan, Test } from "../../lib/plan/spec_plan.ts";
import type { SpecTarget } from "../../lib/spec/print/printer.ts";

export const TARGET: SpecTarget = {
  specPath: "/src/app/shop.spec.ts",
  helperPath: "/src/auto-spy.ts",
  runner: { name: "vitest", globals: true, dom: true },
  style: { quote: "'", indent: "  ", semicolons: true, lineEnd: "\n", lineWidth: 100 },
};

export const SUBJECT: Code = { kind: "subject" };

export const reference = (name: string, from = "/src/app/shop.ts", exported = name): Reference => ({
  name,
  exported,
  module: from.startsWith("/") ? { path: from } : { specifier: from },
});
export const imported = (...args: Parameters<typeof reference>): Code => ({
  kind: "import",
  reference: reference(...args),
});
export const literal = (value: Primitive): Code => ({ kind: "literal", value });
export const local = (name: string): Code => ({ kind: "local", name });
export const double = (name: string): Code => ({ kind: "double", name });
export const member = (target: Code, name: string): Code => ({ kind: "member", target, name });
export const call = (callee: Code, ...args: Code[]): Code => ({ kind: "call", callee, args });
export const run = (value: Code): Statement => ({ kind: "do", value });
export const called = (actual: Code, ...args: Code[]): Statement => ({
  kind: "expect",
  actual,
  matcher: "toHaveBeenCalledWith",
  args,
});

export function spy(
  name: string,
  token: Code,
  rest: Partial<Double> = {},
  position?: number,
): Double {
  const dependency = { name, position, type: "", optional: false };
  return {
    name,
    token,
    dependency: { ...dependency, providedInRoot: false, providedBySubject: false },
    creation: { kind: "spy", class: token },
    defaults: [],
    ...rest,
  };
}

export function test(title: string, rest: Partial<Test> = {}): Test {
  const steps = {
    samples: [],
    given: [],
    relies: [],
    inputs: [],
    prepare: [],
    act: [],
    assert: [],
  };
  return { title, builds: true, meaningful: true, ...steps, ...rest };
}

export function subject(
  name: string,
  build: Partial<Build>,
  rest: Partial<SubjectPlan>,
): SubjectPlan {
  const lists = { dependencies: [], members: [], memberNames: [], inputs: [], outputs: [] };
  const callable = build.by === "import";
  const kind = callable ? "function" : "class";
  return {
    outline: { kind, role: "plain", name, reference: reference(name), ...lists },
    callable,
    variable: name[0].toLowerCase() + name.slice(1),
    doubles: [],
    tests: [],
    isolation: [],
    build: {
      by: "new",
      injects: false,
      providable: false,
      typeArguments: [],
      providers: [],
      inputs: [],
      emptied: [],
      modules: [],
      compiles: false,
      ...build,
    },
    ...rest,
  };
}

export const constructs = (name: string): Test =>
  test("should construct", {
    assert: [{
      kind: "expect",
      actual: SUBJECT,
      matcher: "toBeInstanceOf",
      args: [imported(name)],
    }],
  });

export const CHECKOUT = subject("Checkout", {
  by: "fixture",
  injects: true,
  emptied: ["imports"],
  inputs: [{ name: "title", alias: "title", form: "signal", value: literal("title") }],
}, {
  doubles: [
    spy("cart", imported("Cart"), {
      defaults: [
        {
          double: "cart",
          kind: "property",
          member: "total",
          value: call(imported("signal", "@angular/core"), literal(1)),
        },
        {
          double: "cart",
          kind: "method",
          member: "submit",
          type: ["Promise<boolean>"],
          behaviour: { kind: "resolves", value: literal(true) },
        },
      ],
    }),
    spy("router", imported("Router", "@angular/router")),
  ],
  tests: [
    constructs("Checkout"),
    test("pays", {
      member: "pay",
      samples: [{
        kind: "const",
        name: "payment",
        type: [reference("Payment", "/src/app/model.ts")],
        value: { kind: "object", entries: [["kind", literal("card")]] },
      }],
      act: [run({ kind: "await", value: call(member(SUBJECT, "pay"), local("payment")) })],
      assert: [called(member(double("cart"), "submit"), local("payment"))],
    }),
  ],
});

/** Most of what a plan can ask for, with names that collide. */
export const SHOP: SubjectPlan[] = [
  {
    ...CHECKOUT,
    isolation: ["timers", "localStorage", "spies"],
    tests: [
      ...CHECKOUT.tests,
      test("is refused", {
        member: "pay",
        given: [{
          double: "cart",
          kind: "method",
          member: "submit",
          behaviour: {
            kind: "rejects",
            value: { kind: "new", callee: { kind: "global", name: "Error" }, args: [] },
          },
        }],
        inputs: [{ name: "title", alias: "title", form: "signal", value: literal("other") }],
        assert: [{
          kind: "settles",
          outcome: "rejects",
          error: { kind: "global", name: "Error" },
          promise: call(member(SUBJECT, "pay"), call({ kind: "helper", name: "stub" })),
        }],
      }),
      test("renders", {
        rendering: {
          imports: [],
          pipes: ["translate"],
          standalone: true,
          modules: [],
          structural: [],
          awaited: [],
          blanksImages: false,
          exported: [],
        },
        prepare: [{ kind: "assign", target: member(SUBJECT, "note"), value: literal("paid") }],
        assert: [{
          kind: "expect",
          actual: member(
            member({ kind: "provided", name: "fixture" }, "nativeElement"),
            "textContent",
          ),
          matcher: "toContain",
          args: [literal("paid")],
        }],
      }),
      test("refunds", { todo: "it's private" }),
    ],
  },
  subject("Ledger", {}, {
    doubles: [
      spy("build", imported("Cart"), {}, 0),
      spy("default", literal(0), { creation: { kind: "value", value: literal("EUR") } }, 2),
    ],
    tests: [
      constructs("Ledger"),
      test("closes", {
        member: "close",
        samples: [{ kind: "const", name: "unused", value: literal(1) }],
        given: [{ double: "default", kind: "whole", value: literal("USD") }],
        act: [{ kind: "const", name: "ledger", value: call(member(SUBJECT, "close")) }],
        assert: [{
          kind: "expect",
          actual: local("ledger"),
          matcher: "toBe",
          args: [double("default")],
        }],
      }),
    ],
  }),
  subject("guard", { by: "import", injects: true }, {
    doubles: [spy("router", imported("Router", "@angular/router"))],
    tests: [test("redirects", {
      member: "guard",
      act: [{ kind: "settles", outcome: "resolves", promise: call(SUBJECT, literal("/a.b")) }],
      assert: [
        called(member(double("router"), "navigateByUrl"), {
          kind: "matcher",
          name: "stringContaining",
          args: [literal("a.b")],
        }),
      ],
    })],
  }),
];
