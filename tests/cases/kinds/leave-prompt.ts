import { Component, InjectionToken, Pipe, inject } from '@angular/core';

const BROWSER = new InjectionToken<Window>('browser', { factory: () => window });

@Pipe({ name: 'times' })
export class TimesPipe {
  transform(count: number): number[] {
    return [...Array(count).keys()];
  }
}

@Component({
  selector: 'app-leave-prompt',
  imports: [TimesPipe],
  template: `@for (dot of 3 | times; track dot) {<i>Waiting</i>}`,
})
export class LeavePrompt {
  private readonly browser = inject(BROWSER);

  mayLeave(): boolean {
    return this.browser.confirm('Leave?');
  }
}
