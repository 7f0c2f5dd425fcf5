import * as ng from "@angular/compiler";
import type ts from "typescript";
import type { ClassFacts } from "../class_facts.ts";
import { decoratorsOf, optionsOf, textOf } from "../decorators.ts";

/** A class's host bindings and listeners, as those of an element in a view. */
export function hostNode(
  checker: ts.TypeChecker,
  facts: ClassFacts,
): ng.TmplAstElement | undefined {
  const entries = [...optionsOf(facts.metadata.get("host"))]
    .filter(([name]) => /^[[(]/.test(name)).map(([name, value]) => [name, textOf(value)]);
  for (const { name, node, setter } of facts.members.values()) {
    for (
      const { name: decorator, args } of [node, ...setter && setter !== node ? [setter] : []]
        .flatMap((each) => decoratorsOf(checker, each))
    ) {
      const given = args[1]?.getText().match(/(?<=['"`])[^'"`,\s][^'"`]*(?=['"`])/g) ?? [];
      if (decorator === "HostBinding") entries.push([`[${textOf(args[0]) ?? name}]`, name]);
      if (decorator === "HostListener" && textOf(args[0])) {
        entries.push([`(${textOf(args[0])})`, `${name}(${given.join()})`]);
      }
    }
  }
  const attributes = entries.filter(([, code]) => code).map(([name, code]) =>
    `${name}="${code!.replaceAll('"', "&quot;")}"`
  );
  const [node] = ng.parseTemplate(`<div ${attributes.join(" ")}></div>`, "host").nodes;
  return node instanceof ng.TmplAstElement ? node : undefined;
}
