import { Directive, ElementRef } from '@angular/core';

export function mount(field: HTMLInputElement): void {
  document.createElement('form').appendChild(field);
}

export function relay(event: KeyboardEvent): void {
  document.body.dispatchEvent(event);
}

export function marked(): boolean {
  const mark = document.createElement('mark');
  document.body.appendChild(mark);
  const found = document.querySelector('mark') !== null;
  mark.remove();
  return found;
}

@Directive({ selector: '[appMeasured]' })
export class Measured {
  constructor(private host: ElementRef) {}

  colour(): string {
    return getComputedStyle(this.host.nativeElement).color;
  }
}
