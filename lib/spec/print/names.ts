import { isIdentifierName } from "./quoting.ts";

const RESERVED = `arguments await break case catch class const continue debugger default delete do
  else enum eval export extends false finally for function if implements import in instanceof
  interface let new null package private protected public return static super switch this throw
  true try typeof undefined var void while with yield NaN Infinity
  Object Promise Record Parameters HTMLElement require module exports
  describe it xit expect expectAsync beforeEach afterEach spyOn vi jest jasmine`.split(/\s+/);

/** The names of one file or block. No name that it gives out shadows or repeats another. */
export class Names {
  readonly #own = new Set<string>();
  /** Names of inner blocks, which would shadow a later name of this one. */
  readonly #inner = new Set<string>();
  readonly #outer?: Names;

  private constructor(outer?: Names) {
    this.#outer = outer;
  }

  static ofFile(taken: Iterable<string> = []): Names {
    const names = new Names();
    names.reserve([...RESERVED, ...taken]);
    return names;
  }

  block(): Names {
    return new Names(this);
  }

  reserve(names: Iterable<string>): void {
    for (const name of names) {
      this.#own.add(name);
      for (let outer = this.#outer; outer; outer = outer.#outer) outer.#inner.add(name);
    }
  }

  /** Takes `wanted` if it is free, else `wanted` with the suffix, else with a number too. */
  claim(wanted: string, suffix = ""): string {
    const cleaned = wanted.replace(/[^\p{ID_Continue}$]/gu, "_");
    const base = isIdentifierName(cleaned) ? cleaned : `_${cleaned}`;
    let name = this.#isFree(base) ? base : base + suffix;
    for (let count = 2; !this.#isFree(name); count++) name = `${base}${suffix}${count}`;
    this.reserve([name]);
    return name;
  }

  #isFree(name: string): boolean {
    return !this.#inner.has(name) && !this.#sees(name);
  }

  #sees(name: string): boolean {
    return this.#own.has(name) || (this.#outer !== undefined && this.#outer.#sees(name));
  }
}
