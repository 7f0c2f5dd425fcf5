import assert from "node:assert/strict";
import { specsOf } from "./planned.ts";

const ENVIRONMENT = `export const environment: {
  api: string; port: number; auth: { key: string }; extra?: { key: string }; url(): string;
} = { api: 'https://secret.test', port: 80, auth: { key: 'k' }, url: () => '' };`;

/** What the code hands on, and what its spec expects. */
const ROWS = [
  ["`${environment.api}/books/${id}`", "`${environment.api}/books/11`"],
  ["environment.api + '/books'", "`${environment.api}/books`"],
  ["environment.api + id", "`${environment.api}11`"],
  ["BASE + '/' + id", "`${environment.api}:${environment.port}/11`"],
  ["{ key: environment.auth.key }", "{ key: environment.auth.key }"],
  ["`${environment.port}`", "`${environment.port}`"],
  ["environment.api + '`$' + '{id}\\\\\\n'", "`${environment.api}\\`\\${id}\\\\\\n`"],
  ["`${environment.extra?.key}`", "expect.any(String)"],
  ["`${environment.url()}`", "expect.any(String)"],
  ["`${environment.api.slice(1)}/books`", "expect.any(String)"],
  ["`${environment.port + id}`", "expect.any(String)"],
  ["`${environment.api}/${performance.now()}`", "expect.any(String)"],
];

const specOf = specsOf(
  Object.fromEntries(ROWS.map(([code], index) => [
    `src/books${index}.ts`,
    `import { environment } from './environment';
    const BASE = \`\${environment.api}:\${environment.port}\`;
    export class Books {
      constructor(private http: { get(what: unknown): void }) {}
      load(id: number) { this.http.get(${code}); }
    }`,
  ])),
  { "src/environment.ts": ENVIRONMENT },
);

for (const [index, [code, expected]] of ROWS.entries()) {
  Deno.test(`${code} is expected as ${expected}`, async () => {
    const { text } = await specOf(`src/books${index}.ts`);
    assert.equal(/toHaveBeenCalledWith\((.*)\);/.exec(text)?.[1], expected);
    assert.equal(text.includes("from './environment'"), expected.includes("environment"));
    assert.ok(!text.includes("secret.test"));
  });
}
