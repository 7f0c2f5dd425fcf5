import ts from "typescript";
import { isProjectFile, libraryOfSymbol, resolveAlias, symbolAt } from "../symbol_origins.ts";
import { libraryValue } from "./access.ts";
import { bind } from "./binding.ts";
import { closure } from "./calls.ts";
import { classValue } from "./classes.ts";
import { evaluate } from "./expressions.ts";
import { Locals } from "./locals.ts";
import { Dead, type Loaded, perRun, type Run, Thrown } from "./run.ts";
import { swappedConstant } from "./swapped.ts";
import { maybeOneOf, UNKNOWN, type Value } from "./value.ts";

/** The value of a name that no enclosing function declares. */
export function moduleValue(run: Run, name: ts.Identifier): Value {
  const symbol = symbolAt(run.checker, name);
  const library = symbol && libraryOfSymbol(run.checker, symbol);
  const target = symbol && resolveAlias(run.checker, symbol);
  const declaration = target?.valueDeclaration;
  if (library && declaration && isSpeltOut(declaration) && target.declarations!.length === 1) {
    return named(onLoad(run, target, () => enumValue(run, declaration)), name);
  }
  if (library) return named(libraryValue(run, library), name);
  const ambient = declaration &&
    (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient);
  if (!target || !declaration || ambient || declaration.getSourceFile().isDeclarationFile) {
    if (symbol && symbol !== target) return UNKNOWN;
    return run.models.ask("missingGlobal", run, name, declaration) ??
      libraryValue(run, `#${name.text}`);
  }
  return named(symbolValue(run, target), name);
}

function named(value: Value, name: ts.Identifier): Value {
  if (value.kind === "primitive") return value;
  if (value.kind === "unknown") return { ...value, name };
  value.name ??= name;
  return value;
}

export function symbolValue(run: Run, symbol: ts.Symbol): Value {
  return onLoad(run, symbol, () => declaredValue(run, symbol));
}

const loaded = perRun(() => new Map<Loaded, Value>());

/** The value of something that is evaluated once, as its module loads. */
export function onLoad(run: Run, what: Loaded, work: () => Value): Value {
  const known = loaded(run).get(what);
  if (known) return known;
  loaded(run).set(what, UNKNOWN);
  // A module is loaded before any test, so nothing about the current path applies to it.
  const { acting, flow, evaluated } = run;
  Object.assign(run, { acting: false, flow: run.loading(what) });
  try {
    const value = work();
    loaded(run).set(what, run.premises.changedState.has(what) ? afterOtherTests(value) : value);
  } catch (signal) {
    if (!(signal instanceof Dead || signal instanceof Thrown)) throw signal;
  } finally {
    Object.assign(run, { acting, flow, evaluated });
  }
  return loaded(run).get(what)!;
}

/** What is left to know of a value that any earlier test may have changed. */
function afterOtherTests(value: Value): Value {
  if (value.kind === "primitive" || value.kind === "unknown") return value;
  // Nothing is known of a library's instance but whose it is, which keeps its calls in the test.
  const foreign = value.kind === "object" && value.open && value.class?.kind === "unknown" &&
    !value.forget && value.props.size === 0;
  if (foreign) return value;
  // The uses of a function that keeps state still need arranging.
  return { ...maybeOneOf(value.kind === "function" && value.node ? [value] : []), present: true };
}

function declaredValue(run: Run, symbol: ts.Symbol): Value {
  const { checker } = run;
  const locals = new Locals(run);
  const node = symbol.declarations?.find((each) => ts.isFunctionDeclaration(each) && each.body) ??
    symbol.valueDeclaration;
  if (!node || !isProjectFile(node.getSourceFile())) return UNKNOWN;
  if (ts.isFunctionDeclaration(node)) return closure(node, locals);
  if (ts.isClassLike(node)) return classValue(node, locals);
  if (ts.isExportAssignment(node)) return evaluate(node.expression, locals);
  if (ts.isEnumDeclaration(node)) return enumValue(run, node);
  if (ts.isSourceFile(node) || ts.isModuleDeclaration(node)) {
    const model = (name: string): Value => {
      const member = checker.tryGetMemberInModuleExports(name, symbol);
      return member ? symbolValue(run, resolveAlias(checker, member)) : UNKNOWN;
    };
    return { ...run.object(), open: true, model };
  }
  const variable = ts.findAncestor(node, ts.isVariableDeclaration);
  if (!variable?.initializer || !(variable.parent.flags & ts.NodeFlags.Const)) return UNKNOWN;
  const swapped = swappedConstant(run, symbol, node);
  if (swapped) return swapped;
  const { name, initializer } = variable;
  bind(name, onLoad(run, variable, () => evaluate(initializer, new Locals(run))), locals);
  return locals.find(symbol.name) ?? UNKNOWN;
}

/** Whether a library's declaration is of an enum, and gives each value. */
function isSpeltOut(node: ts.Node): node is ts.EnumDeclaration {
  return ts.isEnumDeclaration(node) && node.members.every(({ initializer }) => initializer);
}

function enumValue(run: Run, { members }: ts.EnumDeclaration): Value {
  const object = run.object();
  for (const member of members) {
    const value = run.checker.getConstantValue(member);
    const name = member.name.getText().replace(/^['"]|['"]$/g, "");
    object.props.set(name, value === undefined ? UNKNOWN : { kind: "primitive", value, member });
    if (typeof value === "number") object.props.set(`${value}`, { kind: "primitive", value: name });
  }
  return object;
}
