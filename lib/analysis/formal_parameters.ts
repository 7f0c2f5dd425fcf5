import ts from "typescript";
import { shapeOf } from "./shape.ts";

/** What a test must give a sample for. */
export interface FormalParameter {
  readonly name: string;
  /** Absent when it is `any`. For a rest parameter, that of one item. */
  readonly type?: ts.Type;
  readonly defaulted?: boolean;
}

export function parametersOf(checker: ts.TypeChecker, signature?: ts.Signature): FormalParameter[] {
  return (signature?.parameters ?? []).flatMap((symbol): FormalParameter[] => {
    const node = symbol.valueDeclaration as ts.ParameterDeclaration | undefined;
    const declared = checker.getTypeOfSymbol(symbol);
    const name = /^__\d+$/.test(symbol.name) ? "options" : symbol.name.replace(/^[_$]+(?=.)/, "");
    if (!node?.dotDotDotToken) return [{ name, type: declared, defaulted: !!node?.initializer }];
    const [variant] = shapeOf(checker, declared).variants;
    if (variant?.kind !== "tuple") {
      return [{ name, type: variant?.kind === "array" ? variant.element : undefined }];
    }
    const labels = (variant.type as ts.TupleTypeReference).target?.labeledElementDeclarations;
    return variant.elements.map((type, at) => {
      const label = labels?.[at]?.name;
      return { name: label && ts.isIdentifier(label) ? label.text : name, type };
    });
  });
}
