import { plainNumber, plainString } from "../plain_string.ts";
import type { Hint } from "./choice.ts";
import { perRun, type Run } from "./run.ts";

/** A sample keeps its value in all tests of a subject, so that they can share it. */
const settled = new WeakMap<Run["premises"]["ownFiles"], Map<string, string | number>>();
const takenIn = perRun(() => new Set<string | number>());

/** The first candidate that no other sample of the run has, so that none passes for another. */
function distinct<T extends string | number>(run: Run, key: string, nth: (n: number) => T): T {
  const { ownFiles } = run.premises;
  const values = settled.get(ownFiles) ?? settled.set(ownFiles, new Map()).get(ownFiles)!;
  const taken = takenIn(run);
  let value = values.get(key) as T | undefined;
  // State is arranged before the arguments are made, and must differ from them too.
  const isState = value === undefined && /^\w+ (field|state):/.test(key);
  const later = isState
    ? [...values].filter(([other]) => / arg:/.test(other)).map(([, each]) => each)
    : [];
  for (let n = 0; value === undefined; n++) {
    const candidate = nth(n);
    if (!taken.has(candidate) && !later.includes(candidate)) value = candidate;
  }
  if (!run.mutant) values.set(key, value);
  taken.add(value);
  return value;
}

export function numberFor(run: Run, key: string, name: string): number {
  return distinct(run, `number ${key}`, (n) => plainNumber(name, n));
}

/** Numbers the samples that have no plain value, such as dates, from 0. */
export function countFor(run: Run, key: string): number {
  return -1 - distinct(run, `count ${key}`, (n) => -1 - n);
}

/** `wording` is what the text needs for each operation on it to change it. */
export function textFor(
  run: Run,
  key: string,
  name: string,
  wording: Hint["wording"] = {},
): string {
  const plain = distinct(run, `text ${key}`, (n) => plainString(name, n));
  const { inner = [], capital, padded } = wording;
  const whole = inner.reduce((text, part, at) => `${text}${part}${["b", "c", "d"][at % 3]}`, plain);
  const cased = capital ? whole[0].toUpperCase() + whole.slice(1) : whole;
  return padded ? ` ${cased} ` : cased;
}
