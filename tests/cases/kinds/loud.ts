import { AsyncPipe } from '@angular/common';
import { Component, input, Pipe, type PipeTransform } from '@angular/core';

@Pipe({ name: 'loud' })
export class LoudPipe implements PipeTransform {
  async transform(text: string): Promise<string> {
    return text.toUpperCase();
  }
}

/** Without the real pipe, `async` would be given a string. */
@Component({ selector: 'kind-loud', imports: [AsyncPipe, LoudPipe], template: `<p>{{ text() | loud | async }}</p>` })
export class Loud {
  readonly text = input.required<string>();
}
