import { inject, Injectable } from '@angular/core';

export abstract class Clock {
  abstract hour(): number;
  abstract chime(times: number): void;
}

@Injectable()
export class Tower {
  private clock = inject(Clock);
  readonly isLate = this.clock.hour() > 20;
  strike() {
    this.clock.chime(this.clock.hour());
  }
}
