import { DOCUMENT, isPlatformBrowser } from '@angular/common';
import { inject, Injectable, Injector, NgZone, PLATFORM_ID } from '@angular/core';
import { debounceTime, Subject } from 'rxjs';
import { type Settings, TRACKER } from './model';

const defaults: Settings = { theme: 'light' };

@Injectable({ providedIn: 'root' })
export class Preferences {
  private readonly document = inject(DOCUMENT);
  private readonly zone = inject(NgZone);
  private readonly injector = inject(Injector);
  private readonly inBrowser = isPlatformBrowser(inject(PLATFORM_ID));
  private readonly typed = new Subject<string>();
  private readonly names: Record<string, { label: string }> = { light: { label: 'Day' } };
  settings: Settings = {};
  flashing = false;

  constructor() {
    this.typed.pipe(debounceTime(300)).subscribe((text) => this.injector.get(TRACKER).track(text));
  }

  load(): Settings {
    const saved = this.inBrowser ? localStorage.getItem('settings') : null;
    return saved ? { theme: JSON.parse(saved).theme } : {};
  }

  /** Changes a module's constant, which the next test then sees. */
  apply(settings: Settings): void {
    this.settings = Object.assign(defaults, settings);
    this.document.body.classList.toggle('dark', this.settings.theme === 'dark');
    this.injector.get(TRACKER).track('apply');
  }

  labelOf(theme: string): string {
    return this.names[theme].label;
  }

  type(text: string): void {
    this.typed.next(text);
  }

  flash(): void {
    this.flashing = true;
    this.zone.runOutsideAngular(() => setTimeout(() => this.injector.get(TRACKER).track('flash'), 500));
  }

  prefersDark(): boolean {
    return matchMedia('(prefers-color-scheme: dark)').matches;
  }

  watch(element: HTMLElement): void {
    new ResizeObserver(() => this.flash()).observe(element);
  }

  async measure(url: string): Promise<number> {
    this.document.defaultView?.scrollTo({ top: 0 });
    return new Promise((resolve, reject) => {
      const image = new Image();
      image.addEventListener('load', () => resolve(image.width));
      image.addEventListener('error', () => reject(new Error(url)));
    });
  }

  later(work: Promise<string>): void {
    work.then((event) => this.injector.get(TRACKER).track(event));
  }
}
