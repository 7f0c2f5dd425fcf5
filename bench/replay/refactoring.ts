import MagicString from "magic-string";
import { dirname, join } from "node:path/posix";
import ts from "typescript";
import { isSpec, listFiles, readText } from "../field/files.ts";
import { besidePath, type Change, TEMPLATE_URL } from "./change.ts";

/** For each source of a folder that has private members or injects, a change that keeps all it does. */
export function refactorings(root: string, folder: string): Change[] {
  return listFiles(root, folder).filter((path) => path.endsWith(".ts") && !isSpec(path))
    .flatMap((path, index) => {
      const code = readText(root, path);
      const renamed = withOtherNames(code);
      const changed = code.includes("@angular/core") ? withInject(renamed) : renamed;
      if (changed === code) return [];
      const url = TEMPLATE_URL.exec(code)?.[2];
      const view = url && readText(root, join(dirname(path), url));
      const after = { code: changed, view };
      return [{ name: path, path: besidePath(path, index), before: { code, view }, after }];
    });
}

function classesIn(code: string): ts.ClassDeclaration[] {
  return ts.createSourceFile("a.ts", code, ts.ScriptTarget.Latest, true).statements
    .filter(ts.isClassDeclaration);
}

function withOtherNames(code: string): string {
  const text = new MagicString(code);
  for (const { members } of classesIn(code)) {
    const parameters: readonly ts.NamedDeclaration[] =
      members.find(ts.isConstructorDeclaration)?.parameters ?? [];
    const hidden = [...members, ...parameters]
      .filter((each) =>
        each.name &&
        (ts.isPrivateIdentifier(each.name) ||
          ts.getCombinedModifierFlags(each) & ts.ModifierFlags.Private)
      );
    const visit = (node: ts.Node): void => {
      const own = ts.isMemberName(node) && hidden.find(({ name }) => name!.getText() === node.text);
      if (!own) return node.forEachChild(visit);
      const { parent } = node;
      const isMember = ts.isPropertyAccessExpression(parent) && parent.name === node;
      const isUse = isMember
        ? parent.expression.kind === ts.SyntaxKind.ThisKeyword
        : parameters.includes(own) && ts.findAncestor(node, ts.isConstructorDeclaration);
      if (isUse || hidden.some(({ name }) => name === node)) text.appendLeft(node.end, "Renamed");
    };
    members.forEach(visit);
  }
  return text.toString();
}

function withInject(code: string): string {
  const text = new MagicString(code);
  for (const { members } of classesIn(code).filter((node) => ts.getDecorators(node))) {
    const { parameters } = members.find(ts.isConstructorDeclaration) ?? {};
    const isPlain = parameters?.every((each) =>
      each.type && ts.isTypeReferenceNode(each.type) && each.modifiers?.every(ts.isModifier)
    );
    if (!parameters?.length || !isPlain) continue;
    for (const { modifiers, name, type } of parameters) {
      const { typeName, typeArguments } = type as ts.TypeReferenceNode;
      const call = `inject${typeArguments ? `<${type!.getText()}>` : ""}(${typeName.getText()})`;
      const head = [...modifiers!, name].map((each) => each.getText()).join(" ");
      text.appendLeft(members.pos, `\n  ${head} = ${call};`);
    }
    text.remove(parameters.pos, parameters.end);
  }
  const lacksImport = text.hasChanged() && !/\binject\b/.test(code);
  return (lacksImport ? "import { inject } from '@angular/core';\n" : "") + text.toString();
}
