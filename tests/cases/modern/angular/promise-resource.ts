import { Injectable, computed, inject, resource, signal } from '@angular/core';
export abstract class Atlas {
  abstract town(id: number): Promise<{ name: string; region: string }>;
  abstract neighbours(region: string): Promise<string[]>;
}
@Injectable()
export class TownFacts {
  private readonly atlas = inject(Atlas);
  readonly id = signal(1);
  readonly town = resource({ params: () => ({ id: this.id() }), loader: ({ params }) => this.atlas.town(params.id) });
  readonly near = resource({
    params: () => (this.town.hasValue() ? this.town.value().region : undefined),
    loader: ({ params }) => this.atlas.neighbours(params),
    defaultValue: [],
  });
  readonly note = computed(() => (this.town.isLoading() ? 'Wait' : this.town.error() ? 'Sorry' : 'Ready'));
  next() { this.id.update((id) => id + 1); }
  forget() { this.near.set([]); }
}
