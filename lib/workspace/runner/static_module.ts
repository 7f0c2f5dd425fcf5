import ts from "typescript";
import { dirname, join, resolve } from "../../tree/path.ts";
import { isObject, type JsonObject } from "../json.ts";

/** A value that only a run would give. One from a package is named, as in `ts-jest#defaults`. */
export class Opaque {
  constructor(readonly name = "") {}
}

const UNKNOWN = new Opaque();
const MAX_STEPS = 20_000;
const MAX_CALLS = 20;

type Variables = Map<string, unknown>;
type Callable = (...args: unknown[]) => unknown;

/** The known keys of a value. What a package adds to it leaves a key such as `...ts-jest#defaults`. */
export function keysOf(value: unknown): JsonObject {
  if (value instanceof Opaque) return value.name ? { [`...${value.name}`]: true } : {};
  return isObject(value) ? value : {};
}

/** Merges as Vite's `mergeConfig` does: objects at any depth, and lists end to end. */
export function merged(base: JsonObject, over: JsonObject): JsonObject {
  const entries = Object.entries(over).map(([key, value]) => {
    const under = base[key];
    if (Array.isArray(under) && Array.isArray(value)) return [key, [...under, ...value]];
    return [key, isObject(under) && isObject(value) ? merged(keysOf(under), keysOf(value)) : value];
  });
  return { ...base, ...Object.fromEntries(entries) };
}

/**
 * The exports of a config module, worked out from its syntax: literals, variables, spreads, paths
 * and its own functions. `load` gives the exports of a module that it imports.
 */
export function staticExports(
  path: string,
  text: string,
  load: (specifier: string) => unknown,
): unknown {
  const folder = dirname(path);
  const module: { exports: unknown } = { exports: {} };
  const exported: Record<string, unknown> = {};
  let steps = 0;
  let calls = 0;

  function valueOf(node: ts.Node | undefined, variables: Variables): unknown {
    const of = (part: ts.Node | undefined): unknown => valueOf(part, variables);
    if (node === undefined || steps++ > MAX_STEPS) return UNKNOWN;
    if (ts.isStringLiteralLike(node)) return node.text;
    if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
    if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
    if (ts.isRegularExpressionLiteral(node)) return node.text.slice(1, node.text.lastIndexOf("/"));
    if (ts.isIdentifier(node)) return variables.get(node.text) ?? UNKNOWN;
    if (ts.isMetaProperty(node)) return { dirname: folder, filename: path, url: path };
    if (
      ts.isParenthesizedExpression(node) || ts.isAssertionExpression(node) ||
      ts.isSatisfiesExpression(node) || ts.isAwaitExpression(node)
    ) return of(node.expression);
    if (ts.isPropertyAccessExpression(node)) return memberOf(of(node.expression), node.name.text);
    if (ts.isTemplateExpression(node)) {
      const spans = node.templateSpans.flatMap((span) => [of(span.expression), span.literal.text]);
      return spans.every(isText) ? node.head.text + spans.join("") : UNKNOWN;
    }
    if (ts.isArrayLiteralExpression(node)) {
      return node.elements.flatMap((item) =>
        ts.isSpreadElement(item) ? of(item.expression) : [of(item)]
      );
    }
    if (ts.isObjectLiteralExpression(node)) {
      return Object.fromEntries(node.properties.flatMap((property) => {
        if (ts.isSpreadAssignment(property)) return Object.entries(keysOf(of(property.expression)));
        const value = ts.isPropertyAssignment(property) ? property.initializer : property.name;
        return [[nameOf(property.name), of(value)]];
      }));
    }
    if (ts.isArrowFunction(node) || ts.isFunctionExpression(node)) return closure(node, variables);
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      return call(node.expression, node.arguments?.map(of) ?? [], variables);
    }
    return UNKNOWN;
  }

  function call(callee: ts.Expression, args: unknown[], variables: Variables): unknown {
    const [first, second] = args;
    const name = nameOf(ts.isPropertyAccessExpression(callee) ? callee.name : callee);
    if (name === "require" || callee.kind === ts.SyntaxKind.ImportKeyword) {
      return isText(first) ? load(first) : UNKNOWN;
    }
    const target = valueOf(callee, variables);
    if (typeof target === "function") return target(...args);
    if (args.length > 0 && args.every(isText)) {
      if (name === "resolve") return resolve(folder, ...args);
      if (name === "join") return join(...args);
      if (name === "dirname") return dirname(args[0]);
      if (name === "fileURLToPath") return first;
      if (name === "URL" && isText(second)) return resolve(dirname(second), args[0]);
    }
    if (/^define/.test(name)) return first;
    if (name === "assign") return Object.assign({}, ...args.map(keysOf));
    if (target === UNKNOWN && !args.some(isObject)) return UNKNOWN;
    // What else takes a config, such as `mergeConfig` or a preset's factory, builds on it.
    const configs = args.map(called).filter(isObject);
    return configs.length === 0 ? target : [target, ...configs].map(keysOf).reduce(merged);
  }

  function closure(node: ts.FunctionLikeDeclaration, outer: Variables): Callable {
    return (...args) => {
      if (calls >= MAX_CALLS) return UNKNOWN;
      const variables = new Map(outer);
      node.parameters.forEach(({ name, initializer }, index) =>
        bind(name, args[index] ?? valueOf(initializer, variables), variables)
      );
      calls++;
      const result = node.body && ts.isBlock(node.body)
        ? run(node.body.statements, variables)
        : valueOf(node.body, variables);
      calls--;
      return result;
    };
  }

  function run(statements: readonly ts.Statement[], variables: Variables): unknown {
    for (const each of statements.filter(ts.isFunctionDeclaration)) {
      const value = closure(each, variables);
      if (each.name) variables.set(each.name.text, value);
      const flags = ts.getCombinedModifierFlags(each);
      if (flags & ts.ModifierFlags.Default) exported.default = value;
      else if (flags & ts.ModifierFlags.Export) exported[nameOf(each.name)] = value;
    }
    for (const each of statements) {
      if (ts.isReturnStatement(each)) return valueOf(each.expression, variables);
      if (ts.isImportDeclaration(each)) bindImport(each, variables);
      if (ts.isExpressionStatement(each)) assign(each.expression, variables);
      if (ts.isExportAssignment(each)) exported.default = valueOf(each.expression, variables);
      if (ts.isExportDeclaration(each)) passOn(each, variables);
      for (
        const variable of ts.isVariableStatement(each) ? each.declarationList.declarations : []
      ) {
        const value = valueOf(variable.initializer, variables);
        bind(variable.name, value, variables);
        const isExported = ts.getCombinedModifierFlags(variable) & ts.ModifierFlags.Export;
        if (isExported) exported[nameOf(variable.name)] = value;
      }
    }
    return UNKNOWN;
  }

  function assign(node: ts.Expression, variables: Variables): void {
    if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.EqualsToken) {
      return;
    }
    if (!ts.isPropertyAccessExpression(node.left)) return;
    const owner = valueOf(node.left.expression, variables);
    const value = valueOf(node.right, variables);
    if (!isObject(owner) || owner instanceof Opaque) return;
    Object.defineProperty(owner, node.left.name.text, { value, enumerable: true, writable: true });
  }

  function bindImport(
    { importClause, moduleSpecifier }: ts.ImportDeclaration,
    to: Variables,
  ): void {
    const from = load(nameOf(moduleSpecifier));
    const { name, namedBindings } = importClause ?? {};
    if (name) to.set(name.text, memberOf(from, "default"));
    if (namedBindings && ts.isNamespaceImport(namedBindings)) to.set(namedBindings.name.text, from);
    for (const each of namedBindings && "elements" in namedBindings ? namedBindings.elements : []) {
      to.set(each.name.text, memberOf(from, (each.propertyName ?? each.name).text));
    }
  }

  function passOn({ exportClause, moduleSpecifier }: ts.ExportDeclaration, own: Variables): void {
    const from = moduleSpecifier ? load(nameOf(moduleSpecifier)) : Object.fromEntries(own);
    for (const each of exportClause && "elements" in exportClause ? exportClause.elements : []) {
      exported[each.name.text] = memberOf(from, (each.propertyName ?? each.name).text);
    }
  }

  const { statements } = ts.createSourceFile("config.ts", text, {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  }, true);
  const globals = { module, exports: module.exports, __dirname: folder, __filename: path };
  run(statements, new Map(Object.entries(globals)));
  return Object.keys(exported).length > 0 ? exported : module.exports;
}

/** A config may be a function that gives the config. */
export function called(value: unknown): unknown {
  return typeof value === "function" ? value() : value;
}

/** The `default` of a CommonJS module is the module. */
export function memberOf(owner: unknown, name: string): unknown {
  if (owner instanceof Opaque) return owner.name ? new Opaque(`${owner.name}#${name}`) : UNKNOWN;
  if (isObject(owner) && Object.hasOwn(owner, name)) return owner[name];
  if (name === "pathname" && isText(owner)) return owner;
  return name === "default" ? owner : UNKNOWN;
}

function bind(name: ts.BindingName, value: unknown, variables: Variables): void {
  if (ts.isIdentifier(name)) variables.set(name.text, value);
  for (const each of ts.isObjectBindingPattern(name) ? name.elements : []) {
    const part = memberOf(value, nameOf(each.propertyName ?? each.name));
    bind(each.name, each.dotDotDotToken ? value : part, variables);
  }
}

function nameOf(node: ts.Node | undefined): string {
  return node && (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) ? node.text : "";
}

export function isText(value: unknown): value is string {
  return typeof value === "string";
}
