/** As a base class, it makes `new` add the fields of its subclass to an object that exists. */
const Existing = function (target: object): object {
  return target;
} as unknown as new (target: object) => object;

/** The field is private, so a copy of its object lacks it, and nothing that lists keys sees it. */
class Attachments extends Existing {
  readonly #all = new Map<object, unknown>();

  static of(target: object): Map<object, unknown> | undefined {
    return #all in target ? target.#all : undefined;
  }

  static make(target: object): Map<object, unknown> {
    return Attachments.of(target) ?? new Attachments(target).#all;
  }
}

/**
 * A `WeakMap` for the things of one run, which keeps each entry on its key. V8's quick collections
 * take a `WeakMap`'s values for alive, and these lead back to their run: every run would wait for a
 * full collection, and the heap would grow to several times what is in use.
 */
export class Attached<Key extends object, Data> {
  get(key: Key): Data | undefined {
    return Attachments.of(key)?.get(this) as Data | undefined;
  }

  has(key: Key): boolean {
    return Attachments.of(key)?.has(this) ?? false;
  }

  set(key: Key, data: Data): this {
    Attachments.make(key).set(this, data);
    return this;
  }

  delete(key: Key): void {
    Attachments.of(key)?.delete(this);
  }
}
