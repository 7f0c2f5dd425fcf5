import { httpResource } from '@angular/common/http';
import { Injectable, computed, signal } from '@angular/core';
@Injectable({ providedIn: 'root' })
export class Motd {
  readonly lang = signal('en');
  readonly text = httpResource.text(() => `/motd/${this.lang()}.txt`, { parse: (text) => text.trim(), defaultValue: '' });
  readonly isDown = computed(() => this.text.statusCode() === 500);
  speak(lang: string) { this.lang.set(lang); }
}
