import { Component, Injectable, InjectionToken, Input, inject, input, model, signal } from '@angular/core';
import { ActivatedRoute } from '@angular/router';

export const ORDER = new InjectionToken<unknown>('order');

interface Buyer {
  name: string;
  greet(): string;
}
type Shelf = 'größe' | 'färbung';
type Sku = string & { readonly brand: 'Sku' };

@Component({ selector: 'app-prompt', template: '' })
export class Prompt {
  readonly mode = model<'create' | 'edit'>('create');
}

@Component({ selector: 'app-toggle', template: '' })
export class Toggle {
  readonly onLabel = input(0);
}

@Injectable({ providedIn: 'root' })
export class Stockroom {
  readonly shelf = signal<Shelf>('größe');
  readonly picked = new Set<number>();
  readonly layout = signal<{ theme?: string; dense?: boolean }>({});

  decode(text: string): any {
    return JSON.parse(text);
  }

  open(): { componentInstance: any } {
    return { componentInstance: new Prompt() };
  }

  find(sku: Sku): { sku: Sku; count: number } {
    return { sku, count: 0 };
  }

  deliveries(): Promise<{ day?: string }[]> {
    return Promise.resolve([]);
  }
}

/** Values that reach typed places by way of `any`, and types that a literal does not fit. */
@Component({
  selector: 'app-stock-panel',
  imports: [Toggle],
  template: `<app-toggle [onLabel]="page()" />`,
})
export class StockPanel {
  private readonly room = inject(Stockroom);
  private readonly route = inject(ActivatedRoute);

  private readonly order = inject<{ buyer: Buyer }>(ORDER);

  @Input() sticky: boolean | string = 'yes';
  readonly page = signal(0);
  seen = [];
  target?: HTMLElement;
  buyer?: object;
  deliveries: { day?: string }[] = [];

  owner(token: string): object {
    return this.room.decode(token).owner;
  }

  follow(): void {
    this.route.queryParams.subscribe((params) => this.page.set(params['page']));
  }

  settleSticky(): void {
    if (this.sticky === 'no') this.sticky = false;
  }

  remember(items: any): void {
    this.seen = items.concat(['last']);
  }

  flatten(rule: any): void {
    rule.tags = rule.tags.map((tag: any) => tag.name).join();
  }

  total(page: any): number {
    return page.rows.length === 0 ? this.room.decode(page).total : 0;
  }

  shelfId(): string {
    return this.route.snapshot.paramMap.get('shelf') ?? 'none';
  }

  pickBuyer(): void {
    this.buyer = this.order.buyer;
  }

  enter(event: DragEvent): void {
    this.target = event.target as HTMLElement;
  }

  turn(): void {
    this.room.shelf.set('färbung');
  }

  hasPicks(): boolean {
    return this.room.picked.size > 0;
  }

  edit(): void {
    const dialog = this.room.open();
    dialog.componentInstance.mode.set('edit');
    const prompt = dialog.componentInstance as Prompt;
    this.sticky = prompt.mode();
  }

  skuOf(sku: Sku): Sku {
    return this.room.find(sku).sku;
  }

  condense(): void {
    this.room.layout.update((layout) => ({ ...layout, dense: true }));
  }

  themeName(): string {
    return ({ light: 'Light', dark: 'Dark' } as Record<string, string>)[this.room.layout().theme!];
  }

  async load(): Promise<void> {
    const list = await this.room.deliveries();
    for (const each of list) Object.assign(each, { day: new Date(each.day!) });
    this.deliveries = [...list];
  }
}
