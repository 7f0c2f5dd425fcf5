import assert from "node:assert/strict";
import { editsOf } from "../../bench/field/view_mutants.ts";

Deno.test("a view is broken at each binding, condition and interpolation", () => {
  const view = `@if (a) { <b [c]="d" (e)="f()">{{ g }} and {{ h }}</b> } <i *ngIf="j; else k"></i>`;
  const edits = editsOf(view).map((
    { start, end, replacement },
  ) => [view.slice(start, end), replacement]);
  assert.deepEqual(edits, [["a", "!(a)"], ['[c]="d"', ""], ['(e)="f()"', ""], ["{{ g }}", ""], [
    "{{ h }}",
    "",
  ], ["j", "!(j)"]]);
});
