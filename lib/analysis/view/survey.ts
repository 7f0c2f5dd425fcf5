import * as ng from "@angular/compiler";

/** The structural directives and pipes that a shallow rendering keeps, by their use in a view. */
export const COMMON: Readonly<Record<string, string>> = {
  ngIf: "NgIf",
  ngForOf: "NgFor",
  async: "AsyncPipe",
};

export interface Parsed {
  readonly nodes: readonly ng.TmplAstNode[];
  readonly pipes: readonly string[];
  readonly common: readonly string[];
}

/** Parses a view, unless it needs directives or providers that a shallow rendering lacks. */
export function parse(text: string): Parsed | undefined {
  const { nodes, errors } = ng.parseTemplate(text, "template.html", { preserveWhitespaces: false });
  if (errors?.length) return undefined;
  const used = new Set<string>();
  const pipes = new Set<string>();
  let shallow = !/\si18n[\s=>-]/.test(text);
  const seen = new Set<object>();
  const visit = (part: unknown): void => {
    if (
      typeof part !== "object" || part === null || seen.has(part) ||
      part instanceof ng.ParseSourceSpan
    ) return;
    seen.add(part);
    if (part instanceof ng.BindingPipe) (part.name === "async" ? used : pipes).add(part.name);
    else if (part instanceof ng.TmplAstBoundAttribute && /^ng(If|ForOf)$/.test(part.name)) {
      used.add(part.name);
    } // A reference such as `#form="ngForm"` is an error without its directive.
    else if (part instanceof ng.TmplAstReference && part.value) shallow = false;
    else if (part instanceof ng.TmplAstBoundAttribute || part instanceof ng.TmplAstBoundEvent) {
      // So is an animation, or a property that looks like an event handler, such as `[onIcon]`.
      shallow &&= !/^([[(]?@|\[?on)/i.test(part.sourceSpan.toString());
    }
    for (const inner of Object.values(part)) visit(inner);
  };
  visit(nodes);
  if (!shallow) return undefined;
  return { nodes, pipes: [...pipes].sort(), common: [...used].map((name) => COMMON[name]).sort() };
}
