import ts from "typescript";
import type { Note } from "../findings.ts";
import { calleeName, findAll, type Source } from "./parse_source.ts";
import type { Tables } from "./tables.ts";

const QUERIES = ["css", "query", "queryAll", "querySelector", "querySelectorAll", "closest"];
const TAG_OR_ATTRIBUTE = /\[[\w$-]+\]|(?<![.#:\w-])[\w-]+/g;

/** A string is never rewritten, but a query or a `selector` with an old name would match nothing. */
export function staleSelectors({ ast }: Source, { selectors }: Tables): Note[] {
  return findAll(ast, ts.isStringLiteralLike).flatMap((literal) => {
    const role = roleOf(literal);
    const stale = role && literal.text.replace(/=[^\]]*/g, "").match(TAG_OR_ATTRIBUTE)
      ?.find((part) => selectors.has(part));
    const message = `This ${role} names ${stale}, which changes. Edit it by hand.`;
    return stale === undefined ? [] : [{ offset: literal.getStart(), message }];
  });
}

function roleOf(literal: ts.Node): "query" | "selector" | undefined {
  const { parent } = literal;
  if (ts.isCallExpression(parent) && parent.arguments[0] === literal) {
    return QUERIES.includes(calleeName(parent)) ? "query" : undefined;
  }
  const isDeclared = ts.isPropertyAssignment(parent) && parent.name.getText() === "selector" &&
    ts.findAncestor(parent, ts.isDecorator) !== undefined;
  return isDeclared ? "selector" : undefined;
}
