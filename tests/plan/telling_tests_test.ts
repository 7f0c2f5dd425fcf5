import assert from "node:assert/strict";
import { specsOf } from "./planned.ts";

const API = `export interface User { id: number; name: string; age: number; boss?: User }
export interface Session { put(text: string): void }
export class Api {
  find(id: number): User | null { return null; }
  all(): User[] { return []; }
  store(user: User): Promise<void> { throw 1; }
  within(work: (session: Session) => void): void {}
  send(...values: unknown[]): void {}
}
export class Logger { warn(text: string, cause?: unknown): void {} }`;

/** Each case is the body of a class that has `api` and `logger`; then what its spec has and lacks. */
const CASES: Record<string, { body: string; has: string[]; lacks?: string[] }> = {
  "samples that could be mistaken for each other differ": {
    body: `run(from: User, to: User, count: number, limit: number) {
      this.api.send(from.id, to.id, from.name, to.name, count, limit); }`,
    has: ["toHaveBeenCalledWith(11, 12, 'Aurora', 'Jasper', 3, 4)"],
  },
  "samples that the code compares are equal on the main path": {
    body: `run(id: number) { return this.api.all().find((user) => user.id === id)?.name; }`,
    has: ['should call api.all and return "Aurora"'],
  },
  "a list has an item on each side of a filter": {
    body:
      `run(users: User[]) { return users.filter((user) => user.age >= 18).map(({ age }) => age); }`,
    has: ["age: 34 }", "age: 17 }", "expect(result).toEqual([34]);"],
  },
  "a dictionary with numbers for keys has an entry": {
    body: `run(byId: Record<number, User>) { return Object.values(byId).map(({ age }) => age); }`,
    has: ["expect(result).toEqual([34]);"],
  },
  "an arrow that a field holds is seen to give something": {
    body: `user?: User; run = () => this.user;`,
    has: ["expect(result).toEqual(user);"],
  },
  "a title names the enum member that tells a union apart": {
    body: `run(shape: { kind: Kind.Dot } | { kind: Kind.Line; size: number }) {
      return shape.kind === Kind.Line ? shape.size : 0; }
    } export enum Kind { Dot, Line`,
    has: ["when shape.kind is Line"],
  },
  "a title names what a copy of an argument has anew": {
    body: `run(user: User) { return { ...user, age: user.age + 1 }; }`,
    has: ["it('should update age',"],
  },
  "a list that is sorted is out of order": {
    body: `run(ages: number[]) { return [...ages].sort((a, b) => a - b); }`,
    has: ["const ages: number[] = [41, 34];", "expect(result).toEqual([34, 41]);"],
  },
  "each operation on a string changes it": {
    body: `run(tag: string) { return tag.trim().toLowerCase().replace('_', '-'); }`,
    has: ["subject.run(' Travel_b ')", "expect(result).toBe('travel-b');"],
  },
  "a comparison is tried at its boundary": {
    body: `run(count: number) { return count > 17 ? 'adult' : 'child'; }`,
    has: [`18, 'adult'],`, `17, 'child'],`],
  },
  "a check of a length is tried at its boundary": {
    body: `run(code: string) { if (code.length > 5) this.api.send(); }`,
    has: ["subject.run('abcdef');", "subject.run('abcde');"],
  },
  "each operand of a condition decides some test": {
    body: `run(member: boolean, paid: boolean) { return member && paid; }`,
    has: ["true, true, true],", "false, true, false],", "true, false, false],"],
  },
  "what a ?. guards against gets a test": {
    body: `run(user: User) { return user.boss?.name; }`,
    has: ["should return undefined when user.boss is undefined"],
  },
  "a branch's test does not repeat what the main one expects": {
    body: `run() { const user = this.api.find(7); return user ? user.name : 'nobody'; }`,
    has: [`should return "nobody" when api.find returns null`],
  },
  "a call that a broken condition would make is expected not to be made": {
    body: `run(loud: boolean) { if (loud) this.api.send(); }`,
    has: ["expect(api.send).not.toHaveBeenCalled();"],
  },
  "a callback that is handed to a double is run": {
    body: `run() { this.api.within((session) => session.put('done')); }`,
    has: [
      "api.within.mock.calls[0][0](session);",
      "expect(session.put).toHaveBeenCalledWith('done');",
    ],
  },
  "initial values are expected, in the place of the bare construction": {
    body: `page = 'first'; open = false; private secret = 'kept';`,
    has: ["expect(subject.page).toBe('first');", "expect(subject.open).toBe(false);"],
    lacks: ["should construct", "secret"],
  },
  "a flag is seen while its call is pending": {
    body: `busy = false;
      async run(user: User) { this.busy = true; await this.api.store(user); this.busy = false; }`,
    has: ["new Promise<never>(() => undefined)", "expect(subject.busy).toBe(true);"],
  },
  "state is seen before a timer sets it back": {
    body:
      `text = ''; run(text: string) { this.text = text; setTimeout(() => this.text = '', 500); }`,
    has: ['should set text to "A short note" when no time has passed'],
  },
  "private state is seen through a member that reads it": {
    body: `private total = 0; add(count: number): void { this.total += count; }
      sum(): number { return this.total; }`,
    has: ["const afterwards = subject.sum();", "expect(afterwards).toBe(3);"],
    lacks: ["total"],
  },
  "a log's text is not expected": {
    body: `run(user: User) { this.logger.warn('no such user', user); }`,
    has: ["expect(logger.warn).toHaveBeenCalledWith(expect.any(String), user);"],
  },
  "an argument of a plain class whose method is called is a real one": {
    body: `run(span: Span) { return span.length(); } }
      export class Span { constructor(readonly from: number, readonly to: number) {}
      length() { return this.to * this.from; }`,
    has: ["const span = new Span(3, 4);", "expect(result).toBe(12);"],
  },
  "a sample that is like a list has as many items as its length says": {
    body:
      `run(files: { length: number; [at: number]: User; clear(): void }) { return Array.from(files).map((file) => file.name); }`,
    has: ["length: 1", "expect(result).toEqual(['Aurora']);"],
  },
  "what is parsed as JSON is never undefined": {
    body: `run(text: string) { return JSON.parse(text) || 'none'; }`,
    has: ["expect(result).toBe('none');"],
    lacks: ["JSON.stringify(undefined)"],
  },
  "a title's percent sign stays text in a table": {
    body: `run(unit: '%s' | '%d' | 'px') { return unit === '%s' ? 1 : unit === '%d' ? 2 : 3; }`,
    has: ["] as const)('should %s', (_, unit, expected) => {", "'%d', 2],"],
  },
  "the last operand of a long condition decides some test": {
    body: `open = false; step = -1;
      run(user?: User) { if (user && this.open && this.step >= 0) this.api.send('go'); }`,
    has: ["subject.step = 0;", "expect(api.send).toHaveBeenCalledWith('go');"],
  },
  "a boundary is found through arithmetic": {
    body: `run(page: number) { return Math.floor((page + 1) * 10) > 200; }`,
    has: ["19, false],", "20, true],"],
  },
  "the clock is held where the act reads it, and moved for a branch": {
    body: `run() { return new Date().getHours() < 18 ? 'day' : 'night'; }`,
    has: ["vi.setSystemTime(new Date('2021-06-16T18:00:00'));", "vi.useRealTimers();"],
  },
  "a date is not expected in a zone that it was not given in": {
    body: `run() { return [new Date(0).getHours(), new Date(2020, 0, 1).getTime(), 'known']; }`,
    has: ["toEqual([expect.any(Number), expect.any(Number), 'known'])"],
  },
  "a test that waits for a library keeps the real clock": {
    body:
      `async run() { await crypto.subtle.digest('SHA-1', new Uint8Array(1)); this.api.send(Date.now()); }`,
    has: ["toHaveBeenCalledWith(expect.any(Number))"],
    lacks: ["setSystemTime"],
  },
  "code that draws until it gets another number keeps the real ones": {
    body:
      `run() { const seen = new Set<number>(); while (seen.size < 2) seen.add(Math.random()); }`,
    has: ["subject.run()"],
    lacks: ["spyOn"],
  },
  "a large table is expected by its rows' names, and to have no blank": {
    body: `rows = [${
      [..."abcdefgh"].map((id) => `{ name: 'n${id}', path: '/${id}', tags: ['t${id}'] }`)
    }];`,
    has: [
      "expect.objectContaining({ name: 'nh' }),",
      "expect(blanksIn(subject.rows)).toEqual([]);",
    ],
    lacks: ["'/h'"],
  },
  "a long list is expected by its ends, and its known blank by its path": {
    body: `words = ['', ${Array.from({ length: 30 }, (_, at) => `'w${at}'`)}];`,
    has: [
      "expect.arrayContaining(['', 'w29'])",
      "expect(blanksIn(subject.words)).toEqual(['/0']);",
    ],
  },
  "a table with a part that is not known is not said to have no blank": {
    body: `words = [String(performance.now()), ${
      Array.from({ length: 30 }, (_, at) => `'w${at}'`)
    }];`,
    has: [],
    lacks: ["blanksIn"],
  },
  "a sort that leaves its order to the engine is not expected": {
    body:
      `run() { return [2, 1, 2].map((rank, at) => ({ rank, at })).sort((a, b) => a.rank < b.rank ? -1 : 1); }`,
    has: [],
    lacks: ["rank: 1"],
  },
  "texts whose order depends on the language are not expected in one": {
    body: `run() { return ['zoo', 'tea'].sort((a, b) => a.localeCompare(b)); }`,
    has: [],
    lacks: ["'tea'"],
  },
  "what is removed is what was added": {
    body: `private users: User[] = [];
      add(user: User) { this.users.push(user); }
      remove(user: User) { if (this.users.includes(user)) this.api.send('gone'); }`,
    has: ["subject.add(user);\n\n      subject.remove(user);"],
  },
  "a private field of another class is not expected": {
    body: `run() { return new Tally(); } } export class Tally { label = 'all'; private count = 7;`,
    has: ["expect.objectContaining({ label: 'all' })"],
    lacks: ["count"],
  },
  "a listener that is being removed is not run": {
    body: `private hear = () => this.api.send('heard');
      run(target: HTMLElement) { target.removeEventListener('click', this.hear); }`,
    has: ["toHaveBeenCalledWith('click', expect.any(Function))"],
    lacks: ["'heard'"],
  },
  "a listener's test names its event": {
    body:
      `run(target: HTMLElement) { target.addEventListener('click', () => this.api.send('heard')); }`,
    has: ['when "click" fires'],
  },
};

const spec = specsOf(
  Object.fromEntries(
    Object.values(CASES).map(({ body }, index) => [
      `case${index}.ts`,
      `import { Api, Logger, type User } from './api';
      export class Subject {\nconstructor(private api: Api, private logger: Logger) {}\n${body}\n}`,
    ]),
  ),
  { "api.ts": API },
);

Object.entries(CASES).forEach(([name, { has, lacks = [] }], index) => {
  Deno.test(name, async () => {
    const { text, todos } = await spec(`case${index}.ts`);
    assert.deepEqual(todos, []);
    for (const line of has) assert.ok(text.includes(line), `${line}\nis not in\n${text}`);
    for (const line of lacks) assert.ok(!text.includes(line), `${line}\nis in\n${text}`);
  });
});
