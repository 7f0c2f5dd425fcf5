import { table } from "./table.ts";

const SHARED = {
  "src/deps.ts": `import { inject, Injectable, NgModule } from '@angular/core';
@Injectable() export class Audit { note(): void {} }
@Injectable({ providedIn: 'root' }) export class Prefix { of(): string { return ''; } }
@Injectable({ providedIn: 'root' }) export class Mailer { audit = inject(Audit); }
@NgModule({ providers: [Audit] }) export class AuditModule {}
@NgModule({ imports: [AuditModule] }) export class CoreModule {}
@NgModule({ providers: [Prefix] }) export class OtherModule {}
export const PROVIDERS = [{ provide: Audit, useClass: Audit }];
export function provideAudit() { return [PROVIDERS]; }
`,
  "src/testing.ts": `import { TestBed } from '@angular/core/testing';
export function prepare() { TestBed.configureTestingModule({}); }
`,
  "node_modules/@angular/core/index.d.ts":
    `export declare function inject<T>(token: abstract new (...args: any[]) => T, options?: object): T;
export declare function Injectable(options?: object): ClassDecorator;
export declare function Component(options: object): ClassDecorator;
export interface InputSignal<T> { (): T }
export declare const input: { required<T>(options?: object): InputSignal<T> };
export declare function NgModule(options: object): ClassDecorator;
`,
  "node_modules/kit/index.d.ts": `export declare class Store { static ɵprov: unknown; get(): void }
export declare class Toast { static ɵprov: unknown; get(): void }
`,
  "node_modules/kit/fesm2022/kit.mjs": `class Store { static ɵprov = declare({ type: Store }); }
class Toast { static ɵprov = declare({ type: Toast, providedIn: 'root' }); }
`,
};

const injects = (token: string) =>
  `import { inject, Injectable } from '@angular/core';
import { Store, Toast } from 'kit';
import { Audit, Mailer, Prefix } from '../deps';
@Injectable({ providedIn: 'root' })
export class Cart {
  private readonly dependency = inject(${token});
  size(): number { return 1; }
}
`;

const spec = (setUp: string, head = "") =>
  `import { TestBed } from '@angular/core/testing';
import * as deps from '@app/deps';
import { Cart } from './cart';
${head}
describe('Cart', () => {
  beforeEach(() => {
    ${setUp}
  });
  it('works', () => TestBed.inject(Cart).size());
});
`;
const configured = (metadata: string, head = "") =>
  spec(`TestBed.configureTestingModule(${metadata});`, head);
const rendered = (setUp: string) => spec(setUp).replace("TestBed.inject(Cart)", "built().subject");
const COMPONENT = `import { Component, input } from '@angular/core';
@Component({ template: '' })
export class Cart {
  readonly title = input.required<string>({ alias: 'heading' });
  size(): number { return this.title().length; }
}
`;
const AUDIT = injects("Audit");
const DOUBLE = "{ provide: Audit, useValue: dependency }";

table("providers and inputs", SHARED, {
  "a provider is left": { source: AUDIT, spec: configured("{ providers: [deps.Audit] }") },
  "so is a provideX()": { source: AUDIT, spec: configured("{ providers: [deps.provideAudit()] }") },
  "so is a module's module": { source: AUDIT, spec: configured("{ imports: [deps.CoreModule] }") },
  "so is a shared array": { source: AUDIT, spec: configured("{ providers: [...deps.PROVIDERS] }") },
  "so is an override": {
    source: AUDIT,
    spec: spec("TestBed.overrideProvider(deps.Audit, { useValue: {} });"),
  },
  "so is a real root service": { source: injects("Prefix"), spec: configured("{}") },
  "so is a library's root service": { source: injects("Toast"), spec: configured("{}") },
  "so is an optional dependency": {
    source: injects("Audit, { optional: true }"),
    spec: configured("{}"),
  },
  "so is what a library's own function may provide": {
    source: injects("Store"),
    spec: configured(
      "{ providers: [provideMockStore()] }",
      "import { provideMockStore } from 'kit/testing';",
    ),
  },
  "a module that provides something else does not count": {
    source: AUDIT,
    spec: configured("{ imports: [deps.OtherModule] }"),
    has: [
      "let dependency: SpyOf<Audit>;",
      "dependency = autoSpy(Audit);",
      `providers: [${DOUBLE}]`,
    ],
  },
  "a library's service that is not in root gets a double": {
    source: injects("Store"),
    spec: configured("{}"),
    has: ["provide: Store"],
  },
  "so does a root service that cannot be built": {
    source: injects("Mailer"),
    spec: configured("{}"),
    has: ["provide: Mailer"],
  },
  "but not one that can": {
    source: injects("Mailer"),
    spec: configured("{ imports: [deps.AuditModule] }"),
  },
  "a shared array is not changed": {
    source: AUDIT,
    spec: configured("{ providers: shared }", "const shared = [deps.Prefix];"),
    has: [
      "const shared = [deps.Prefix];",
      `providers: [\n      ...shared,\n      ${DOUBLE},\n    ]`,
    ],
  },
  "metadata from elsewhere gets a second call": {
    source: AUDIT,
    spec: configured("{ ...base }", "const base = { providers: [deps.Prefix] };"),
    has: ["({ ...base }).configureTestingModule({", DOUBLE],
  },
  "a spec without a module gets one": {
    source: AUDIT,
    spec: spec("localStorage.clear();"),
    has: ["describe('Cart', () => {\n  beforeEach(() => {\n    TestBed.configureTestingModule({"],
  },
  "a set-up in another file is refused": {
    source: AUDIT,
    spec: spec("prepare();", "import { prepare } from '../testing';"),
    error: /^9: The set-up cannot be followed.* provide a double for Audit\.$/,
  },
  "an injector of the spec's own is left when it has the dependency": {
    source: AUDIT,
    spec: spec(
      "runInInjectionContext(Injector.create({ providers: [deps.Audit] }), () => new Cart());",
    )
      .replace("TestBed.inject(Cart)", "built().subject"),
  },
  "a guard that ng generate only expects to exist gets a test": {
    source: "import { inject } from '@angular/core';\nimport { Audit } from '../deps';\n" +
      "export const guard = (): void => inject(Audit).note();\n",
    spec: `import { TestBed } from '@angular/core/testing';
import { guard } from './cart';
describe('guard', () => {
  const execute = () => TestBed.runInInjectionContext(() => guard());
  beforeEach(() => {
    TestBed.configureTestingModule({});
  });
  it('should be created', () => expect(execute).toBeTruthy());
});
`,
    has: ["should call audit.note"],
  },
  "a required input is set once the fixture exists": {
    source: COMPONENT,
    spec: rendered("const view = TestBed.createComponent(Cart);"),
    has: ["createComponent(Cart);\n    view.componentRef.setInput('heading', "],
  },
  "or bound, where the fixture has bindings": {
    source: COMPONENT,
    spec: rendered("TestBed.createComponent(Cart, { bindings: [other] });"),
    has: ["other,\n      inputBinding('heading', signal("],
  },
  "an input that the spec sets is left": {
    source: COMPONENT,
    spec: rendered("TestBed.createComponent(Cart).componentRef.setInput('heading', 'a');"),
  },
  "a host that has to bind it is refused": {
    source: COMPONENT,
    spec: rendered("TestBed.configureTestingModule({ imports: [Cart] });"),
    error: /^7: A host builds Cart.* bind \[heading\] in its template\.$/,
  },
  "a provider that nothing asks for is reported": {
    source: injects("Prefix"),
    spec: configured(
      "{ providers: [{ provide: deps.Prefix, useValue: {} },\n{ provide: deps.Audit, useValue: {} }] }",
    ),
    warnings: ["8: Cart does not inject deps.Audit, so this double is unused."],
  },
  "a parameter that was injected before gets the injector's instance": {
    source: injects("Audit").replace("size()", "constructor(readonly prefix: Prefix) {}\n  size()"),
    spec: configured("{ providers: [deps.Audit] }")
      .replace("TestBed.inject(Cart)", "TestBed.runInInjectionContext(() => new Cart())"),
    has: ["new Cart(TestBed.inject(Prefix))"],
  },
});
