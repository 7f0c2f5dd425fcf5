/** How many classes with behaviour each feature has. */
const CLASSES_PER_FEATURE = 5;

const SHARED: Readonly<Record<string, string>> = {
  "shared/tokens.ts": `import { InjectionToken } from '@angular/core';

export const API_URL = new InjectionToken<string>('API_URL');
`,
  "shared/page.ts": `export interface Page<T> {
  items: T[];
  total: number;
}
`,
};

/**
 * The files of an Angular application with this many classes, by path. Each feature has a service
 * over HTTP, a signal store, two components and a pipe, and uses the store of an earlier feature.
 */
export function generatedApp(classes: number): Record<string, string> {
  const features = Array.from({ length: classes / CLASSES_PER_FEATURE }, (_, i) => feature(i));
  return Object.assign({}, SHARED, ...features);
}

/** Whether a file of the application holds a class. */
export function holdsClass(path: string): boolean {
  return /\.(service|store|component|pipe)\.ts$/.test(path);
}

function feature(index: number): Record<string, string> {
  const [name, Name] = [`item${index}`, `Item${index}`];
  const parent = Math.floor(index / 2);
  const files = {
    ".ts": `export interface ${Name} {
  id: number;
  title: string;
  price: number;
  state: 'draft' | 'live' | 'sold';
  tags: string[];
  owner?: { name: string; email: string };
}
`,
    ".service.ts": `import { HttpClient } from '@angular/common/http';
import { Inject, Injectable } from '@angular/core';
import { catchError, map, Observable, of } from 'rxjs';
import { Page } from '../shared/page';
import { API_URL } from '../shared/tokens';
import { ${Name} } from './${name}';

@Injectable({ providedIn: 'root' })
export class ${Name}Service {
  constructor(private http: HttpClient, @Inject(API_URL) private url: string) {}

  list(page: number): Observable<${Name}[]> {
    return this.http.get<Page<${Name}>>(this.url + '/${name}', { params: { page } }).pipe(
      map((found) => found.items),
      catchError(() => of([])),
    );
  }

  save(item: ${Name}): Observable<${Name}> {
    if (item.id > 0) return this.http.put<${Name}>(this.url + '/${name}/' + item.id, item);
    return this.http.post<${Name}>(this.url + '/${name}', item);
  }
}
`,
    ".store.ts": `import { computed, Injectable, signal } from '@angular/core';
import { ${Name} } from './${name}';
import { ${Name}Service } from './${name}.service';

@Injectable({ providedIn: 'root' })
export class ${Name}Store {
  readonly items = signal<${Name}[]>([]);
  readonly total = computed(() => this.items().reduce((sum, item) => sum + item.price, 0));

  constructor(private service: ${Name}Service) {}

  load(page: number): void {
    this.service.list(page).subscribe((items) => this.items.set(items));
  }

  remove(id: number): void {
    this.items.update((items) => items.filter((item) => item.id !== id));
  }
}
`,
    "-list.component.ts": `import { Component, inject, input, OnInit, output } from '@angular/core';
import { Router } from '@angular/router';
import { ${Name} } from './${name}';
import { ${Name}Store } from './${name}.store';

@Component({ selector: 'app-${name}-list', templateUrl: './${name}-list.component.html' })
export class ${Name}ListComponent implements OnInit {
  protected readonly store = inject(${Name}Store);
  private readonly router = inject(Router);
  readonly page = input(1);
  readonly picked = output<${Name}>();

  ngOnInit(): void {
    this.store.load(this.page());
  }

  open(item: ${Name}): void {
    this.picked.emit(item);
    if (item.state === 'draft') this.router.navigate(['/${name}', item.id, 'edit']);
  }
}
`,
    "-list.component.html": `<h2>Total: {{ store.total() }}</h2>
@for (item of store.items(); track item.id) {
  <button (click)="open(item)">{{ item.title }}</button>
} @empty {
  <p>Nothing here.</p>
}
`,
    "-form.component.ts": `import { Component, EventEmitter, Input, Output } from '@angular/core';
import { FormControl, ReactiveFormsModule, Validators } from '@angular/forms';
import { Item${parent}Store } from '../item${parent}/item${parent}.store';
import { ${Name} } from './${name}';
import { ${Name}Service } from './${name}.service';

@Component({
  selector: 'app-${name}-form',
  imports: [ReactiveFormsModule],
  template: '<input [formControl]="title" /><button (click)="save()">Save</button>',
})
export class ${Name}FormComponent {
  @Input() item!: ${Name};
  @Output() saved = new EventEmitter<${Name}>();
  title = new FormControl('', { nonNullable: true, validators: Validators.required });

  constructor(private service: ${Name}Service, private parent: Item${parent}Store) {}

  save(): void {
    if (this.title.invalid) return;
    this.service.save({ ...this.item, title: this.title.value }).subscribe((item) => {
      this.saved.emit(item);
      this.parent.load(1);
    });
  }
}
`,
    ".pipe.ts": `import { Pipe, PipeTransform } from '@angular/core';
import { ${Name} } from './${name}';

@Pipe({ name: '${name}Label' })
export class ${Name}Pipe implements PipeTransform {
  transform(item: ${Name}, short: boolean): string {
    return short ? item.title : item.title + ' (' + item.tags.join(', ') + ')';
  }
}
`,
  };
  return Object.fromEntries(
    Object.entries(files).map(([end, text]) => [`${name}/${name}${end}`, text]),
  );
}
