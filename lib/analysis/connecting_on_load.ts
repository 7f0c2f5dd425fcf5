import ts from "typescript";
import { type Search, searchOnLoad } from "./load_time.ts";
import { isForeign, mayLeave } from "./models/inside_packages.ts";
import { calledName } from "./models/reach.ts";
import { libraryOf } from "./symbol_origins.ts";

/** The call by which importing a file would connect, before any test could replace it. */
export const connectionOnLoad: Search<string> = searchOnLoad((checker, file) =>
  search(checker, file)?.expression.getText()
);

type Site = ts.CallExpression | ts.NewExpression;

function search(checker: ts.TypeChecker, node: ts.Node): Site | undefined {
  if (ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isTypeNode(node)) return undefined;
  const isSite = ts.isCallExpression(node) || ts.isNewExpression(node);
  if (isSite && connects(checker, node)) return node;
  return ts.forEachChild(node, (child) => search(checker, child));
}

/** Most clients wait for their first request. One that can be hung up, and has events, may not. */
function connects(checker: ts.TypeChecker, site: Site): boolean {
  const imported = mayLeave(libraryOf(checker, site.expression) ?? "#");
  if (/^(\$?connect|listen|createConnection)$/.test(calledName(site))) {
    return imported || isForeign(checker.getResolvedSignature(site)?.declaration);
  }
  const type = imported ? checker.getTypeAtLocation(site) : undefined;
  return !!type?.getProperty("on") &&
    ["disconnect", "reconnect", "quit", "terminate"].some((name) => type.getProperty(name));
}
