import { Directive, ElementRef, HostBinding, HostListener, inject, Input, TemplateRef, ViewContainerRef } from '@angular/core';

@Directive({ selector: '[appGlow]' })
export class Glow {
  private readonly element = inject<ElementRef<HTMLElement>>(ElementRef);
  @HostBinding('class.pressed') pressed = false;

  @HostListener('mouseenter')
  light(): void {
    this.element.nativeElement.style.backgroundColor = 'yellow';
  }

  @HostListener('click')
  press(): void {
    this.pressed = true;
  }
}

@Directive({ selector: '[appUnless]' })
export class Unless {
  private readonly template = inject(TemplateRef);
  private readonly container = inject(ViewContainerRef);

  @Input() set appUnless(hidden: boolean) {
    this.container.clear();
    if (!hidden) this.container.createEmbeddedView(this.template);
  }
}
