import { type Ast, parse } from "angular-html-parser";
import type { FileError } from "../../errors.ts";
import type { Findings } from "../findings.ts";
import { removeWithLine } from "../removal.ts";
import { editAttributes } from "./attribute_edits.ts";
import type { Tables } from "./tables.ts";

const CONTROL_FLOW = /@(?:(?:if|for|switch)\s*\(|defer\s*[({]|let\s)/;

/** What the tables change in an Angular template. `refuse` makes the error for a broken one. */
export function templateEdits(
  text: string,
  tables: Tables,
  refuse: (offset: number, cause: string) => FileError,
): Findings {
  let parsed = parseTemplate(text, true);
  // Before Angular 17, `@` and `}` were plain text.
  if (parsed.errors.length > 0 && !CONTROL_FLOW.test(text)) parsed = parseTemplate(text, false);
  const [error] = parsed.errors;
  if (error !== undefined) throw refuse(error.span.start.offset, error.msg);

  const findings: Findings = { edits: [], notes: [] };
  const visit = (node: Ast.Node): void => {
    if (node.kind === "element") {
      if (editElement(text, node, tables, findings)) node.children.forEach(visit);
    } else if (node.kind === "block") {
      node.children.forEach(visit);
    } else if (node.kind === "expansion") {
      for (const { expression } of node.cases) expression.forEach(visit);
    }
  };
  parsed.rootNodes.forEach(visit);
  return findings;
}

function parseTemplate(text: string, blocks: boolean): ReturnType<typeof parse> {
  return parse(text, {
    canSelfClose: true,
    allowStartTagComments: true,
    isTagNameCaseSensitive: true,
    tokenizeAngularBlocks: blocks,
    tokenizeAngularLetDeclaration: blocks,
  });
}

/** Gives whether the element's children are still to be edited. */
function editElement(
  text: string,
  element: Ast.Element,
  tables: Tables,
  findings: Findings,
): boolean {
  const { startSourceSpan: opening, endSourceSpan: closing } = element;
  // The parser puts the namespace first, as in `:svg:path`.
  const tag = element.name.replace(/^:[^:]*:/, "");
  const replacement = tables.selectors.get(tag);
  const start = opening.start.offset;

  if (replacement === null) {
    const end = (closing ?? opening).end.offset;
    findings.edits.push(removeWithLine(text, { start, end }));
    if (closing === null) return true;
    if (text.slice(opening.end.offset, closing.start.offset).trim() !== "") {
      findings.notes.push({ offset: start, message: `<${tag}> is removed, with its content.` });
    }
    return false;
  }
  if (replacement !== undefined) {
    for (const offset of new Set([start, closing?.start.offset ?? start])) {
      const lead = /<\/?\s*(?:[a-z\d]+:)?/iy;
      lead.lastIndex = offset;
      const name = offset + (lead.exec(text)?.[0].length ?? 0);
      findings.edits.push({ start: name, end: name + tag.length, text: replacement });
    }
  }
  editAttributes(text, element, tag, tables, findings);
  return !element.attrs.some(({ name }) => name === "ngNonBindable");
}
