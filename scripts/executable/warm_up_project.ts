/** A small project that takes a run through most of the code that real ones do. */
export const WARM_UP_PROJECT: Readonly<Record<string, string>> = {
  "package.json": JSON.stringify({
    dependencies: { "@angular/core": "^21.0.0", rxjs: "^7.8.0" },
    devDependencies: { vitest: "^4.0.0", jsdom: "^27.0.0" },
  }),
  "angular.json": JSON.stringify({
    projects: {
      app: { root: "", architect: { test: { builder: "@angular/build:unit-test" } } },
    },
  }),
  "tsconfig.json": `{
    // Comments are allowed.
    "compilerOptions": {
      "strict": true,
      "target": "es2022",
      "module": "preserve",
      "experimentalDecorators": true,
      "paths": { "@app/*": ["./src/*"] },
    },
  }`,
  "tsconfig.spec.json": '{ "extends": "./tsconfig.json", "include": ["src/**/*.ts"] }',
  ".prettierrc": '{ "singleQuote": true, "printWidth": 100 }',
  ".editorconfig": "root = true\n[*.ts]\nindent_size = 2\n",
  ".gitignore": "node_modules\n",

  "node_modules/@angular/core/package.json": JSON.stringify({
    name: "@angular/core",
    version: "21.0.0",
    type: "module",
    exports: { ".": { types: "./index.d.ts" } },
  }),
  "node_modules/@angular/core/index.d.ts": `import * as rxjs from 'rxjs';
declare const SIGNAL: unique symbol;
type Signal<T> = (() => T) & { [SIGNAL]: unknown };
interface WritableSignal<T> extends Signal<T> {
  set(value: T): void;
  update(change: (value: T) => T): void;
}
interface InputSignal<T> extends Signal<T> {}
declare class EventEmitter<T> extends rxjs.Subject<T> { emit(value: T): void; }
declare function signal<T>(value: T): WritableSignal<T>;
declare function computed<T>(read: () => T): Signal<T>;
declare function input<T>(value: T): InputSignal<T>;
declare function inject<T>(token: abstract new (...args: any[]) => T): T;
declare const Component: (options: object) => ClassDecorator;
declare const Injectable: (options?: object) => ClassDecorator;
declare const Output: () => PropertyDecorator;
declare global { var ngDevMode: boolean | undefined; }
export { Component, computed, EventEmitter, inject, Injectable, input, Output, signal };
export type { InputSignal, Signal, WritableSignal };
`,
  "node_modules/rxjs/package.json": '{ "name": "rxjs", "version": "7.8.0", "types": "index.d.ts" }',
  "node_modules/rxjs/index.d.ts": `/// <reference lib="esnext.asynciterable" />
export type Operator<T, R> = (source: Observable<T>) => Observable<R>;
export type ValueOf<O> = O extends Observable<infer T> ? T : never;
export declare class Observable<T> {
  pipe<A>(a: Operator<T, A>): Observable<A>;
  pipe<A, B>(a: Operator<T, A>, b: Operator<A, B>): Observable<B>;
  subscribe(next?: Partial<{ next(value: T): void }> | ((value: T) => void)): void;
}
export declare class Subject<T> extends Observable<T> { next(value: T): void; }
export declare function of<A extends readonly unknown[]>(...values: [...A]): Observable<A[number]>;
export declare function map<T, R>(project: (value: T) => R): Operator<T, R>;
export declare function catchError<T, O>(recover: () => O): Operator<T, T | ValueOf<O>>;
`,

  "src/book.ts": `export enum Shelf { New, Old }
export interface Book { id: number; title: string; shelf: Shelf; due?: Date; tags: string[] }
export type Draft = Omit<Book, 'id'> & { state: 'open' | 'sent' };

export function label({ title, tags }: Readonly<Book>, short = false): string {
  return short || tags.length === 0 ? title.trim() : \`\${title} (\${tags.join(', ')})\`;
}
`,
  "src/library.ts": `import { Injectable } from '@angular/core';
import { catchError, map, Observable, of } from 'rxjs';
import { Book, Draft } from '@app/book';

export abstract class Api {
  abstract get<T>(url: string): Observable<T>;
  abstract post(url: string, body: unknown): Promise<Record<string, number>>;
}

@Injectable({ providedIn: 'root' })
export class Library {
  constructor(private readonly api: Api) {}

  search(words: string): Observable<Book[]> {
    return this.api.get<{ books: Book[] }>('/books/' + words).pipe(
      map(({ books }) => books.filter((book) => book.id > 0)),
      catchError(() => of([])),
    );
  }

  async add(draft: Draft): Promise<number> {
    if (draft.state !== 'open') throw new Error('It was sent.');
    try {
      const { id } = await this.api.post('/books', { ...draft, state: 'sent' });
      localStorage.setItem('last', JSON.stringify(id));
      return id;
    } catch {
      return -1;
    }
  }
}
`,
  "src/shelf.ts":
    `import { Component, computed, EventEmitter, inject, input, Output, signal } from '@angular/core';
import { Book } from './book';
import { Library } from './library';

@Component({ selector: 'app-shelf', templateUrl: './shelf.html' })
export class ShelfComponent {
  private readonly library = inject(Library);
  readonly words = input('');
  readonly books = signal<Book[]>([]);
  readonly count = computed(() => this.books().length);
  @Output() picked = new EventEmitter<Book>();

  ngOnInit(): void {
    this.library.search(this.words()).subscribe((books) => this.books.set(books));
  }

  pick(book: Book, event?: MouseEvent): void {
    event?.preventDefault();
    for (const each of this.books()) if (each.id === book.id) this.picked.emit(each);
  }
}
`,
  "src/shelf.html": `<h2 [class.empty]="count() === 0">{{ count() }} books</h2>
@if (words(); as asked) { <p *ngIf="asked">{{ asked | uppercase }}</p> }
@for (book of books(); track book.id) {
  <button type="button" (click)="pick(book, $event)">{{ book.title }}</button>
} @empty { <p>None &amp; none due.</p> }
`,
};
