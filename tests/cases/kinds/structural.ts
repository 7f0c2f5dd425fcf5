import { Directive, inject, Input, Renderer2, TemplateRef, ViewContainerRef, ElementRef } from '@angular/core';

@Directive({ selector: '[kindUnless]' })
export class Unless {
  constructor(
    private readonly template: TemplateRef<unknown>,
    private readonly container: ViewContainerRef,
  ) {}

  @Input() set kindUnless(hidden: boolean) {
    if (hidden) this.container.clear();
    else this.container.createEmbeddedView(this.template);
  }
}

@Directive({ selector: '[kindMark]', host: { '(input)': 'mark($event)' } })
export class Mark {
  private readonly element = inject(ElementRef);
  private readonly renderer = inject(Renderer2);

  mark(event: Event): void {
    const { value } = event.target as HTMLInputElement;
    this.renderer.setAttribute(this.element.nativeElement, 'title', value);
    this.element.nativeElement.classList.add('marked');
  }
}
