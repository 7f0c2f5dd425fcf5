import ts from "typescript";
import { type ClassFacts, constructorOf, memberName } from "./class_facts.ts";
import { decoratorsOf, optionsOf } from "./decorators.ts";
import { importedBy, libraryOf, packageOf, resolveAlias, symbolAt } from "./imports.ts";
import type { Naming } from "./naming.ts";
import type { TypeText } from "./reference.ts";
import { shapeOf, withoutNullish } from "./shape.ts";
import type { Dependency, StandIn, StandIns } from "./subject.ts";
import { excerpt } from "./trace/access.ts";
import type { Origin } from "./trace/choice.ts";
import { libraryValue } from "./trace/library.ts";
import { Dead, type Run } from "./trace/run.ts";
import { slotFor } from "./trace/slot.ts";
import { type Invocation, primitive, UNKNOWN, type Value } from "./trace/value.ts";
import { typeText } from "./type_text.ts";

interface Entry {
  readonly dependency: Dependency;
  readonly origin: Origin;
  readonly standIn?: StandIn;
  /** What makes two requests the same dependency. */
  readonly identity?: ts.Symbol;
}

interface Request {
  readonly name: string;
  readonly type: ts.Type;
  readonly written: string;
  readonly token?: ts.Node;
  /** The name of its type, where a parameter declares one. */
  readonly typeName?: ts.Node;
  readonly position?: number;
  readonly optional: boolean;
  /** A way to write its type that always works. */
  readonly fallbackType?: TypeText;
}

/** The dependencies of one subject: its parameters, then what `inject()` is seen to ask for. */
export class Dependencies {
  readonly #entries: Entry[] = [];
  readonly #naming: Naming;
  readonly #standIns: StandIns;
  readonly #providers: string;
  readonly #constructed = new Set<string>();

  constructor(naming: Naming, standIns: StandIns, facts?: ClassFacts) {
    this.#naming = naming;
    this.#standIns = standIns;
    this.#providers = ["providers", "viewProviders"].map((key) =>
      facts?.metadata.get(key)?.getText()
    ).join();
    const search = (node: ts.Node): void => {
      const callee = ts.isNewExpression(node) ? node.expression : undefined;
      if (
        callee && ts.isPropertyAccessExpression(callee) &&
        callee.expression.kind === ts.SyntaxKind.ThisKeyword
      ) {
        this.#constructed.add(callee.name.text);
      }
      ts.forEachChild(node, search);
    };
    facts?.chain.forEach(search);
    if (facts) this.#addParameters(facts);
  }

  list(): Dependency[] {
    return this.#entries.map(({ dependency }) => dependency);
  }

  /** Whether providers alone can give the subject all of its doubles. */
  get providable(): boolean {
    const identities = new Set(this.#entries.map(({ identity }) => identity));
    return identities.size === this.#entries.length &&
      this.#entries.every(({ dependency, standIn }) =>
        dependency.outline.token && standIn?.as !== "spy"
      );
  }

  /** The constructor's arguments for one run. */
  arguments(run: Run): Value[] {
    return this.#entries.filter(({ dependency }) => dependency.outline.position !== undefined)
      .map((entry) => this.#value(run, entry));
  }

  /** A double that stands for whatever a subclass must supply. */
  subclass(run: Run, type: ts.Type, members: readonly string[]): Value {
    const name = "subclass";
    let entry = this.#entries.find(({ origin }) => origin.key === `double:${name}`);
    if (!entry) {
      const isMethod = (member: string): boolean =>
        run.checker.getTypeOfSymbol(type.getProperty(member)!).getCallSignatures().length > 0;
      const text = members.map((member) =>
        `${/^[\w$]+$/.test(member) ? member : JSON.stringify(member)}${
          isMethod(member) ? "(...args: unknown[])" : ""
        }: unknown`
      );
      const outline = {
        name,
        type: "object",
        optional: false,
        providedInRoot: false,
        providedBySubject: false,
      };
      entry = {
        dependency: { outline, spied: true, type: [`{ ${text.join("; ")} }`] },
        origin: { key: `double:${name}`, name, label: name, type },
      };
      this.#entries.push(entry);
    }
    return this.#value(run, entry);
  }

  inject({ run, site }: Invocation): Value {
    const { checker } = run;
    const token = site?.arguments?.[0] && unwrapped(checker, site.arguments[0]);
    if (!site || !token) return UNKNOWN;
    const options = optionsOf(site.arguments?.[1]);
    const optional = options.has("optional");
    // No provider of the testing module is in reach of these.
    if (options.has("skipSelf") || ts.isNewExpression(token)) {
      if (optional) return primitive(null);
      throw new Dead(`${excerpt(site)} needs a parent element`);
    }
    const identity = this.#identity(token);
    if (!identity || !this.#naming.ofName(token)) return UNKNOWN;
    const known = this.#entries.find((entry) =>
      entry.identity === identity && entry.dependency.outline.position === undefined
    );
    if (known) return this.#value(run, known);
    const holder = ts.findAncestor(
      site.parent,
      (node) => !ts.isAsExpression(node) && !ts.isNonNullExpression(node),
    );
    const declared = holder &&
        (ts.isPropertyDeclaration(holder) || ts.isVariableDeclaration(holder) ||
          ts.isParameter(holder))
      ? holder
      : undefined;
    const type = withoutNullish(checker, checker.getTypeAtLocation(declared?.type ?? site));
    const tokenName = token.getText().replace(/.*\./, "");
    return this.#value(
      run,
      this.#add({
        name: (declared && memberName(declared)) ?? variableName(tokenName),
        type,
        written: declared?.type?.getText() ?? site.typeArguments?.[0].getText() ?? tokenName,
        token,
        optional,
      }),
    );
  }

  #addParameters(facts: ClassFacts): void {
    const { checker } = this.#naming;
    const parameters = facts.chain.map(constructorOf).find((found) => found)?.parameters;
    const own = facts.node.name && this.#naming.ofName(facts.node.name);
    const [signature] = checker.getTypeOfSymbol(facts.type.symbol).getConstructSignatures();
    // Without a constructor in the project, that of a library's base class applies.
    const declarations = parameters ?? signature?.declaration?.parameters ?? [];
    declarations.forEach((node, position) => {
      if (!ts.isParameter(node) || node.dotDotDotToken || (!parameters && node.questionToken)) {
        return;
      }
      const decorators = decoratorsOf(checker, node);
      const given = decorators.find(({ name }) => name === "Inject")?.args[0];
      const typeNode = node.type && ts.isUnionTypeNode(node.type) ? node.type.types[0] : node.type;
      const typeName = typeNode && ts.isTypeReferenceNode(typeNode) ? typeNode.typeName : undefined;
      const symbol = signature?.parameters[position];
      const type = symbol && signature.declaration === node.parent
        ? checker.getTypeOfSymbol(symbol)
        : checker.getTypeAtLocation(node);
      const byOtherMeans = decorators.some(({ name }) =>
        /^(Inject.+|Attribute|SkipSelf|Self|Host)$/.test(name)
      );
      this.#add({
        name: memberName(node) ?? `options${position || ""}`,
        type: withoutNullish(checker, type),
        written: node.type?.getText() ?? checker.typeToString(type),
        token: byOtherMeans
          ? undefined
          : given
          ? unwrapped(checker, given)
          : typeName && this.#isClass(typeName)
          ? typeName
          : undefined,
        typeName,
        position,
        optional: decorators.some(({ name }) => name === "Optional") || !!node.questionToken,
        fallbackType: own && ["ConstructorParameters<typeof ", own, `>[${position}]`],
      });
    });
  }

  #identity(name: ts.Node): ts.Symbol | undefined {
    const symbol = symbolAt(this.#naming.checker, name);
    const target = symbol && resolveAlias(this.#naming.checker, symbol);
    return target?.declarations?.length ? target : symbol;
  }

  /** An import that cannot be resolved is taken to be a class if it is named like one. */
  #isClass(name: ts.Node): boolean {
    const { flags, name: text } = this.#identity(name) ?? { flags: 0, name: "" };
    return flags & ts.SymbolFlags.Alias
      ? /^[A-Z]\w*[a-z]/.test(text)
      : (flags & ts.SymbolFlags.Class) !== 0;
  }

  #add(request: Request): Entry {
    const naming = this.#naming;
    const { checker } = naming;
    const { type, token, typeName, position, optional } = request;
    const named = token ?? typeName;
    const identity = token && this.#identity(token);
    const standIn = [token, typeName].map((name) => name && this.#standIn(name)).find((found) =>
      found
    );
    const name = this.#unique(request.name.replace(/^[#_]+(?=.)/, ""));
    const specifier = named &&
      importedBy(symbolAt(checker, leftmost(named))?.declarations?.[0])?.specifier;
    const outline = {
      name,
      position,
      type: request.written,
      importPath: specifier?.text,
      token: token && naming.ofName(token),
      optional,
      providedInRoot: !!identity && isProvidedInRoot(identity),
      providedBySubject: !!token && this.#providers.split(/[^\w$.]+/).includes(token.getText()),
    };
    // `autoSpy` makes objects, so what the code applies `new` to is written out as a value.
    const double = this.#constructed.has(request.name)
      ? { type: typeText(naming, type) ?? request.fallbackType, spied: false }
      : this.#double(request);
    const dependency = { outline, recipe: standIn?.recipe, ...double };
    const entry = {
      dependency,
      identity,
      standIn,
      origin: { key: `double:${name}`, name, label: name, type },
    };
    this.#entries.push(entry);
    return entry;
  }

  #double(
    { type, token, typeName, fallbackType }: Request,
  ): Pick<Dependency, "class" | "type" | "open" | "spied"> {
    const naming = this.#naming;
    const { checker } = naming;
    const [variant] = shapeOf(checker, type).variants;
    const text = typeText(naming, type);
    const unresolved = [typeName, token].find((name) =>
      name && variant?.kind === "any" && this.#isClass(name)
    );
    if (unresolved) return { class: naming.ofName(unresolved), spied: !!naming.ofName(unresolved) };
    if (variant?.kind !== "object") {
      return { type: variant?.kind === "any" ? undefined : text ?? fallbackType, spied: false };
    }
    const isClass = type.symbol?.flags & ts.SymbolFlags.Class;
    const reference = isClass ? naming.ofSymbol(type.symbol) : undefined;
    if (reference) {
      const args = checker.getTypeArguments(type as ts.TypeReference).slice(
        0,
        (type as ts.TypeReference).target?.typeParameters?.length ?? 0,
      );
      const inferred = args.every(({ flags }) => flags & ts.TypeFlags.Any);
      return {
        class: reference,
        type: inferred ? undefined : text,
        open: args.length > 0 && (inferred || !text),
        spied: true,
      };
    }
    // A class that a function makes, as a signal store is, has only its variable for a name.
    const made = token && checker.getTypeAtLocation(token).getConstructSignatures().length > 0 &&
      naming.ofName(token);
    if (made) return { class: made, type: ["InstanceType<typeof ", made, ">"], spied: true };
    const hasMethods = type.getProperties().some((property) =>
      checker.getTypeOfSymbol(property).getCallSignatures().length > 0
    );
    return { type: text ?? fallbackType, spied: hasMethods && !!(text ?? fallbackType) };
  }

  #standIn(name: ts.Node): StandIn | undefined {
    const [from, exported] = libraryOf(this.#naming.checker, name)?.split("#") ?? [];
    const symbol = this.#identity(name);
    const file = symbol?.declarations?.[0]?.getSourceFile();
    return this.#standIns(exported ?? symbol?.name ?? "", from ?? (file && packageOf(file)));
  }

  #unique(name: string): string {
    const taken = (each: string): boolean =>
      this.#entries.some(({ origin }) => origin.name === each);
    let unique = name;
    for (let count = 2; taken(unique); count++) unique = `${name}${count}`;
    return unique;
  }

  #value(run: Run, { dependency, origin, standIn }: Entry): Value {
    if (standIn?.as === "spy" && run.rendering) return { kind: "unknown", present: true };
    if (standIn?.as === "stream") {
      return slotFor(run, origin, { kind: "stream", form: "observable" }).value;
    }
    if (standIn?.as !== "real") {
      const { kind, type } = shapeOf(run.checker, origin.type).variants[0] ?? {};
      // What is injected as `any` is taken to be an object.
      const untyped = kind === "any" && (origin.type!.flags & ts.TypeFlags.Any) !== 0;
      const double = slotFor(
        run,
        origin,
        dependency.spied || untyped ? { kind: "object", type } : undefined,
      );
      double.spied = dependency.spied;
      return double.value;
    }
    const slot = slotFor(run, origin, { kind: "built", class: "Object" });
    if (standIn.model) {
      slot.value = { ...libraryValue(run, standIn.model), present: true, origin } as Value;
    }
    return "value" in standIn ? primitive(standIn.value) : slot.value;
  }
}

/** `X`, for `forwardRef(() => X)`. */
function unwrapped(checker: ts.TypeChecker, token: ts.Expression): ts.Expression {
  const isForward = ts.isCallExpression(token) &&
    libraryOf(checker, token.expression)?.endsWith("#forwardRef");
  const arrow = isForward ? token.arguments[0] : undefined;
  if (arrow && ts.isArrowFunction(arrow) && !ts.isBlock(arrow.body)) return arrow.body;
  return ts.isExpressionWithTypeArguments(token) ? token.expression : token;
}

function leftmost(name: ts.Node): ts.Node {
  if (ts.isQualifiedName(name)) return leftmost(name.left);
  return ts.isPropertyAccessExpression(name) ? leftmost(name.expression) : name;
}

/** `shopConfig`, for `SHOP_CONFIG` or `ShopConfig`. */
export function variableName(name: string): string {
  if (!/[a-z]/.test(name)) {
    return name.toLowerCase().replace(
      /(?<=[^_])_+([a-z\d])/g,
      (_, next: string) => next.toUpperCase(),
    );
  }
  return name.replace(/^\p{Lu}+(?=\p{Lu}\p{Ll})|^\p{Lu}/u, (start) => start.toLowerCase());
}

/** A library's declarations do not say, and its services nearly always are. */
function isProvidedInRoot(token: ts.Symbol): boolean {
  const node = token.valueDeclaration;
  if (!node) return false;
  if (node.getSourceFile().isDeclarationFile) return /ɵprov/.test(node.getText());
  const decorators = ts.canHaveDecorators(node) ? ts.getDecorators(node) ?? [] : [];
  const text = ts.isClassLike(node)
    ? decorators.map((each) => each.getText()).join()
    : node.getText();
  return /\bprovidedIn\b|\bfactory\b|@Service\(\s*\)/.test(text);
}
