import ts from "typescript";
import { libraryValue } from "../interpreter/access.ts";
import type { Run } from "../interpreter/run.ts";
import { isHidden } from "../interpreter/slot.ts";
import type { Invocation, Value } from "../interpreter/value.ts";
import { importedBy, libraryOf, resolveAlias, symbolAt } from "../symbol_origins.ts";
import { leftmost } from "../tokens.ts";
import { isMethod } from "./library_methods.ts";
import type { Replacement } from "./outside.ts";

/**
 * What a package makes keeps a path, as in `pkg#connect(12).users.list`, so that a call of it is
 * known to be the package's wherever it has been handed, and even if it has no types.
 */
export function madePath(library: string, site: ts.Node): string {
  return `${library}(${site.pos})`;
}

export function isMade(library: string): boolean {
  return library.includes("(");
}

/** The instance of a package's class. */
export function madeInstance({ run, site }: Invocation, library: string): Value {
  const path = madePath(library, site!);
  return {
    ...run.object(),
    open: true,
    class: { kind: "unknown", library, name: site!.expression },
    model: (name) => libraryValue(run, `${path}.${name}`),
  };
}

/** Where a test can put a spy in the place of a package's function, method or class. */
export function placeOf(
  { run, site, self }: Invocation,
  library: string,
): (Replacement & { readonly path: string }) | undefined {
  const { checker, premises: { naming } } = run;
  const callee = site!.expression;
  const root = leftmost(callee);
  if (!isMade(library)) {
    // A copy in a variable may have been taken before the test could replace the original.
    if (libraryOf(checker, callee) !== library) return undefined;
    const [specifier, name] = library.split("#");
    if (!name.includes(".")) {
      const possible = run.premises.mocksModules && name !== "" && isImported(run, root) &&
        !hasMembersRead(callee);
      const path = name === "default" ? root.getText() : name;
      const assigned = name === "default" && isAssignedExport(run, root);
      return possible ? { path, exported: { specifier, name, assigned } } : undefined;
    }
  }
  if (!ts.isPropertyAccessExpression(callee) || ts.isNewExpression(site!)) return undefined;
  if (ts.isIdentifier(root) && naming.ofName(root) && isSteady(run, callee.expression)) {
    return { path: dotted(callee), owner: root };
  }
  const type = self?.kind === "object" ? self.class?.name : undefined;
  return type && ts.isIdentifier(type) && naming.ofName(type) && isMethod(run, callee)
    ? { path: `${type.text}.prototype.${callee.name.text}`, owner: type }
    : undefined;
}

function dotted(node: ts.Node): string {
  return ts.isPropertyAccessExpression(node)
    ? `${dotted(node.expression)}.${node.name.text}`
    : node.getText();
}

/** `export *` and `import x = require()` do not say which module a spec would have to mock. */
function isImported({ checker }: Run, name: ts.Node): boolean {
  const specifier = importedBy(symbolAt(checker, name)?.declarations?.[0])?.specifier.text;
  return libraryOf(checker, name)?.startsWith(`${specifier}#`) ?? false;
}

function isAssignedExport({ checker }: Run, name: ts.Node): boolean {
  const imported = importedBy(symbolAt(checker, name)?.declarations?.[0]);
  const module = imported && checker.getSymbolAtLocation(imported.specifier);
  return module?.exports?.has(ts.InternalSymbolName.ExportEquals) ?? false;
}

const owners = new WeakMap<ts.SourceFile, ReadonlySet<string>>();

/** A spy has none of the static members of what it replaces. */
function hasMembersRead(callee: ts.Node): boolean {
  const file = callee.getSourceFile();
  if (!owners.has(file)) {
    const found = new Set<string>();
    const search = (node: ts.Node): void => {
      if (ts.isPropertyAccessExpression(node) && ts.isIdentifier(leftmost(node))) {
        found.add(dotted(node.expression));
      }
      ts.forEachChild(node, search);
    };
    search(file);
    owners.set(file, found);
  }
  return owners.get(file)!.has(dotted(callee));
}

/** Whether a spec can write a path, and get the same, changeable object each time. */
function isSteady({ checker }: Run, path: ts.Node): boolean {
  const named = symbolAt(checker, ts.isPropertyAccessExpression(path) ? path.name : path);
  const isModule = named && resolveAlias(checker, named).declarations?.some(ts.isSourceFile);
  if (isModule && importedBy(named.declarations?.[0])?.exported !== "default") return false;
  for (let node = path; ts.isPropertyAccessExpression(node); node = node.expression) {
    const symbol = symbolAt(checker, node.name);
    const unsteady = ts.SymbolFlags.Accessor | ts.SymbolFlags.Optional;
    if (symbol && (symbol.flags & unsteady || isHidden(symbol))) return false;
  }
  return true;
}

/** Starts again with a double in the subject's field that holds the client of a call, if any. */
export function swapClient({ run, site }: Invocation, library = ""): void {
  if (!run.built) return;
  let node: ts.Node = site!.expression;
  while (ts.isPropertyAccessExpression(node) || ts.isNonNullExpression(node)) {
    if (node.expression.kind === ts.SyntaxKind.ThisKeyword) break;
    node = node.expression;
  }
  const spelled = (node !== site!.expression || ts.isNewExpression(site!)) &&
    ts.isPropertyAccessExpression(node) &&
    node.name.text;
  for (const [name, held] of run.subject?.props ?? []) {
    const maker = held.kind === "object" ? held.class : held;
    const path = maker?.kind === "unknown" ? maker.library : undefined;
    const holds = path !== undefined && isMade(library) &&
      library.startsWith(held.kind === "object" ? `${path}(` : `${path}.`);
    if ((name === spelled || holds) && !held.origin && !name.startsWith("#")) {
      run.hint(`field:${name}`, { needed: true });
    }
  }
}
