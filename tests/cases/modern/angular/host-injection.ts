import { Directive, Host, Optional, Self, inject } from '@angular/core';
import { ControlContainer, NgControl } from '@angular/forms';
export abstract class Tabs { abstract open(name: string): void; }
@Directive({ selector: '[xTab]', host: { '(click)': 'open()' } })
export class Tab {
  private readonly tabs = inject(Tabs, { host: true });
  private readonly parent = inject(ControlContainer, { skipSelf: true });
  open() { this.tabs.open(this.parent.disabled ? 'help' : 'form'); }
}
@Directive({ selector: '[xUpper]' })
export class Upper {
  constructor(@Self() private readonly control: NgControl, @Optional() @Host() private readonly tabs: Tabs) {}
  fix(text: string) { this.control.control?.setValue(text.toUpperCase()); this.tabs?.open('fixed'); }
}
