import assert from "node:assert/strict";
import { classesOf, subjectsOf, valuesOf } from "../../bench/field/census.ts";
import { parse } from "../../bench/field/syntax.ts";

function subjects(text: string) {
  const source = parse("a.ts", text);
  return subjectsOf({ sources: [source], classes: classesOf(source), values: [] });
}

Deno.test("the census counts classes that a framework builds, not modules or entities", () => {
  const found = subjects(`
    @Component({}) export class Page {}
    @core.Injectable() class Hidden {}
    @NgModule({}) export class Shell {}
    @Entity() export class Row {}
    export class Plain {}`);
  assert.deepEqual(found.map(({ name }) => name), ["Page", "Hidden"]);
});

Deno.test("the census counts exported classes where none is decorated", () => {
  assert.deepEqual(subjects("export class A {} class B {}").map(({ name }) => name), ["A"]);
});

Deno.test("the census counts each public method once", () => {
  const [{ methods }] = subjects(`@Injectable() export abstract class A {
    find(id: number): void;
    find(id: unknown) {}
    static make() {}
    clear = () => {};
    size = 1;
    get total() { return 1; }
    abstract later(): void;
    private a() {}
    protected b() {}
    #c() {}
  }`);
  assert.deepEqual(methods, ["find", "make", "clear"]);
});

Deno.test("what NgRx, Angular and Nest make of an export's code counts as a subject", () => {
  const source = parse(
    "state.ts",
    `export const Store = signalStore(withState({}));
    export const selectAll = createSelector(selectState, (state) => state.all), limit = 3;
    export function booksReducer(state, action) { return inner(state, action); }
    const inner = createReducer({});
    export const opened = createAction('open');
    export const LANG = new InjectionToken('lang', { factory: () => inject(DOCUMENT).dir });
    export const SIZE = new InjectionToken('size', { factory: () => 3 });`,
  );
  const names = valuesOf(source).map(({ name }) => name);
  assert.deepEqual(names, ["Store", "selectAll", "booksReducer", "LANG"]);
});
