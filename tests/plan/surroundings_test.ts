import assert from "node:assert/strict";
import { specsOf } from "./planned.ts";

async function specOf(source: string, files = {}, recipes = []) {
  return await specsOf({ "src/a.ts": source }, files, recipes)("src/a.ts");
}

const SERVICE = `import { inject, Injectable } from '@angular/core';
import { Router } from '@angular/router';
@Injectable() export class Exit { private router = inject(Router); leave() { this.router.navigate(['/']); } }`;

function angular(version: string, more = {}) {
  const devDependencies = {
    vitest: "^3.0.0",
    "@angular/core": version,
    "zone.js": "0.15.0",
    ...more,
  };
  return { "package.json": { devDependencies } };
}

Deno.test("without installed packages, doubles come from the imports, with a warning", async () => {
  const { text, warnings } = await specOf(SERVICE);
  assert.match(text, /\{ provide: Router, useValue: router \}/);
  assert.match(text, /expect\(router\.navigate\)\.toHaveBeenCalledWith\(\['\/'\]\)/);
  assert.match(warnings[0], /^The types of @angular\/core, @angular\/router cannot be found/);
});

Deno.test("a spec starts TestBed itself where no set-up file does", async () => {
  const { text } = await specOf(SERVICE, angular("20.0.0"));
  assert.ok(text.startsWith("import '@angular/compiler';\nimport 'zone.js';\n"), text);
  assert.match(text, /initTestEnvironment\(BrowserTestingModule, platformBrowserTesting\(\)\)/);
  assert.match(text, /afterEach\(\(\) => \{\s+getTestBed\(\)\.resetTestingModule\(\);/);
  assert.match((await specOf(SERVICE, angular("17.0.0"))).text, /BrowserDynamicTestingModule, /);
});

Deno.test("a set-up file counts only if the tsconfig compiles it", async () => {
  const files = {
    ...angular("20.0.0"),
    "src/test-setup.ts": "setupTestBed();",
  };
  assert.doesNotMatch((await specOf(SERVICE, files)).text, /initTestEnvironment/);
  const without = { ...files, "tsconfig.json": { include: ["src/**/*.spec.ts"] } };
  assert.match((await specOf(SERVICE, without)).text, /initTestEnvironment/);
});

Deno.test("an error is thrown in the way that the project's RxJS takes it", async () => {
  const source = `import { catchError, of } from 'rxjs';
    export function first(load: () => any) { return load().pipe(catchError(() => of('none'))); }`;
  const thrown = async (rxjs: string) =>
    (await specOf(source, { "package.json": { dependencies: { rxjs, vitest: "3.0.0" } } })).text;
  assert.match(await thrown("6.6.0"), /throwError\(new Error\('failure'\)\)/);
  assert.match(await thrown("7.8.0"), /throwError\(\(\) => new Error\('failure'\)\)/);
});

Deno.test("a package of global types that the test tsconfig leaves out is referred to", async () => {
  const { text } = await specOf(
    `/// <reference types="shop" />\nexport function idOf(item: Shop.Item) { return item.id; }`,
    {
      "tsconfig.json": { compilerOptions: { strict: true, types: [] } },
      "node_modules/@types/shop/index.d.ts":
        "declare namespace Shop { interface Item { id: number } }",
    },
  );
  assert.ok(text.startsWith(`/// <reference types="shop" />\n`), text);
  assert.match(text, /const item: Shop\.Item = \{ id: 11 \};/);
});

Deno.test("a user's recipe replaces the double of its type", async () => {
  const recipes = [{
    type: "Router",
    value: "fakeRouter('/home')",
    imports: { fakeRouter: "/app/testing/router.ts" },
  }];
  const { text } = await specOf(SERVICE, {}, recipes as never);
  assert.match(text, /import \{ fakeRouter \} from '\.\.\/testing\/router';/);
  assert.match(text, /const router = fakeRouter\('\/home'\);/);
  assert.doesNotMatch(text, /autoSpy/);
});

Deno.test("leaving the page is a todo, even on a branch that may not be taken", async () => {
  const { todos } = await specOf(
    `export function go(url: string) { if (performance.now() > 5) window.location.href = url; }`,
    { "vitest.config.ts": "export default { test: { environment: 'jsdom' } }" },
  );
  assert.deepEqual(todos, ["it would navigate away from the test page"]);
});

Deno.test("storage is real, whether it is used through methods or keys", async () => {
  const { text } = await specOf(
    `export class Tokens {
      get() { return window.localStorage['token']; }
      save(count: number) { localStorage['count'] = count; }
      drop() { localStorage.removeItem('token'); }
    }`,
    { "vitest.config.ts": "export default { test: { environment: 'jsdom' } }" },
  );
  assert.match(text, /expect\(localStorage\.getItem\('count'\)\)\.toBe\('3'\);/);
  assert.match(
    text,
    /setItem\('token', 'a1b2c3'\);[^]*drop\(\);[^]*getItem\('token'\)\)\.toBeNull/,
  );
  assert.match(
    text,
    /setItem\('token', 'a1b2c3'\);[^]*get\(\);[^]*expect\(result\)\.toBe\('a1b2c3'\)/,
  );
});

Deno.test("a library's parser is not trusted to accept a sample", async () => {
  const { todos } = await specOf(
    `import { parse } from 'yaml';\nexport function read(text: string) { return parse(text); }`,
  );
  assert.deepEqual(todos, ["whether it throws depends on a value that cannot be arranged"]);
});

Deno.test("a library call that the code guards may go either way", async () => {
  const { titles } = await specOf(`import { lookUp } from 'lodash';
    export function allows(role: string) { try { const found = lookUp(role); return true; } catch { return false; } }`);
  assert.deepEqual(titles, ["should complete"]);
});

Deno.test("a field that a store's decorator supplies is defined, unless the constructor needs it", async () => {
  const source = (field: string) =>
    `import { Select } from '@ngxs/store';
    export class Page { @Select() user!: { name: string }; ${field} name() { return this.user.name; } }`;
  assert.match(
    (await specOf(source(""))).text,
    /Object\.defineProperty\(page, 'user', \{ value: \{ name: 'Aurora' \} \}\);/,
  );
  assert.equal(
    (await specOf(source("first = [this.user];"))).todos[0],
    "its constructor reads user, which only its decorator can supply",
  );
});

Deno.test("a guard is a subject even when its type cannot be resolved", async () => {
  const { titles } = await specOf(`import type { CanActivateFn } from '@angular/router';
    export const open: CanActivateFn = () => true;`);
  assert.deepEqual(titles, ["should return true"]);
});

Deno.test("Jest's simulated DOM has no fetch to spy on, so the test defines one", async () => {
  const { text } = await specOf(
    `export async function ping() { return (await fetch('/ping')).ok; }`,
    {
      "package.json": { devDependencies: { jest: "29.0.0" }, jest: { testEnvironment: "jsdom" } },
    },
  );
  assert.match(text, /Object\.assign\(globalThis, \{ fetch \}\);/);
});

Deno.test("starting the application and ending the process are todos", async () => {
  const { todos } = await specOf(`import { NestFactory } from '@nestjs/core';
    import * as process from 'process';
    export function start() { return NestFactory.create({}); }
    export function stopLater() { process.on('SIGINT', () => process.exit(1)); }`);
  assert.deepEqual(todos, ["it would start the application", "it would end the test run"]);
});

Deno.test("without strict null checks, Jasmine is not left to compare a result with its type", async () => {
  const { text } = await specOf(
    `export class Form { busy = true; item: { id: number }; ready() { return !this.busy && this.item; } }`,
    {
      "package.json": { devDependencies: { "jasmine-core": "5.0.0" } },
      "tsconfig.json": { compilerOptions: { strict: false } },
    },
  );
  assert.match(text, /const actual: unknown = result;\s+expect\(actual\)\.toBe\(false\);/);
});

Deno.test("classes without behaviour are skipped", async () => {
  assert.equal(
    (await specOf("export class Dto { name = ''; }")).skipped,
    "its classes have no behaviour",
  );
  assert.equal((await specOf("export const a = 1;")).skipped, "it exports no class or function");
});

Deno.test("a skipped file is said to hold what it does", async () => {
  const reasonFor = async (name: string, from: string, value: string) =>
    (await specOf(`import { ${name} } from '${from}'; export const a = ${name}(${value});`, {
      [`node_modules/${from}/index.d.ts`]: `export declare function ${name}(...a: any[]): any;`,
    })).skipped;
  assert.equal(
    await reasonFor("createAction", "@ngrx/store", "'[Cart] Clear'"),
    "it exports actions, which are tested where they are handled",
  );
  assert.equal(
    await reasonFor("defineStore", "pinia", "'cart', () => ({ total: 0 })"),
    "what defineStore makes is no kind of subject that SCuri knows",
  );
});

Deno.test("a static constant is known, and a static counter is not", async () => {
  const { titles } = await specOf(`export class Paths {
    static root = '/shop';
    static count = 0;
    static of(name: string) { return Paths.root + '/' + name; }
    static next() { return ++Paths.count; }
  }`);
  assert.deepEqual(titles, [
    'of should return "/shop/Aurora"',
    "next should complete",
  ]);
});

const BANNER = `import { Component, NgZone } from '@angular/core';
import type { Note } from './note';
import { type Tone, shout } from './note';
@Component({ template: '<p *ngIf="shown">{{ "hi" | shout }}</p><b>Hello</b>' })
export class Banner {
  shown = true;
  constructor(private zone: NgZone) {}
  show(note: Note, tone: Tone) { this.zone.run(() => this.shown = note.text === shout(tone)); }
}`;

const olderProject = (angularVersion: string, typescript: string) => ({
  ...angular(angularVersion, { typescript, jsdom: "20.0.0" }),
  "vitest.config.ts": "export default { test: { environment: 'jsdom' } };",
  "src/note.ts": `export interface Note { text: string } export type Tone = 'soft' | 'loud';
    export const shout = (text: string) => text;`,
});

Deno.test("a spec for Angular 12 uses nothing that came later", async () => {
  const { text } = await specOf(BANNER, olderProject("12.2.0", "4.2.4"));
  assert.match(text, /^import \{ Note \} from '\.\/note';$/m);
  assert.match(text, /declarations: \[Banner, ShoutPipeStub\]/);
  assert.match(text, /return new Banner\(TestBed\.inject\(NgZone\)\);/);
  assert.doesNotMatch(text, /\btype\b|standalone|imports:|runIn/);

  const later = (await specOf(BANNER, olderProject("16.0.0", "5.0.0"))).text;
  assert.match(later, /^import type \{ Note \}/m);
  assert.match(later, /imports: \[ShoutPipeStub\]/);
  assert.match(later, /TestBed\.runInInjectionContext/);
});

Deno.test("Angular 14 opens an injection context through its injector", async () => {
  const guard = `import { inject } from '@angular/core'; import { Router } from '@angular/router';
    export const leave = () => inject(Router).navigate(['/']);`;
  const { text } = await specOf(guard, angular("14.2.0"));
  assert.match(text, /TestBed\.inject\(EnvironmentInjector\)\.runInContext\(/);
});

Deno.test("a type that cannot be resolved gets a sample that fits any", async () => {
  const { text } = await specOf(`export function label(id: Uuid): string { return '#' + id; }`);
  assert.match(text, /label\(stub\('a11'\)\)/);
});

Deno.test("a library's static method is replaced where it would be given a stub", async () => {
  const files = {
    "node_modules/graph/package.json": { name: "graph", version: "1.0.0", types: "index.d.ts" },
    "node_modules/graph/index.d.ts": `export interface Host { getArgs(): unknown[] }
      export declare class Graph { static of(host: Host): Graph; static name2(text: string): string; user(): string }`,
  };
  const { text } = await specOf(
    `import { Graph, type Host } from 'graph';
    export function userOf(host: Host) { Graph.name2('a'); return Graph.of(host).user(); }`,
    files,
  );
  assert.match(text, /vi\.spyOn\(Graph, 'of'\)/);
  assert.match(text, /expect\(result\)\.toBe\('user'\)/);
  assert.doesNotMatch(text, /name2/);
});

Deno.test("a spec keeps to what the project's old Jasmine types know", async () => {
  const source = `export class Job { constructor(private queue: { take(): Promise<number> }) {}
    async next() { return [{ id: await this.queue.take(), at: new Date(), seed: Math.random() }]; }
    copy() { return new Job(this.queue); } }`;
  const text = async (version: string) =>
    (await specOf(source, {
      "package.json": {
        devDependencies: { karma: "4.0.0", "jasmine-core": "4.0.0", "@types/jasmine": version },
      },
    })).text;
  const old = await text("3.3.13");
  assert.match(old, /expect\(result\)\.toEqual\(jasmine\.any\(Job\)\);/);
  assert.match(old, /take\.and\.callFake\(\(\) => Promise\.resolve\(3\)\);/);
  assert.match(await text("3.5.0"), /toBeInstanceOf\(Job\)[^]*take\.and\.resolveTo\(3\)/);
});

Deno.test("an event that a library gets can be stopped", async () => {
  const { text } = await specOf(`import { silence } from '@angular/cdk/events';
    export function ignore(event: MouseEvent) { silence(event); }`);
  assert.match(text, /preventDefault: vi\.fn\(\), stopPropagation: vi\.fn\(\)/);
});

Deno.test("in a real browser, an observer is replaced and then restored", async () => {
  const { text } = await specOf(
    `export function watch(element: Element, tell: () => void) { new ResizeObserver(tell).observe(element); }`,
    { "package.json": { devDependencies: { karma: "6.4.0", "jasmine-core": "5.0.0" } } },
  );
  assert.match(text, /resizeObserver = .*callFake\(stubClass\(\{ observe \}\)\)/);
  assert.match(text, /spyOn\(window, 'ResizeObserver'\).*callFake\(resizeObserver\)/);
});
