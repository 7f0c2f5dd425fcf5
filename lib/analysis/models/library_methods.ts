import ts from "typescript";
import type { Run } from "../interpreter/run.ts";
import type { Invocation, Value } from "../interpreter/value.ts";
import { shapeOf } from "../shape.ts";
import { packageOf, symbolAt } from "../symbol_origins.ts";
import { namesClass } from "../tokens.ts";
import type { Replacement } from "./outside.ts";

export function isAsync({ checker }: Run, site: ts.Node): boolean {
  return shapeOf(checker, checker.getTypeAtLocation(site)).variants[0]?.kind === "promise";
}

/** A stub has only what the project reads of it, so a library that calls its methods would crash. */
export function isHollow(run: Run, value: Value): boolean {
  const slot = run.slotOf(value);
  if (slot?.variant.kind !== "object") return false;
  return slot.spied === true ||
    !!slot.variant.type?.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Method);
}

/** The runs whose subject has handed a double to the constructor of a library's base class. */
const basesWithDoubles = new WeakSet<Run>();

export function noteBase({ run, args }: Invocation): void {
  run.premises.uses("extends");
  if (args.some((arg) => isHollow(run, arg))) basesWithDoubles.add(run);
}

/** How a test replaces a library's method, where it can and the real one would not work. */
export function replaceable(
  { run, site, args, self }: Invocation,
  callee: ts.PropertyAccessExpression,
  library: string | undefined,
  leaves: boolean,
): Replacement | undefined {
  const owner = callee.expression;
  const getsStub = args.some((arg) => isHollow(run, arg));
  if (ts.isIdentifier(owner) && /#\w+\.\w+$/.test(library ?? "") && !library!.startsWith("#")) {
    // The members of a default import or of a class can be replaced; those of a module cannot.
    const wanted = library!.includes("#default.")
      ? isAsync(run, site!)
      : namesClass(run.checker, owner) && isMethod(run, callee) &&
        (getsStub || isAsync(run, site!));
    return wanted && run.premises.naming.ofName(owner) ? { owner } : undefined;
  }
  const heir = self === run.subject ? heirOf(run, callee) : undefined;
  if (!heir || !isMethod(run, callee, true) || !run.premises.naming.ofName(heir)) return undefined;
  const wanted = leaves || getsStub || basesWithDoubles.has(run) || isAsync(run, site!);
  return wanted ? { owner: heir, inherited: true } : undefined;
}

/** The name of the class whose base a call on `this` or `super` goes to. */
function heirOf(run: Run, { expression }: ts.PropertyAccessExpression): ts.Node | undefined {
  const own = run.subject?.class;
  const node = expression.kind === ts.SyntaxKind.SuperKeyword
    ? ts.findAncestor(expression, ts.isClassLike)
    : expression.kind === ts.SyntaxKind.ThisKeyword && own?.kind === "function" && own.node;
  return node && ts.isClassLike(node) ? node.name : undefined;
}

/**
 * A function that a package declares as a property may be on the instance, out of a spy's reach.
 * A base class may be `generated` into the project, as Prisma's client is.
 */
export function isMethod(
  { checker }: Run,
  { name }: ts.PropertyAccessExpression,
  generated = false,
): boolean {
  const declarations = symbolAt(checker, name)?.declarations ?? [];
  return declarations.length > 0 && declarations.every((node) => {
    const file = node.getSourceFile();
    const declared = ts.isMethodDeclaration(node) || ts.isMethodSignature(node);
    const isForeign = packageOf(file) ||
      (generated && (file.isDeclarationFile || ts.isMethodSignature(node)));
    return declared && !node.questionToken && isForeign && ts.isExternalModule(file);
  });
}
