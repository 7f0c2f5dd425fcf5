import { FocusKeyManager } from '@angular/cdk/a11y';
import { AfterContentInit, Component, ContentChildren, Directive, ElementRef, QueryList, inject } from '@angular/core';

@Directive({ selector: '[xChoice]' })
export class Choice {
  private readonly element = inject<ElementRef<HTMLElement>>(ElementRef);
  chosen = false;
  focus(): void {
    this.element.nativeElement.focus();
  }
}

@Component({ selector: 'x-choices', template: '<ng-content />' })
export class Choices implements AfterContentInit {
  @ContentChildren(Choice) choices!: QueryList<Choice>;
  keys?: FocusKeyManager<Choice>;

  ngAfterContentInit(): void {
    this.keys = new FocusKeyManager(this.choices).withWrap();
  }

  countChosen(): number {
    return this.choices.filter((choice) => choice.chosen).length;
  }

  focusLast(): void {
    this.choices.last?.focus();
  }
}
