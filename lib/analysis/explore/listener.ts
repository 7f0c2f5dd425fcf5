import type { Run } from "../interpreter/run.ts";
import type { Observer, Value } from "../interpreter/value.ts";
import type { Emissions } from "../trace.ts";
import { observe } from "./observe.ts";

/** Collects what a stream emits, as a test's subscriber would. */
export class Listener implements Observer {
  readonly values: Value[] = [];
  exact = true;
  failure?: Value;
  mayFail = false;

  constructor(readonly run: Run) {}

  next = (value: Value): void => {
    this.exact &&= this.run.certain;
    if (this.exact) this.values.push(value);
  };

  error = (failure: Value): void => {
    if (this.run.certain) this.failure = failure;
    else this.mayFail = true;
  };

  complete = (): void => {};

  emissions(): Emissions {
    return { values: this.values.map((value) => observe(this.run, value)), exact: this.exact };
  }
}
