import type { Recipe } from "./recipe.ts";

/**
 * Angular takes these from the element and never from a provider. The subject is built with `new`,
 * so that they can still be doubles and their calls can be expected.
 */
export const ANGULAR_ELEMENT: readonly Recipe[] = [{
  names: ["ElementRef", "ChangeDetectorRef", "TemplateRef", "ViewContainerRef", "Renderer2"],
  from: "@angular/core",
  as: "spy",
}];
