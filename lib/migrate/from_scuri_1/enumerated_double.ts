import ts from "typescript";
import { findAll } from "../changes/parse_source.ts";

/**
 * The first place where a spec lists or copies the keys of a double, as `{ ...autoSpy(Cart) }`
 * does. That finds the spies of a 1.x double, and not ours, which are made on first use.
 */
export function enumeratedDouble(
  checker: ts.TypeChecker,
  spec: ts.SourceFile,
): ts.Expression | undefined {
  return [
    ...findAll(spec, ts.isSpreadAssignment).map(({ expression }) => expression),
    ...findAll(spec, ts.isForInStatement).map(({ expression }) => expression),
    ...findAll(spec, ts.isCallExpression).flatMap(({ expression, arguments: args }) => {
      if (!ts.isPropertyAccessExpression(expression)) return [];
      const callee = expression.getText();
      if (callee === "Object.assign") return args.slice(1);
      return /^Object\.(keys|values|entries)$/.test(callee) ? args : [];
    }),
  ].find((value) =>
    (ts.isCallExpression(value) && value.expression.getText() === "autoSpy") ||
    checker.getTypeAtLocation(value).aliasSymbol?.name === "SpyOf"
  );
}
