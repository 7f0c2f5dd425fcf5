import assert from "node:assert/strict";
import { specsOf } from "./planned.ts";

const PACKAGES = {
  "node_modules/wire/package.json": { name: "wire", version: "1.0.0", types: "index.d.ts" },
  "node_modules/wire/index.d.ts": `export function ask(text: string): Promise<string>;
    export function poll(done: (text: string) => void): void;
    export function isId(text: string): boolean;
    export function draw(options: { on: Element }): number;
    export class Api { users: { list(): Promise<string[]> }; static VERSION: string }
    export class Socket { on(name: string, heard: () => void): this; disconnect(): void }`,
};

const KARMA = { "package.json": { devDependencies: { karma: "6.4.0", "jasmine-core": "5.0.0" } } };
const JSDOM = { "vitest.config.ts": "export default { test: { environment: 'jsdom' } }" };

async function specOf(code: string, files = {}) {
  const source = `import { Api, ask, draw, isId, poll, Socket } from 'wire';\n${code}`;
  return await specsOf({ "src/a.ts": source }, { ...PACKAGES, ...files })("src/a.ts");
}

const leaves = (name: string) => `it calls ${name}, which would reach outside the test`;

Deno.test("where no module can be mocked, what would leave is a todo and the rest runs", async () => {
  const { todos, titles } = await specOf(
    `import { rmSync } from 'node:fs'; import { load } from 'untyped';
    export function a() { return ask('a'); }
    export function b() { poll(() => {}); }
    export function c() { return new Socket(); }
    export function d() { return new Api().users.list(); }
    export function e(path: string) { rmSync(path); }
    export async function f() { await load(); }
    export function check(id: string) { return isId(id); }`,
    KARMA,
  );
  assert.deepEqual(
    todos,
    ["ask", "poll", "Socket", "new Api().users.list", "rmSync", "load"].map(leaves),
  );
  assert.match(titles.at(-1)!, /^should complete/);
});

Deno.test("there, a client in a field is swapped for a double, at any depth", async () => {
  const { text, todos } = await specOf(
    `export class Users { private api = new Api();
      async first() { const { users } = this.api; return (await users.list())[0]; } }`,
    KARMA,
  );
  assert.deepEqual(todos, []);
  assert.match(text, /users\['api'\] = \{ users: stub[^]*expect\(result\)\.toBe\('list'\)/);
});

Deno.test("what no spy can get in front of is a todo", async () => {
  const { todos } = await specOf(`const copy = ask; const api = new Api(); let later: Api;
    export function a() { return copy('a'); }
    export function b() { return api.users.list(); }
    export function c() { return later.users.list(); }
    export function d(texts: string[]) { return texts.map(ask); }
    export class Line extends Socket { name() { return 'line'; } }`);
  assert.deepEqual([...new Set(todos)], [
    ...["copy", "api.users.list", "later.users.list"].map(leaves),
    "it hands on ask, which may reach outside the test",
    "it extends Socket, which would reach outside the test",
  ]);
});

Deno.test("a class whose static members are read is not replaced", async () => {
  const { text } = await specOf(`export class Users { api = new Api();
    list() { return Api.VERSION ? this.api.users.list() : undefined; } }`);
  assert.doesNotMatch(text, /vi\.mock\(/);
  assert.match(text, /users\.api = \{ users: stub/);
});

Deno.test("a file that connects as it loads is not even imported", async () => {
  const { text, todos } = await specOf(
    `import { socket } from './socket'; export function hangUp() { socket.disconnect(); }`,
    { "src/socket.ts": "import { Socket } from 'wire'; export const socket = new Socket();" },
  );
  assert.deepEqual(todos, [`importing ${leaves("Socket")}`]);
  assert.doesNotMatch(text, /from '\.\/a'/);
});

Deno.test("of sources that share imports, only those that load a connection are refused", async () => {
  const using = (name: string) => `import './${name}'; export const one = () => 1;`;
  const sources = { "a.ts": using("quiet"), "b.ts": using("both"), "c.ts": using("both") };
  const spec = specsOf({ ...sources, "d.ts": using("a") }, {
    ...PACKAGES,
    "quiet.ts": "export const two = 2;",
    "both.ts": "export * from './quiet'; export * from './socket';",
    "socket.ts": "import { Socket } from 'wire'; export const socket = new Socket();",
  });
  const todos = [];
  for (const name of ["a.ts", "b.ts", "c.ts", "d.ts"]) todos.push((await spec(name)).todos.length);
  assert.deepEqual(todos, [0, 1, 1, 0]);
});

Deno.test("a package that stays inside runs for real", async () => {
  const { text, todos } = await specOf(`import { hash } from 'bcrypt';
    export async function secret(text: string) { return await hash(text, 4); }`);
  assert.deepEqual(todos, []);
  assert.doesNotMatch(text, /spyOn/);
});

Deno.test("a package's settings are not replaced, as its other functions may need them", async () => {
  const { text } = await specOf(`import { configure, each } from 'untyped';
    export function start(names: string[]) { configure({}); each(names, () => {}); }`);
  assert.doesNotMatch(text, /spyOn|todo/);
});

Deno.test("a library gets a real element, or the test is a todo", async () => {
  const code = `export function list(host: HTMLUListElement) { return draw({ on: host }); }
    export function paint(host: HTMLCanvasElement) { return draw({ on: host }); }`;
  const simulated = await specOf(code, JSDOM);
  assert.match(simulated.text, /document\.createElement\('ul'\)/);
  assert.deepEqual(simulated.todos, [
    "a library would need a real host, which the test cannot make",
  ]);
  assert.match((await specOf(code, KARMA)).text, /document\.createElement\('canvas'\)/);
});

Deno.test("null is a sample only if the tsconfig that compiles the spec allows it", async () => {
  const text = async (strict: boolean) =>
    (await specOf(
      `export function nameOf(user: { name: string }) { return user ? user.name : '?'; }`,
      {
        "tsconfig.json": { compilerOptions: { strict: false }, exclude: ["**/*.spec.ts"] },
        "tsconfig.spec.json": { compilerOptions: { strict }, include: ["src/**/*.spec.ts"] },
      },
    )).text;
  assert.match(await text(false), /nameOf\(null\)/);
  assert.doesNotMatch(await text(true), /null/);
});

Deno.test("the entry points of RxJS that connect count as outside", async () => {
  const { todos } = await specOf(
    `import { fromFetch } from 'rxjs/fetch'; import { webSocket } from 'rxjs/webSocket';
    export function a() { return fromFetch('/a').subscribe(); }
    export function b() { return webSocket('ws://a.test').subscribe(); }`,
    KARMA,
  );
  assert.deepEqual(todos, ["fromFetch", "webSocket"].map(leaves));
});
