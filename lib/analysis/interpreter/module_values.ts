import ts from "typescript";
import { missingGlobal } from "../models/language/browser.ts";
import { libraryValue } from "../models/model_list.ts";
import { isProjectFile, libraryOfSymbol, resolveAlias, symbolAt } from "../symbol_origins.ts";
import { bind } from "./binding.ts";
import { closure } from "./calls.ts";
import { classValue } from "./classes.ts";
import { evaluate } from "./expressions.ts";
import { Dead, type Run, Thrown } from "./run.ts";
import { Scope } from "./scope.ts";
import { some, UNKNOWN, type Value } from "./value.ts";

/** Build configurations swap these files, so their values in a test run are not known. */
const ENVIRONMENT_FILE = /(^|\/)environment(\.\w+)?\.ts$/;

/** The value of a name that no enclosing function declares. */
export function moduleValue(run: Run, name: ts.Identifier): Value {
  const symbol = symbolAt(run.checker, name);
  const library = symbol && libraryOfSymbol(run.checker, symbol);
  if (library) return named(libraryValue(run, library), name);
  const target = symbol && resolveAlias(run.checker, symbol);
  const declaration = target?.valueDeclaration;
  const ambient = declaration &&
    (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Ambient);
  if (!target || !declaration || ambient || declaration.getSourceFile().isDeclarationFile) {
    if (symbol && symbol !== target) return UNKNOWN;
    return missingGlobal(run, name, declaration) ?? libraryValue(run, `#${name.text}`);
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

/** The value of something that is evaluated once, as its module loads. */
export function onLoad(run: Run, what: ts.Symbol | ts.Node, work: () => Value): Value {
  const known = run.memory.get(what);
  if (known) return known;
  run.memory.set(what, UNKNOWN);
  // A module is loaded before any test, so nothing about the current path applies to it.
  const saved = {
    acting: run.acting,
    epoch: run.epoch,
    unsure: run.unsure,
    depth: run.depth,
    mayHaveThrown: run.mayHaveThrown,
    risk: run.risk,
  };
  Object.assign(run, { acting: false, epoch: 0, unsure: 0, depth: 0, mayHaveThrown: false });
  try {
    run.memory.set(what, work());
  } catch (signal) {
    if (!(signal instanceof Dead || signal instanceof Thrown)) throw signal;
  } finally {
    Object.assign(run, saved);
  }
  return run.memory.get(what)!;
}

function declaredValue(run: Run, symbol: ts.Symbol): Value {
  const { checker } = run;
  const scope = new Scope(run);
  const node = symbol.declarations?.find((each) => ts.isFunctionDeclaration(each) && each.body) ??
    symbol.valueDeclaration;
  if (!node || !isProjectFile(node.getSourceFile())) return UNKNOWN;
  if (ts.isFunctionDeclaration(node)) return closure(node, scope);
  if (ts.isClassLike(node)) return classValue(node, scope);
  if (ts.isExportAssignment(node)) return evaluate(node.expression, scope);
  if (ts.isEnumDeclaration(node)) {
    const members = run.object();
    for (const member of node.members) {
      const value = checker.getConstantValue(member);
      const name = member.name.getText().replace(/^['"]|['"]$/g, "");
      members.props.set(name, value === undefined ? UNKNOWN : { kind: "primitive", value, member });
      if (typeof value === "number") {
        members.props.set(`${value}`, { kind: "primitive", value: name });
      }
    }
    return members;
  }
  if (ts.isSourceFile(node) || ts.isModuleDeclaration(node)) {
    const model = (name: string): Value => {
      const member = checker.tryGetMemberInModuleExports(name, symbol);
      return member ? symbolValue(run, resolveAlias(checker, member)) : UNKNOWN;
    };
    return { ...run.object(), open: true, model };
  }
  const variable = ts.findAncestor(node, ts.isVariableDeclaration);
  if (!variable?.initializer || !(variable.parent.flags & ts.NodeFlags.Const)) return UNKNOWN;
  const key = `constant:${node.getSourceFile().fileName}:${node.pos}`;
  if (run.hints.get(key)?.needed || ENVIRONMENT_FILE.test(node.getSourceFile().fileName)) {
    return some("Object");
  }
  bind(variable.name, evaluate(variable.initializer, scope), scope);
  return shared(scope.find(symbol.name) ?? UNKNOWN, key);
}

/** Marks a value, and all within it, as outliving a test. */
export function shared(value: Value, key: string): Value {
  if ((value.kind !== "object" && value.kind !== "array") || value.shared) return value;
  value.shared = key;
  for (const part of value.kind === "array" ? value.items : value.props.values()) shared(part, key);
  return value;
}
