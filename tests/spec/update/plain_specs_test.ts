import { table } from "./table.ts";

const SHARED = {
  "src/deps.ts":
    `export class Api { save(name: string): void {} user(): { name: string } { return { name: '' }; } isOpen(): boolean { return true; } }
export class FastApi extends Api {}
export class Log { write(text: string): void {} }
export class Clock { now(): number { return 1; } }
`,
  "src/barrel.ts": "export * from './deps';\n",
};

const cart = (parameters: string, members = "") =>
  `import { Api, Clock, Log } from '../deps';
export class Cart {
  constructor(${parameters}) {}
  ${members || "size(): number { return 1; }"}
}
`;

const spec = (body: string, head = "") =>
  `import { Api, Clock, FastApi, Log } from '../deps';
import { Cart } from './cart';
${head}
describe('Cart', () => {
  it('works', () => {
    ${body}
  });
});
`;

const API_LOG = "private api: Api, private log: Log";
const DOUBLES = "const a = {} as Api, l = {} as Log, c = {} as Clock;";

table("argument lists", SHARED, {
  "a new parameter gets a double in its place": {
    source: cart("private api: Api, private clock: Clock, private log: Log"),
    spec: spec("new Cart(a, l).size();", DOUBLES),
    has: ["new Cart(a, autoSpy(Clock), l)", "import { autoSpy } from '../auto-spy';"],
  },
  "every place that builds the subject is mended": {
    source: cart("private api: Api"),
    spec: spec(
      "new Cart().size(); const other = new Cart;",
      "class Heir extends Cart { constructor() { super(); } }",
    ),
    has: ["new Cart(autoSpy(Api)).size()", "= new Cart(autoSpy(Api));", "super(autoSpy(Api))"],
  },
  "arguments follow their parameters, and comments stay": {
    source: cart("private log: Log, private api: Api"),
    spec: spec("new Cart(/* first */ a, l /* last */).size();", DOUBLES),
    has: ["new Cart(/* first */ l, a /* last */)"],
  },
  "a removed first parameter takes its argument along": {
    source: cart("private log: Log"),
    spec: spec("new Cart(a, l).size();", DOUBLES),
    has: ["new Cart(l)", DOUBLES],
  },
  "so do a removed last one and a removed only one": {
    source: cart(""),
    spec: spec("new Cart(a, l).size(); new Cart(a);", DOUBLES),
    has: ["new Cart().size(); new Cart();"],
  },
  "a removed line of a list leaves its comment": {
    source: cart(API_LOG),
    spec: spec("new Cart(\n      a,\n      c, // slow\n      l,\n      c,\n    ).size();", DOUBLES),
    has: ["new Cart(\n      a,\n       // slow\n      l,\n    )"],
  },
  "a double that is written in the list is kept as a comment": {
    source: cart("private api: Api"),
    spec: spec("new Cart(a, { now: () => 5 } as Clock).size();", DOUBLES),
    has: ["new Cart(a) /* { now: () => 5 } as Clock */.size()"],
    warnings: ["6: Cart no longer takes an argument, which is kept here as a comment."],
  },
  "untyped doubles are told apart by their members": {
    source: cart(API_LOG, "size(): void { this.api.save(''); this.log.write(''); }"),
    spec: spec("new Cart({ write() {} } as any, { save() {} } as any).size();"),
    has: ["new Cart({ save() {} } as any, { write() {} } as any)"],
  },
  "values that a person swapped on purpose stay": {
    source: cart("readonly start: number, readonly end: number"),
    spec: spec("const start = 1, end = 2; new Cart(end, start).size();"),
  },
  "so does bad input behind a cast": {
    source: cart("readonly limit: number, private api: Api"),
    spec: spec("new Cart('many' as any, 0 as any).size();"),
  },
  "a subclass or a fake serves for a parameter": {
    source: cart(API_LOG, "size(): void { this.log.write(''); }"),
    spec: spec("new Cart(new FastApi(), new Quiet()).size();", "class Quiet { write() {} }"),
  },
  "optional parameters may be left out": {
    source: cart("private api: Api, private log?: Log, readonly limit = 3"),
    spec: spec("new Cart(a).size();", DOUBLES),
  },
  "a list that is wrong on purpose stays": {
    source: cart(API_LOG),
    spec: spec("// @ts-expect-error\n    new Cart().size();\n    new (Cart as any)();"),
  },
  "rest parameters take any number": {
    source: cart("...logs: Log[]"),
    spec: spec("new Cart(l, l, l).size();", DOUBLES),
  },
  "an unclear list is refused": {
    source: cart("readonly width: number, readonly height: number"),
    spec: spec("new Cart(5).size();"),
    error: /^6: It is unclear .* By hand, pass Cart \(width, height\)\.$/,
  },
  "a spread list that lacks a dependency is refused": {
    source: cart(API_LOG),
    spec: "import { Cart } from './cart';\nit('works', () => new Cart(...all()).size());\n",
    error: /^2: The arguments are spread .* pass Cart \(api, log\)/,
  },
});

const SAVE = cart("private api: Api", "save(): void { this.api.save('a'); }\n  saveAll(): void {}");
const NEW_TEST = ["describe('save'"];
const using = (code: string) =>
  spec(
    `const api: any = { save: jest.fn() };\n    const cart = new Cart(api);\n    cart.saveAll();\n    ${code}`,
  );

table("what counts as tested", SHARED, {
  "not a longer name, a comment or a string": {
    source: SAVE,
    spec: using("// cart.save()\n    expect('cart.save()').toBeTruthy();"),
    has: NEW_TEST,
    lacks: ["when saveAll"],
  },
  "not a method of the same name on something else": {
    source: SAVE,
    spec: using("api.save(); new Api().save(''); cart['api'].save('');"),
    has: NEW_TEST,
  },
  "not a spy on the method": {
    source: SAVE,
    spec: using("jest.spyOn(cart, 'save'); expect(cart.save).not.toHaveBeenCalled();"),
    has: NEW_TEST,
  },
  "a call by index": { source: SAVE, spec: using("(cart as any)['save']();") },
  "a call in a function of the spec": {
    source: SAVE,
    spec: using("function go(target: Cart) { target.save(); }"),
  },
  "a call by a name from a table": {
    source: SAVE,
    spec: using("for (const name of ['save'] as const) cart[name]();"),
  },
  "a todo": { source: SAVE, spec: `${using("")}it.todo('should save twice');\n` },
  "a getter is not asked of a hand-written spec": {
    source: cart("", "get total(): number { return 1; }"),
    spec: spec("new Cart();"),
  },
  "a new export gets a describe": {
    source: `${cart("")}export function half(n: number): number { return n / 2; }\n`,
    spec: spec("new Cart().size();"),
    has: ["import { Cart, half } from './cart';", "});\n\ndescribe('half', () => {"],
  },
  "an empty spec gets everything": {
    source: SAVE,
    spec: "// To do",
    has: [
      "// To do\nimport ",
      "describe('Cart'",
      ...NEW_TEST,
      "function setupCart()",
    ],
  },
  "a subject that a library builds is refused": {
    source: SAVE,
    spec: spec(
      "make().service.saveAll();",
      "const make = createServiceFactory({ service: Cart });",
    ),
    error: /^3: How Cart is built cannot be followed.* add tests for save\.$/,
  },
  "what is gone is reported, and stays": {
    source: cart(""),
    spec: spec(
      "const log = { write: jest.fn() };\n    new Cart().size();\n    new Cart().clear();",
      "import { half } from './cart';",
    ),
    warnings: [
      "3: The source does not export half any more. Change or remove its tests.",
      "6: The double log is not given to anything any more.",
      "8: Cart has no clear any more. Change or remove this test.",
    ],
  },
});

const hooked = (double: string, test = "cart.size();") =>
  `import { Cart } from './cart';

describe('Cart', () => {
  let cart: Cart;
  let api: any;

  beforeEach(() => {
    api = ${double};
    cart = new Cart(api);
  });

  test('works', () => {
    ${test}
  });
});
`;
const USER = cart("private api: Api", "size(): number { return this.api.user().name.length; }");

table("new uses and new tests", SHARED, {
  "a method that the double lacks is added": {
    source: USER,
    spec: hooked("{}"),
    has: ["api = { user: jest.fn().mockReturnValue("],
  },
  "a bare spy whose result is now read gets one": {
    source: USER,
    spec: hooked("{ user: jest.fn() }"),
    has: ["api = { user: jest.fn().mockReturnValue("],
  },
  "a result that a test may want undefined is left": {
    source: cart("private api: Api", "size(): number { return this.api.isOpen() ? 1 : 0; }"),
    spec: hooked("{ isOpen: jest.fn() }"),
  },
  "what a test arranges itself is left": {
    source: USER,
    spec: hooked("{}", "api.user = () => ({ name: 'a' });\n    cart.size();"),
  },
  "a new test uses the spec's variables and its word for a test": {
    source: SAVE,
    spec: hooked("{ save: jest.fn() }", "cart.saveAll();"),
    has: [
      "  });\n\n  describe('save', () => {\n    test('should call api.save', () => {\n" +
      "      cart.save();\n\n      expect(api.save).toHaveBeenCalledWith('a');\n    });\n  });\n});\n",
    ],
    lacks: ["setup"],
  },
  "with a real dependency it brings its own set-up": {
    source: SAVE,
    spec: `import { Api } from '@app/barrel';\n${hooked("new Api()", "cart.saveAll();")}`,
    has: ["api = new Api();", "describe('Cart with doubles'", "    api = autoSpy(Api);"],
    lacks: ["../deps"],
  },
  "a line that a semicolon guards stays a statement of its own": {
    source: cart(API_LOG),
    spec: hooked("{}").replaceAll(";", "").replace(
      "cart = new Cart(api)",
      ";[cart] = [new Cart(api)]",
    ),
    has: ["log = autoSpy(Log)\n    ;[cart] = [new Cart(api, log)]"],
  },
  "a hundred lists are mended in one run": {
    source: USER,
    spec: spec("new Cart().size();\n    ".repeat(100)),
    has: ["new Cart(autoSpy(Api, { user: "],
    lacks: ["new Cart()"],
  },
  "new names give way to the spec's": {
    source: cart(API_LOG),
    spec: `${hooked("{}", "const log = 1, Log = 2, autoSpy = 3;\n    cart.size();")}`,
    has: ["Log as Log2", "logDouble = scuriAutoSpy(Log2);", "new Cart(api, logDouble)"],
  },
  "the runner's names are imported where the spec imports them": {
    source: USER,
    spec: `import { beforeEach, describe, test } from 'vitest';\n${hooked("{}")}`,
    has: ["import { beforeEach, describe, test, vi } from 'vitest';", "user: vi.fn()"],
  },
});

table("bad specs", SHARED, {
  "a syntax error": {
    source: SAVE,
    spec: spec("const = 1;"),
    error: /^6: Syntax error: .* The spec is left as it is\.$/,
  },
  "a merge conflict": {
    source: SAVE,
    spec: spec("a();\n<<<<<<< HEAD\nb();\n=======\nc();\n>>>>>>> main"),
    error: /^7: The spec has a merge conflict/,
  },
  "bytes that are not text": { source: SAVE, spec: "\0\0\0", error: /^The spec is not text/ },
});
