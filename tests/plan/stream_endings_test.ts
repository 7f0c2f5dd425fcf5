import assert from "node:assert/strict";
import { specsOf } from "./planned.ts";

const PACKAGES = {
  "vitest.config.ts": "export default { test: { environment: 'jsdom' } }",
  "node_modules/rxjs/index.d.ts": `export class Observable<T> {
      pipe(...operators: unknown[]): Observable<T>;
      subscribe(next?: (value: T) => void): unknown;
    }
    export class Subject<T> extends Observable<T> { next(value: T): void }
    export function finalize(work: () => void): unknown;
    export function fromEvent(target: unknown, name: string): Observable<Event>;`,
  "node_modules/@ngneat/until-destroy/index.d.ts": `export function UntilDestroy(): ClassDecorator;
    export function untilDestroyed(instance: object): unknown;`,
  "api.ts": "export class Api { log(text: string): void {} name(): string { return ''; } }",
};

async function textOf(body: string, decorator = "") {
  const source = `import { finalize, fromEvent, Subject } from 'rxjs';
    import { UntilDestroy, untilDestroyed } from '@ngneat/until-destroy';
    import { Api } from './api';
    ${decorator} export class Panel { ${body} }`;
  const { text, todos } = await specsOf({ "a.ts": source }, PACKAGES)("a.ts");
  assert.deepEqual(todos, []);
  return text;
}

const DESTROYED = `constructor(private api: Api) {
    new Subject().pipe(untilDestroyed(this), finalize(() => api.log('ended'))).subscribe();
  }
  ngOnDestroy() { this.api.log('hook'); }`;

Deno.test("untilDestroyed ends after ngOnDestroy", async () => {
  assert.match(await textOf(DESTROYED, "@UntilDestroy()"), /'hook'\)[^]*'ended'\)/);
});

Deno.test("where the decorator may not have wrapped the hook, the end is not expected", async () => {
  assert.doesNotMatch(await textOf(DESTROYED), /'ended'/);
});

const listening = (act: string) =>
  `constructor(private api: Api) {}
  run() {
    let heard = 'nothing';
    fromEvent(window, 'resize').subscribe(() => heard = this.api.name().trim());
    ${act};
    return heard;
  }`;

Deno.test("fromEvent may emit what the code itself dispatches", async () => {
  const text = await textOf(listening("window.dispatchEvent(new Event('resize'))"));
  assert.doesNotMatch(text, /'nothing'/);
  assert.match(text, /api\.name\.mockReturnValue/);
});

Deno.test("fromEvent stays silent where the code sets off only other events", async () => {
  assert.match(await textOf(listening("document.body.click()")), /toBe\('nothing'\)/);
});
