import ts from "typescript";
import type { FileError } from "../../errors.ts";
import type { Edit, Findings } from "../findings.ts";
import { unparsable } from "../unparsable.ts";
import type { Mentions } from "./changed_names.ts";
import { calleeName, findAll, type Source } from "./parse_source.ts";
import { staleSelectors } from "./stale_selectors.ts";
import { type StringValue, stringValue } from "./string_value.ts";
import type { Tables } from "./tables.ts";
import { templateEdits } from "./template_edits.ts";

const TEST_FILE = /[.-](spec|test|cy|stories)\.[cm]?tsx?$/;

/** The calls of TestBed, Spectator, ng-mocks and Testing Library, and where each takes a template. */
const TEMPLATE_ARGUMENT: ReadonlyMap<string, number> = new Map([
  ["overrideTemplate", 1],
  ["overrideTemplateUsingTestingModule", 1],
  ["createHost", 0],
  ["createDirective", 0],
  ["MockRender", 0],
  ["render", 0],
]);

/** What the tables change in the templates that a TypeScript file holds as strings. */
export function inlineTemplateEdits(source: Source, tables: Tables, mentions: Mentions): Findings {
  const findings: Findings = { edits: [], notes: staleSelectors(source, tables) };
  for (const { expression, isCertain } of templatesIn(source)) {
    const value = stringValue(source, expression);
    if (!mentions.templates(value.text)) continue;
    if (!isCertain) {
      const message = "This template is not a component's, so it is left. Check it by hand.";
      findings.notes.push({ offset: expression.getStart(), message });
      continue;
    }
    const inFile = (offset: number): number => value.characters[offset]?.start ?? expression.end;
    const refuse = (offset: number, cause: string): FileError =>
      unparsable(source, inFile(offset), cause);
    const { edits, notes } = templateEdits(value.text, tables, refuse);
    findings.edits.push(...edits.flatMap((edit) => editsInFile(value, edit)));
    findings.notes.push(...notes.map((note) => ({ ...note, offset: inFile(note.offset) })));
  }
  return findings;
}

/** An edit of a string's value as an edit of each literal that it touches. */
function editsInFile({ characters }: StringValue, { start, end, text }: Edit): Edit[] {
  const edits: Edit[] = [];
  characters.slice(start, end).forEach((character, index, all) => {
    const earlier = all[index - 1]?.literal === character.literal ? edits.pop() : undefined;
    const first = { start: character.start, text: index === 0 ? text : "" };
    // An operand such as `name` in `'<a ' + name + '>'` cannot just vanish.
    const isOperand = !ts.isStringLiteralLike(character.literal) &&
      !ts.isTemplateExpression(character.literal);
    edits.push({ ...(earlier ?? first), end: character.end, ...(isOperand && { text: "''" }) });
  });
  return edits;
}

function templatesIn(source: Source): { expression: ts.Expression; isCertain: boolean }[] {
  const isTest = TEST_FILE.test(source.path);
  const properties = findAll(source.ast, isTemplateProperty).map((property) => ({
    expression: ts.isPropertyAssignment(property) ? property.initializer : property.name,
    isCertain: isTest || ts.findAncestor(property, isComponentCall) !== undefined,
  }));
  const hosts = findAll(source.ast, ts.isCallExpression).flatMap((call) => {
    const index = TEMPLATE_ARGUMENT.get(calleeName(call));
    const expression = index === undefined ? undefined : call.arguments[index];
    return expression && (isTest || index === 1) ? [{ expression, isCertain: true }] : [];
  });
  return [...properties, ...hosts];

  function isComponentCall(node: ts.Node): boolean {
    if (!ts.isCallExpression(node)) return false;
    // A decorator may be imported under any name.
    return ts.isDecorator(node.parent) || /^(override)?Component$/.test(calleeName(node));
  }
}

function isTemplateProperty(
  node: ts.Node,
): node is ts.PropertyAssignment | ts.ShorthandPropertyAssignment {
  return (ts.isPropertyAssignment(node) || ts.isShorthandPropertyAssignment(node)) &&
    (ts.isIdentifier(node.name) || ts.isStringLiteral(node.name)) && node.name.text === "template";
}
