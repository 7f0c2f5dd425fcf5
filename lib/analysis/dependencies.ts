import ts from "typescript";
import { type ClassFacts, constructorOf, memberName } from "./class_facts.ts";
import { decoratorsOf, optionsOf } from "./decorators.ts";
import { doubleFor, type Request } from "./double_kind.ts";
import { attributeOf, elementNeeds } from "./element_injection.ts";
import { excerpt, libraryValue } from "./interpreter/access.ts";
import { apply, construct } from "./interpreter/calls.ts";
import type { Origin } from "./interpreter/choice.ts";
import { evaluate } from "./interpreter/expressions.ts";
import { Locals } from "./interpreter/locals.ts";
import { symbolValue } from "./interpreter/module_values.ts";
import { Dead, perRun, type Run } from "./interpreter/run.ts";
import { slotFor } from "./interpreter/slot.ts";
import { type Invocation, primitive, UNKNOWN, type Value } from "./interpreter/value.ts";
import { injectorOf } from "./models/libraries/angular.ts";
import { injectedStores } from "./models/libraries/ngrx/state_source.ts";
import type { Naming } from "./naming.ts";
import { plainString } from "./plain_string.ts";
import { type Reference, referenceKey, type TypeText } from "./reference.ts";
import { shapeOf, withoutNullish } from "./shape.ts";
import { needsRealStore } from "./store_facts.ts";
import { type Dependency, LATER, type StandIn, type StandIns } from "./subject.ts";
import { importedBy, isProjectFile, libraryOf, packageOf, symbolAt } from "./symbol_origins.ts";
import { identityOf, isProvidedInRoot, leftmost, namesClass, unwrapped } from "./tokens.ts";
import { typeText } from "./type_text.ts";
import { variableName } from "./variable_name.ts";

interface Entry {
  readonly dependency: Dependency;
  readonly origin: Origin;
  readonly standIn?: StandIn;
  /** What makes two requests the same dependency. */
  readonly identity?: ts.Symbol;
}

const madeByFactory = perRun(() => new Map<ts.Node, Value>());

/** A token that a spec cannot import gets no double, so it gives what its own factory makes. */
function fromFactory(run: Run, { valueDeclaration: node }: ts.Symbol): Value {
  const made = node && ts.isVariableDeclaration(node) ? node.initializer : undefined;
  const factory = made && ts.isNewExpression(made) && optionsOf(made.arguments?.[1]).get("factory");
  if (!factory) return UNKNOWN;
  if (!madeByFactory(run).has(factory)) {
    madeByFactory(run).set(factory, apply(run, evaluate(factory, new Locals(run))));
  }
  return madeByFactory(run).get(factory)!;
}

function areDistinct(tokens: readonly (Reference | undefined)[]): boolean {
  const keys = tokens.map((token) => token && referenceKey(token));
  return !keys.includes(undefined) && new Set(keys).size === keys.length;
}

/** The dependencies of one subject: its parameters, then what `inject()` is seen to ask for. */
export class Dependencies {
  readonly #entries: Entry[] = [];
  readonly #naming: Naming;
  readonly #standIns: StandIns;
  readonly #providers: string;
  readonly #constructed = new Set<string>();
  readonly #element: ReturnType<typeof elementNeeds>;
  /** The tokens that a fixture provides on its element, by the name of the dependency. */
  readonly #ofElement = new Map<string, Reference>();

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
    this.#element = facts && elementNeeds(naming.checker, facts);
    if (facts?.chain.length) this.#addParameters(facts);
  }

  list(): Dependency[] {
    return this.#entries.map(({ dependency }) => (
      { ...dependency, ofElement: this.#ofElement.get(dependency.outline.name) }
    ));
  }

  /** Whether `new` must be given an injector that passes for an element's. */
  get needElement(): boolean {
    return this.#element !== undefined;
  }

  /** Whether providers alone can give the subject all of its doubles. */
  get providable(): boolean {
    const identities = new Set(this.#entries.map(({ identity }) => identity));
    return !this.#element && this.#ofElement.size === 0 &&
      identities.size === this.#entries.length &&
      this.#entries.every(({ dependency, standIn }) =>
        dependency.outline.token && standIn?.as !== "spy"
      );
  }

  /** Whether the testing module has a token of its own for each. */
  get haveTokens(): boolean {
    return !this.#element && areDistinct(this.list().map(({ outline }) => outline.token));
  }

  /** Whether a fixture can be given all of them, some of them on its element. */
  get renderable(): boolean {
    return areDistinct(
      this.list().filter(({ attribute }) => attribute === undefined)
        .map(({ outline, ofElement }) => outline.token ?? ofElement),
    );
  }

  /** Whether one of them is the injector's own instance. */
  get takesFromInjector(): boolean {
    return this.#entries.some(({ standIn }) => standIn?.injected);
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

  /** An argument of the function that makes the subject's class. */
  given(run: Run, name: string, type: ts.Type): Value {
    const entry = this.#entries.find(({ origin }) => origin.name === name) ??
      this.#add({ name, type, written: run.checker.typeToString(type), optional: false }, {
        as: "data",
      });
    return this.#value(run, entry);
  }

  inject({ run, site }: Invocation): Value {
    const { checker } = run;
    const token = site?.arguments?.[0] && unwrapped(checker, site.arguments[0]);
    if (!site || !token) return UNKNOWN;
    const options = optionsOf(site.arguments?.[1]);
    const optional = options.has("optional");
    const { rendering } = injectorOf(run);
    if (this.#element) run.premises.uses(LATER);
    const attribute = attributeOf(checker, token);
    if (attribute && this.#element?.attributes.includes(attribute)) {
      return rendering ? primitive(plainString(attribute)) : this.#attribute(run, attribute);
    }
    const isOfElement = options.has("self") || options.has("host");
    const isAbove = options.has("skipSelf");
    // No provider of a test is in reach of these.
    if (ts.isNewExpression(token) || (isAbove && (!this.#element || (isOfElement && rendering)))) {
      if (optional) return primitive(null);
      throw new Dead(`${excerpt(site)} needs a parent element`);
    }
    const identity = identityOf(this.#naming.checker, token);
    if (!identity) return UNKNOWN;
    if (!this.#naming.ofName(token)) return fromFactory(run, identity);
    const known = this.#entries.find((entry) =>
      entry.identity === identity && entry.dependency.outline.position === undefined
    );
    const valueOf = (entry: Entry): Value => {
      const { name, token } = entry.dependency.outline;
      if (isOfElement && !isAbove && !entry.standIn) this.#ofElement.set(name, token!);
      return this.#value(run, entry);
    };
    if (known) return valueOf(known);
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
    return valueOf(
      this.#add({
        name: (declared && memberName(declared)) ?? variableName(tokenName),
        type,
        written: declared?.type?.getText() ?? site.typeArguments?.[0].getText() ?? tokenName,
        token,
        optional,
        fallbackType: declared && !optional ? this.#typeOfField(declared) : undefined,
      }),
    );
  }

  #attribute(run: Run, attribute: string): Value {
    let entry = this.#entries.find(({ dependency }) => dependency.attribute === attribute);
    if (!entry) {
      const type = run.checker.getStringType();
      const name = variableName(attribute.replace(/\W+(.?)/g, (_, next) => next.toUpperCase()));
      entry = this.#add({ name, type, written: "string", optional: false });
      Object.assign(entry.dependency, { attribute });
    }
    return this.#value(run, entry);
  }

  /** `Subject['field']`, which names a type that a spec cannot spell out. */
  #typeOfField(node: ts.Node): TypeText | undefined {
    if (!ts.isPropertyDeclaration(node) || !ts.isIdentifier(node.name)) return undefined;
    const { name, typeParameters } = node.parent;
    const owner = name && !typeParameters && this.#naming.ofName(name);
    return owner ? [owner, `['${node.name.text}']`] : undefined;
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
      const token = given
        ? unwrapped(checker, given)
        : typeName && namesClass(checker, typeName)
        ? typeName
        : undefined;
      const { origin, standIn } = this.#add({
        name: memberName(node) ?? `options${position || ""}`,
        type: withoutNullish(checker, type),
        written: node.type?.getText() ?? checker.typeToString(type),
        token: byOtherMeans ? undefined : token,
        typeName,
        position,
        optional: decorators.some(({ name }) => name === "Optional") || !!node.questionToken,
        fallbackType: own && ["ConstructorParameters<typeof ", own, `>[${position}]`],
      });
      const flags = decorators.map(({ name }) => name).join(" ");
      const reference = token && this.#naming.ofName(token);
      if (reference && !standIn && /\b(Self|Host)\b/.test(flags) && !flags.includes("SkipSelf")) {
        this.#ofElement.set(origin.name, reference);
      }
    });
  }

  #add(request: Request, chosen?: StandIn): Entry {
    const naming = this.#naming;
    const { checker } = naming;
    const { type, token, typeName, position, optional } = request;
    const named = token ?? typeName;
    const identity = token && identityOf(this.#naming.checker, token);
    const standIn = chosen ??
      [token, typeName].map((name) => name && this.#standIn(name)).find((found) => found) ??
      this.#realStore(request);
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
    const double = this.#constructed.has(request.name) || standIn?.as === "data"
      ? { type: typeText(naming, type) ?? request.fallbackType, spied: false }
      : doubleFor(naming, request);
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

  #realStore({ token, type }: Request): StandIn | undefined {
    const { checker } = this.#naming;
    if (!token || !needsRealStore(checker, type, token.getSourceFile())) return undefined;
    const [made] = checker.getTypeAtLocation(token).getConstructSignatures();
    const takesArguments = made?.declaration && isProjectFile(made.declaration.getSourceFile()) &&
      made.parameters.length > 0;
    return takesArguments ? undefined : this.#standIns("signalStore", "@ngrx/signals");
  }

  #standIn(name: ts.Node): StandIn | undefined {
    const [from, exported] = libraryOf(this.#naming.checker, name)?.split("#") ?? [];
    const symbol = identityOf(this.#naming.checker, name);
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

  #value(run: Run, { dependency, origin, standIn, identity }: Entry): Value {
    if (standIn?.followed) {
      run.premises.uses(LATER);
      const value = injectedStores(run).get(origin.name)?.value ??
        construct(symbolValue(run, identity!), { run, args: [] });
      injectedStores(run).set(origin.name, { value, type: origin.type! });
      return value;
    }
    if (standIn?.as === "spy" && injectorOf(run).rendering) {
      const part = injectorOf(run).rendering!(dependency.outline.token?.exported ?? "");
      return part ?? { kind: "unknown", present: true };
    }
    if (standIn?.as === "stream") {
      // Whatever the code reads of an action, it has a type.
      const key = `${origin.key}/value`;
      if (!run.hints.has(key)) run.hints.set(key, { variant: { kind: "object" }, keys: ["type"] });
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
