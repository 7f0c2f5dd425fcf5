import assert from "node:assert/strict";
import { specsOf } from "./planned.ts";

const API = `export interface User { id: number; name: string; boss?: User }
export class Api {
  ready = false;
  find(id: number): User | null { return null; }
  load(): Promise<User> { throw 1; }
  save(user: User): void {}
  log(text: string): void {}
  raw(): any {}
}`;

/** Each case is the body of a class that has `api`; then its titles, and lines of its spec. */
const CASES: Record<
  string,
  { body: string; titles?: string[]; has?: string[]; lacks?: string[]; todos?: string[] }
> = {
  "calls are followed through private methods, aliases and destructuring": {
    body: `run(id: number) { const { api } = this; const same = api; this.#say(same, id); }
      #say(api: Api, id: number) { api?.log(\`user \${id}\`); }`,
    has: ["expect(api.log).toHaveBeenCalledWith('user 11');"],
  },
  "each side of a branch on a double's result gets a test that expects only its own calls": {
    body:
      `run() { const user = this.api.find(7); if (user) this.api.save(user); else this.api.log('none'); }`,
    titles: [
      "run should call api.find and api.save",
      "run should call api.log when api.find returns null",
    ],
    has: [".withApiFindReturn(null)", "expect(api.log).toHaveBeenCalledWith('none');"],
  },
  "the main path is the one that gets past the guards": {
    body:
      `run(mode: string) { if (mode !== 'full') return; this.api.log(mode); this.api.log('done'); }`,
    titles: [
      "run should call api.log when mode is full",
      "run should not call api.log when mode is not full",
    ],
  },
  "a handled failure of a double is a branch": {
    body:
      `async run() { try { await this.api.load(); } catch (error: any) { this.api.log(error.error.detail); } }`,
    has: [
      "api.load.mockRejectedValue(Object.assign(new Error('failure'), { error: { detail: 'detail' } }));",
      "expect(api.log).toHaveBeenCalledWith('detail');",
    ],
  },
  "nothing is expected of a branch that cannot be decided": {
    body:
      `run() { this.api.log('start'); if (performance.now() > 5) this.api.log(this.api.find(1)!.name); }`,
    has: ["toHaveBeenCalledWith('start')", "api.find.mockReturnValue({ id: 11, name: 'Aurora' });"],
    lacks: ["expect(api.find)", "toHaveBeenCalledWith('Aurora')"],
  },
  "nothing is expected after a return that may happen": {
    body: `run() { if (performance.now() > 5) return; this.api.log('late'); }`,
    titles: ["run should complete"],
  },
  "a call that the constructor also makes is counted": {
    body: `first = this.api.find(1); run() { this.api.find(1); }`,
    has: ["expect(api.find).toHaveBeenCalledTimes(2);"],
  },
  "a field that another method sets is arranged by calling that method": {
    body:
      `private user?: User; select(user: User) { this.user = user; } run() { this.api.log(this.user!.name); }`,
    has: ["subject.select({ id: 11, name: 'Aurora' });\n\n      subject.run();"],
  },
  "a reset is tested from a state in which it shows": {
    body: `open = false; close() { this.open = false; }`,
    has: ["subject.open = true;", "expect(subject.open).toBe(false);"],
  },
  "an untyped result takes the shape that its use needs": {
    body: `run() { return this.api.raw().rows.map((row: any) => row.price * 2); }`,
    has: ["api.raw.mockReturnValue({ rows: [{ price: 20 }] });", "expect(result).toEqual([40]);"],
  },
  "strings get the format that they are parsed as": {
    body:
      `json(text: string) { return JSON.parse(text).name; } count(text: string) { return Number(text) + 1; }
      link(origin: string) { this.api.log(new URL(origin + '/a').href); }`,
    has: [
      "subject.json(JSON.stringify({ name: 'Aurora' }))",
      "subject.count('1')",
      "subject.link('https://example.com')",
    ],
  },
  "a timer runs on a fake clock": {
    body: `run() { setTimeout(() => this.api.log('later'), 250); }`,
    has: ["vi.useFakeTimers();", "vi.advanceTimersByTime(250);", "toHaveBeenCalledWith('later')"],
  },
  "work in a promise that nothing awaits is settled first": {
    body: `busy = false; run() { this.fetch(); this.busy = true; }
      private async fetch() { await this.api.load(); this.busy = false; }`,
    has: ["await settle();"],
    lacks: ["expect(subject.busy).toBe(true)"],
  },
  "nothing is expected after a library's promise that the test cannot await": {
    body: `run() { this.api.log('now'); this.later(); }
      private async later() { await crypto.subtle.digest('SHA-1', new Uint8Array()); this.api.log('later'); }`,
    has: ["toHaveBeenCalledWith('now')"],
    lacks: ["toHaveBeenCalledWith('later')"],
  },
  "a branch that would crash on its samples is left out": {
    body:
      `size?: number; run() { if (this.size) this.api.log('sized'); return new Array(6 / this.size!); }`,
    titles: ["run should call api.log"],
  },
  "a string is made to match the pattern that it is tested with": {
    body: `run(file: string) { if (!file.match(/\\.(jpg|png)$/i)) return; this.api.log(file); }
      year(code: string) { return /^[A-Z]{2}-(\\d{4})$/.exec(code)![1]; }`,
    has: ["subject.run('file.jpg');", "subject.year('AA-1234');", "expect(result).toBe('1234');"],
  },
  "a spread sample keeps its parts, but for those that the copy loses": {
    body: `keep(user: User) { this.api.save({ ...user, name: 'new' }); }
      strip(user: Partial<User>) { const copy = { ...user }; delete copy.id; this.api.save({ id: 7, name: 'n', ...copy }); }`,
    has: [
      "toHaveBeenCalledWith({ id: 11, name: 'new' })",
      "toHaveBeenCalledWith(expect.objectContaining({ name: 'Aurora' }))",
    ],
  },
  "a copy of a sample misses what is written to the sample later": {
    body: `run(user: User) { const copy = { ...user }; user.name = 'new'; return copy.name; }`,
    has: ["expect(result).toBe('Aurora');"],
  },
  "a model that is given an argument it does not declare gives unknown": {
    body: `known() { return JSON.parse('[1]')[0]; }
      revived() { return JSON.parse('[2]', (key, n) => key ? n + 1 : n)[0]; }`,
    has: ["expect(result).toBe(1);", "expect(() => subject.revived()).not.toThrow();"],
  },
  "an act that waits for a timer is awaited once the clock has moved": {
    body:
      `async run() { await new Promise((go) => setTimeout(go, 50)); this.api.log('late'); return 7; }`,
    has: [
      "const promise = subject.run();",
      "const result = await promise;",
      "toBe(7)",
      "toHaveBeenCalledWith('late')",
    ],
  },
  "a promise that waits for a timer is not awaited through unknown code": {
    body:
      `async run() { this.api.log('start'); await Promise.any([new Promise((go) => setTimeout(go, 50))]); }`,
    has: ["toHaveBeenCalledWith('start')"],
    lacks: ["await subject.run()"],
  },
  "nothing is expected of a change that follows a possible throw": {
    body:
      `async run(user: User) { this.api.log('try'); if (performance.now() > 5) throw new Error(); user.id = 0; }`,
    has: ["await subject.run(user).catch(() => 'tolerated');", "toHaveBeenCalledWith('try')"],
    lacks: ["expect(user.id)"],
  },
  "a walk up a recursive type ends": {
    body: `depth(user: User | undefined): number { return user ? 1 + this.depth(user.boss) : 0; }`,
    has: ["expect(result).toBe(2);"],
  },
  "a loop without end is a todo": {
    body: `run() { while (true) this.api.log('again'); }`,
    todos: ["it loops without end on its samples"],
  },
  "a thrown error is expected by its class and its message": {
    body: `run(id: number) { if (id < 0) throw new RangeError('negative'); this.api.find(id); }`,
    has: [
      "expect(() => subject.run(-1)).toThrow(expect.objectContaining({ constructor: RangeError, message: 'negative' }));",
    ],
  },
  "the browser's globals are a todo where there is no DOM": {
    body: `run() { return document.title; }`,
    todos: ["it uses document, and the tests run without a DOM"],
  },
  "a call that needs an environment variable is a todo": {
    body: `run() { return process.env.HOSTS!.split(','); }
      key() { return Buffer.from(process.env.KEY!, 'base64'); }
      maybe() { this.api.log('a'); return process.env.HOSTS?.split(','); }`,
    todos: Array(2).fill("whether it throws depends on a value that cannot be arranged"),
  },
  "a global that only a script defines is made by the test that calls it": {
    body: `run() { (globalThis as any).analytics.track('seen'); }
      own() { (globalThis as any).hook = () => 1; (globalThis as any).hook(); }`,
    has: [
      "vi.stubGlobal('analytics', { track });",
      "vi.unstubAllGlobals();",
      "expect(track).toHaveBeenCalledWith('seen');",
    ],
    lacks: ["hook"],
  },
  "a list is as long as the indexes that the code spells out": {
    body: `run(names: string[]) { this.api.log(names[0].trim() + names[2].trim()); }`,
    has: [
      "[' Aurora ', 'Jasper', ' Hazel ']",
      "expect(api.log).toHaveBeenCalledWith('AuroraHazel');",
    ],
  },
  "a global that nothing declares is made by the test too": {
    body: `run() { tracker.send('seen'); }`,
    has: ["vi.stubGlobal('tracker', { send });"],
  },
  "an act that cannot be awaited expects nothing after a library's promise": {
    body:
      `async run() { this.api.log('start'); await import('./api'); this.api.log('loaded'); await new Promise(() => {}); }`,
    has: ["toHaveBeenCalledWith('start')"],
    lacks: ["loaded"],
  },
  "a script's global is not taken to have loaded": {
    body:
      `async run() { await new Promise((ready) => { if ((globalThis as any).Player) ready(1); }); this.api.log('ready'); }`,
    lacks: ["await subject.run()", "'ready'"],
  },
  "a function that is made with new can be called": {
    body:
      `run() { const f = new Function('v', 'return v'); this.api.log(typeof f); f(1); this.api.log('done'); }`,
    has: ["toHaveBeenCalledWith('done')"],
    lacks: ["'object'"],
  },
  "a proxy may do what its target does, or anything else": {
    body: `run() { const f = new Proxy(() => this.api.find(1)!.name, { apply: () => 'other' });
      this.api.log(f()); this.api.log(\`list \${Array.isArray(new Proxy([], {}))}\`); }`,
    has: ["api.find.mockReturnValue("],
    lacks: ["expect(api.find)", "With('Aurora')", "list false"],
  },
  "an instance of a class that is not followed may be a function": {
    body: `run() { class Task extends Function {} new Task()(); this.api.log('done'); }`,
    has: ["toHaveBeenCalledWith('done')"],
  },
  "what a constructor returns takes the place of its instance": {
    body:
      `run() { class Maker { constructor() { return () => 'made'; } } this.api.log((new Maker() as any)()); }`,
    has: ["toHaveBeenCalledWith('made')"],
  },
  "a todo names the crash of a branch that may run": {
    body: `run() { const none: any = undefined; if (performance.now() > 5) none.go(); }`,
    todos: [
      "whether it throws depends on a value that cannot be arranged: on one path, none is undefined when go is read",
    ],
  },
  "the network is replaced": {
    body: `async run() { return (await fetch('/a')).ok; }`,
    has: ["vi.spyOn(globalThis, 'fetch')", "vi.restoreAllMocks();"],
  },
};

const spec = specsOf(
  Object.fromEntries(
    Object.values(CASES).map(({ body }, index) => [
      `case${index}.ts`,
      `import { Api, type User } from './api';\nexport class Subject {\nconstructor(private api: Api) {}\n${body}\n}`,
    ]),
  ),
  { "api.ts": API },
);

Object.entries(CASES).forEach(([name, { titles, has = [], lacks = [], todos = [] }], index) => {
  Deno.test(name, async () => {
    const made = await spec(`case${index}.ts`);
    assert.deepEqual(made.todos, todos);
    if (titles) assert.deepEqual(made.titles, titles);
    for (const line of has) assert.ok(made.text.includes(line), `${line}\nis not in\n${made.text}`);
    for (const line of lacks) assert.ok(!made.text.includes(line), `${line}\nis in\n${made.text}`);
  });
});

Deno.test("an overload's keyed sample may be given to its implementation's parameter", async () => {
  const { text } = await specsOf({
    "a.ts": `export function read<T, K extends keyof T>(from: T, key: K): T[K];
      export function read<T, K extends keyof T>(from: T, key: K) { return from[key]; }`,
  })("a.ts");
  assert.match(text, /expect\(result\)/);
});
