interface Timer {
  readonly id: number;
  due: number;
  readonly every?: number;
  readonly fire: () => void;
}

/** Stands in for the global timers until it is disposed, as a runner's fake clock does. */
export class Clock {
  readonly #timers = new Map<number, Timer>();
  readonly #real = { setTimeout, setInterval, clearTimeout, clearInterval };
  readonly #realNow = Date.now;
  #now = 0;
  #ids = 0;
  #ticking = false;

  constructor() {
    const start =
      (repeats: boolean) => (work: (...args: unknown[]) => void, delay = 0, ...args: unknown[]) => {
        const id = ++this.#ids;
        const wait = Math.max(Math.trunc(delay) || 0, this.#ticking ? 1 : 0);
        const every = repeats ? Math.max(wait, 1) : undefined;
        this.#timers.set(id, { id, due: this.#now + wait, every, fire: () => work(...args) });
        return id;
      };
    const clear = (id: number) => void this.#timers.delete(id);
    Object.assign(globalThis, {
      setTimeout: start(false),
      setInterval: start(true),
      clearTimeout: clear,
      clearInterval: clear,
    });
    Date.now = () => 1_700_000_000_000 + this.#now;
  }

  /** Fires the next timer that is due by `end`, if there is one. */
  step(end: number): boolean {
    const [timer] = [...this.#timers.values()].filter(({ due }) => due <= end)
      .sort((a, b) => a.due - b.due || a.id - b.id);
    if (!timer) return false;
    this.#now = timer.due;
    if (timer.every) timer.due += timer.every;
    else this.#timers.delete(timer.id);
    this.#ticking = true;
    try {
      timer.fire();
    } finally {
      this.#ticking = false;
    }
    return true;
  }

  [Symbol.dispose](): void {
    Object.assign(globalThis, this.#real);
    Date.now = this.#realNow;
  }
}
