import { CdkStepper } from '@angular/cdk/stepper';
import { Component, Injectable, inject } from '@angular/core';
import { MatPaginatorIntl } from '@angular/material/paginator';
export abstract class Trail { abstract mark(step: number): void; }
@Component({ selector: 'x-wizard', template: `` })
export class Wizard extends CdkStepper {
  private readonly trail = inject(Trail);
  jump(step: number) { this.trail.mark(step); }
}
@Injectable()
export class ShortLabels extends MatPaginatorIntl {
  override getRangeLabel = (page: number, size: number, length: number) => `${page * size + 1} of ${length}`;
}
