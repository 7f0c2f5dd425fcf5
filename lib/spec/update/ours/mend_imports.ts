import ts from "typescript";
import type { CodeStyle } from "../../../workspace/project.ts";
import type { NeededImport } from "../../print/imports.ts";
import { commentsIn } from "../../record/code_words.ts";
import type { SpecFile, SpecImport } from "../read/spec_file.ts";
import { isValueUse, stringOf } from "../read/syntax.ts";
import { declarationOf } from "../read/variables.ts";
import { type Edit, Edits } from "../write/edits.ts";
import { joinImports } from "../write/join_imports.ts";
import type { Fault } from "./stored_spec.ts";

/** Whether each name that a spec takes from outside is used as a value, or only as a type. */
function outerNames({ nodes }: SpecFile): Map<string, boolean> {
  const names = new Map<string, boolean>();
  for (const node of nodes.filter(ts.isIdentifier)) {
    const { parent, text } = node;
    const isType = ts.isTypeReferenceNode(parent) || ts.isTypeQueryNode(parent) ||
      (ts.isQualifiedName(parent) && parent.left === node);
    if (!isType && !isValueUse(node)) continue;
    const declaration = declarationOf(node);
    if (declaration && !ts.findAncestor(declaration, ts.isImportDeclaration)) continue;
    if (!ts.findAncestor(node, ts.isImportDeclaration)) {
      names.set(text, !isType || names.get(text) === true);
    }
  }
  return names;
}

function declarationOfImport({ declaration }: SpecImport): ts.ImportDeclaration {
  return ts.findAncestor(declaration, ts.isImportDeclaration)!;
}

function isLost({ origins, path }: SpecFile, specifier: string): boolean {
  return origins.pathOf(specifier, path) === undefined;
}

/** Points each import that leads nowhere at the module from which a new spec takes the same names. */
export function movedModules(spec: SpecFile, fresh: SpecFile): Edit[] {
  const known = new Set(fresh.imports.map(({ specifier }) => specifier));
  const moves = new Map<string, string>();
  for (const entry of spec.imports) {
    const { specifier, exported } = entry;
    if (known.has(specifier) || !isLost(spec, specifier)) continue;
    const same = spec.imports.filter((each) => each.specifier === specifier)
      .flatMap((own) =>
        fresh.imports.filter((each) =>
          each.exported === own.exported &&
          (exported !== "default" || each.declaration.name.text === own.declaration.name.text)
        )
      );
    const targets = new Set(same.map((each) => each.specifier));
    const sameFile = fresh.imports.filter((each) => fileOf(each.specifier) === fileOf(specifier));
    const [target] = targets.size > 0 ? targets : sameFile.map((each) => each.specifier);
    if (target !== undefined && targets.size <= 1) moves.set(specifier, target);
  }
  const effects = effectImports(fresh).map((each) => stringOf(each.moduleSpecifier)!);
  for (const specifier of effectImports(spec).map((each) => stringOf(each.moduleSpecifier)!)) {
    const target = effects.find((each) => each !== specifier && fileOf(each) === fileOf(specifier));
    if (target !== undefined && specifier.startsWith(".") && isLost(spec, specifier)) {
      moves.set(specifier, target);
    }
  }
  return spec.nodes.filter(ts.isStringLiteral).flatMap((literal) => {
    const { parent, text } = literal;
    const isSpecifier = ts.isImportDeclaration(parent) ||
      (ts.isCallExpression(parent) && /\.mock$/.test(parent.expression.getText()));
    const target = isSpecifier ? moves.get(text) : undefined;
    return target === undefined
      ? []
      : [{ at: literal.getStart() + 1, removes: literal.getWidth() - 2, text: target }];
  });
}

function fileOf(specifier: string): string {
  return specifier.slice(specifier.lastIndexOf("/"));
}

function effectImports({ file }: SpecFile): ts.ImportDeclaration[] {
  return file.statements.filter(ts.isImportDeclaration).filter(({ importClause }) => !importClause);
}

/**
 * Removes the imports that the merge has left unused, and those that a new spec has otherwise: as
 * a value, or from another module where the compiler refuses them.
 */
export function staleImports(
  spec: SpecFile,
  before: SpecFile,
  fresh: SpecFile,
  faults: readonly Fault[],
): Edit[] {
  const [was, is] = [outerNames(before), outerNames(spec)];
  const refused = new Set(
    before.imports.filter((entry) => {
      const { moduleSpecifier } = declarationOfImport(entry);
      return [entry.declaration.name, moduleSpecifier].some((node) =>
        faults.some(({ at }) => node.pos <= at && at < node.end)
      );
    }).map(({ declaration }) => declaration.name.text),
  );
  const stale = spec.imports.filter((entry) => {
    const name = entry.declaration.name.text;
    if (!is.has(name)) return was.has(name);
    const other = fresh.imports.find(({ declaration }) => declaration.name.text === name);
    if (!other) return false;
    return (entry.typeOnly && !other.typeOnly && is.get(name)) ||
      (refused.has(name) &&
        (other.specifier !== entry.specifier || other.exported !== entry.exported));
  });
  const { text } = spec;
  return [...new Set(stale.map(declarationOfImport))].flatMap((declaration): Edit[] => {
    const all = spec.imports.filter((each) => declarationOfImport(each) === declaration);
    const gone = all.filter((each) => stale.includes(each)).map((each) =>
      each.declaration as ts.Node
    );
    const start = declaration.getStart();
    if (commentsIn(declaration, start, declaration.end).length > 0) return [];
    if (gone.length === all.length) {
      const rest = /^[ \t]*(\r?\n)?/.exec(text.slice(declaration.end))![0];
      return [{ at: start, removes: declaration.end + rest.length - start, text: "" }];
    }
    const { name, namedBindings } = declaration.importClause!;
    const items = namedBindings && ts.isNamedImports(namedBindings)
      ? [...namedBindings.elements]
      : [];
    const cut = (at: number, end: number): Edit => ({ at, removes: end - at, text: "" });
    if (name && items.every((item) => gone.includes(item))) {
      return [cut(name.end, namedBindings!.end)];
    }
    const last = items.findLastIndex((item) => !gone.includes(item));
    return [
      ...name && gone.includes(name.parent)
        ? [cut(name.getStart(), namedBindings!.getStart())]
        : [],
      ...items.flatMap((item, index) =>
        !gone.includes(item)
          ? []
          : index < last
          ? cut(item.getStart(), items[index + 1].getStart())
          : cut(items[index - 1].end, item.end)
      ),
    ];
  });
}

/** Imports, as a new spec does, the names that the merged one uses and lacks. */
export function lackingImports(spec: SpecFile, fresh: SpecFile, style: CodeStyle): Edit[] {
  const used = outerNames(spec);
  const own = new Set(spec.imports.map(({ declaration }) => declaration.name.text));
  const needed = fresh.imports.flatMap((
    { declaration: { name }, specifier, exported, typeOnly },
  ): NeededImport[] =>
    used.has(name.text) && !own.has(name.text)
      ? [{ local: name.text, specifier, exported, typeOnly }]
      : []
  );
  const edits = new Edits(spec.file, style);
  const present = effectImports(spec).map((each) => stringOf(each.moduleSpecifier));
  const effects = needed.length === 0
    ? []
    : effectImports(fresh).filter((each) => !present.includes(stringOf(each.moduleSpecifier)));
  if (effects.length > 0) edits.first(effects.map((each) => `${each.getText()}\n`).join(""));
  joinImports(spec, edits, needed);
  return edits.all();
}
