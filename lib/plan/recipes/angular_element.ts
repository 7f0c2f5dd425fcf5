import { EXTENDS_DIRECTIVE } from "../../analysis/subject.ts";
import type { Code } from "../code.ts";
import {
  call,
  construct,
  fromPackage,
  global,
  helper,
  literal,
  member,
  object,
} from "../make_code.ts";
import type { ProviderRecipe, Recipe } from "./recipe.ts";

/**
 * Angular takes these from the element and never from a provider. The subject is built with `new`,
 * so that they can still be doubles and their calls can be expected.
 */
export const ANGULAR_ELEMENT: readonly Recipe[] = [{
  names: ["ElementRef", "ChangeDetectorRef", "TemplateRef", "ViewContainerRef", "Renderer2"],
  from: "@angular/core",
  as: "spy",
}];

const core = (name: string): Code => fromPackage("@angular/core", name);
const provided = (name: string, value: Code = helper("autoSpy", [core(name)])): Code =>
  object([["provide", core(name)], ["useValue", value]]);

/** A library's directive injects these for itself, and its declarations do not say which. */
export const LIBRARY_DIRECTIVE: ProviderRecipe = ({ libraryCalls }) => {
  const element = call(member(global("document"), "createElement"), literal("div"));
  const others = ["ChangeDetectorRef", "Renderer2", "TemplateRef", "ViewContainerRef"];
  const providers = [
    provided("ElementRef", construct(core("ElementRef"), element)),
    ...others.map((name) => provided(name)),
  ];
  return { providers: libraryCalls.includes(EXTENDS_DIRECTIVE) ? providers : [], modules: [] };
};
