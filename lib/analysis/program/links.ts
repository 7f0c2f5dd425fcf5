/** Which files bring in which others: by import, by `/// <reference>`, or by an option. */
export class Links {
  readonly #targets = new Map<string, Set<string>>();
  readonly #importers = new Map<string, string[]>();

  add(from: string, to: string): void {
    const targets = this.#targets.get(from) ?? new Set<string>();
    if (targets.has(to)) return;
    this.#targets.set(from, targets.add(to));
    if (!this.#importers.get(to)?.push(from)) this.#importers.set(to, [from]);
  }

  /** The files that bring in any other. */
  get importers(): Iterable<string> {
    return this.#targets.keys();
  }

  targetsOf(path: string): Iterable<string> {
    return this.#targets.get(path) ?? [];
  }

  isBroughtIn(path: string): boolean {
    return this.#importers.has(path);
  }

  /** These files, and all that they bring in at any depth. */
  below(paths: Iterable<string>): Set<string> {
    return closure(paths, this.#targets);
  }

  /** This file, and all that bring it in at any depth. */
  above(path: string): Set<string> {
    return closure([path], this.#importers);
  }
}

function closure(
  starts: Iterable<string>,
  steps: ReadonlyMap<string, Iterable<string>>,
): Set<string> {
  const found = new Set(starts);
  for (const path of found) for (const next of steps.get(path) ?? []) found.add(next);
  return found;
}
