import assert from "node:assert/strict";
import { specsOf } from "./planned.ts";

const PACKAGES = {
  "node_modules/rxjs/index.d.ts":
    "export class BehaviorSubject<T> { constructor(value: T); value: T; next(value: T): void }",
  "node_modules/@angular/core/index.d.ts":
    "export function signal<T>(value: T): { (): T; set(value: T): void };",
  "node_modules/@angular/forms/index.d.ts":
    "export class FormControl<T> { constructor(value: T); value: T; setValue(value: T): void }",
};

const IMPORTS = `import { BehaviorSubject } from 'rxjs';
  import { signal } from '@angular/core';
  import { FormControl } from '@angular/forms';`;

/** What a module holds, an expression that reads 41 from it, and a statement that changes that. */
const STATES = {
  "an object": ["const state = { n: 41 };", "state.n", "state.n = 5"],
  "a list in an object": ["const state = { all: [41] };", "state.all[0]", "state.all.unshift(5)"],
  "a Map": ["const state = new Map([['n', 41]]);", "state.get('n')", "state.set('n', 5)"],
  "a Subject": ["const state = new BehaviorSubject(41);", "state.value", "state.next(5)"],
  "a signal": ["const state = signal(41);", "state()", "state.set(5)"],
  "a form": ["const state = new FormControl(41);", "state.value", "state.setValue(5)"],
  "a static field": ["class Box { static n = signal(41); }", "Box.n()", "Box.n.set(5)"],
  "an alias": ["const state = { n: 41 }; const all = [state];", "all[0].n", "state.n = 5"],
  "a closure": [
    "const { get, bump } = (() => { let n = 41; return { get: () => n, bump: () => n++ }; })();",
    "get()",
    "bump()",
  ],
};

const spec = specsOf(
  Object.fromEntries(
    Object.values(STATES).flatMap(([state, read, change], index) => {
      const reader = `${IMPORTS}\n${state}\nexport function read() { return ${read}; }`;
      return [
        [`kept${index}.ts`, reader],
        [`changed${index}.ts`, `${reader}\nexport function change() { ${change}; }`],
      ];
    }),
  ),
  PACKAGES,
);

Object.keys(STATES).forEach((name, index) => {
  Deno.test(`a module's state is expected only while no test changes it: ${name}`, async () => {
    assert.match((await spec(`kept${index}.ts`)).text, /toBe\(41\)/);
    const { text, todos } = await spec(`changed${index}.ts`);
    assert.doesNotMatch(text, /41/);
    assert.deepEqual(todos, []);
  });
});
