import { perRun, type Run } from "./run.ts";
import { oneOf, type Value } from "./value.ts";

/** A variable, or a property of an object. */
export interface Place {
  readonly owner: object;
  readonly name: string;
  read(): Value;
  write(value: Value): void;
}

interface LateWrites {
  readonly values: Set<Value>;
  /** What the place was left with, which already allows for all of `values`. */
  left?: Value;
}

const writesOf = perRun(() => new Map<object, Map<string, LateWrites>>());

/** Notes a write by code that may run at any time, and so may write again whenever time passes. */
export function mayWriteLater(run: Run, place: Place, value: Value): void {
  const owners = writesOf(run);
  const names = owners.get(place.owner) ?? new Map<string, LateWrites>();
  const writes = names.get(place.name) ?? { values: new Set<Value>() };
  owners.set(place.owner, names.set(place.name, writes));
  writes.values.add(value);
  writes.left = undefined;
  run.loose.set(writes, () => {
    const held = place.read();
    if (held !== writes.left) place.write(writes.left = oneOf([held, ...writes.values]));
  });
}
