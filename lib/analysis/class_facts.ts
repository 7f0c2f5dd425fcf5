import ts from "typescript";
import { decoratorsOf, hasModifier, optionsOf, textOf } from "./decorators.ts";
import type { InputOutline, Outline } from "./outline.ts";
import { storeMembers, undeclaredMember } from "./store_facts.ts";
import { isProjectFile, libraryOf, packageOf } from "./symbol_origins.ts";
import type { Field } from "./trace.ts";

const ROLES: Readonly<Record<string, Outline["role"]>> = {
  Component: "component",
  Directive: "directive",
  Pipe: "pipe",
  Injectable: "service",
  Service: "service",
  NgModule: "module",
};

/** Decorators, such as NGXS's and Nest's, that give a property its value. */
const SUPPLIES = /^(Select|select|Inject|ViewSelect|Dispatch|WebSocketServer)/;

const QUERY = /^(view|content)Child(ren)?(\.required)?$/i;

/** A named member of a class or of one of its bases in the project. */
export interface ClassMember extends Field {
  readonly node: ts.ClassElement | ts.ParameterDeclaration;
  readonly setter?: ts.SetAccessorDeclaration;
  readonly static: boolean;
  readonly private: boolean;
  /** What Angular does with it; `foreign` if another library's decorator gives it its value. */
  readonly binding?: "input" | "output" | "query" | "foreign";
  readonly input?: InputOutline;
  /** Whether it is made by `input()`, `model()` or a signal query. */
  readonly signal: boolean;
  /** For an entry of a signal store's state: the type of its value. */
  readonly state?: { readonly type?: ts.Type };
  /** For another member that a store has from a feature: its type. */
  readonly type?: ts.Type;
  /** Whether the project wrote it in such a feature. */
  readonly featured?: boolean;
}

export interface ClassFacts {
  readonly node: ts.ClassLikeDeclaration;
  readonly type: ts.Type;
  /** The class, then its bases as far as the project declares them. */
  readonly chain: readonly ts.ClassLikeDeclaration[];
  readonly role: Outline["role"];
  readonly metadata: ReadonlyMap<string, ts.Expression>;
  readonly members: ReadonlyMap<string, ClassMember>;
}

/** The type of a class expression is that of the class, and not of its instances. */
function instanceType(checker: ts.TypeChecker, node: ts.ClassLikeDeclaration): ts.Type {
  const keyword = ts.isClassExpression(node) &&
    node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.ClassKeyword);
  const symbol = keyword && checker.getSymbolAtLocation(keyword);
  return symbol ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeAtLocation(node);
}

export function classFacts(checker: ts.TypeChecker, node: ts.ClassLikeDeclaration): ClassFacts {
  const chain = [node];
  for (
    let base = baseOf(checker, node);
    base && !chain.includes(base);
    base = baseOf(checker, base)
  ) {
    chain.push(base);
  }
  const decorators = decoratorsOf(checker, node);
  const angular = decorators.find(({ name, from }) => from === "@angular/core" && ROLES[name]);
  const nest = decorators.filter(({ name, from }) =>
    from.startsWith("@nestjs/") && !/^(Schema|ObjectType|InputType|ArgsType|Api.*)$/.test(name)
  );
  const nestRole = nest.some(({ name }) => name === "Module") ? "module" : "nest";
  const type = instanceType(checker, node);
  const members = membersOf(checker, chain, angular?.name === "Component");
  const inherited = [...storeMembers(checker, type), ...suppliedMembers(checker, type)].filter((
    [name],
  ) => !members.has(name));
  return {
    node,
    type,
    chain,
    role: angular ? ROLES[angular.name] : nest.length ? nestRole : "plain",
    metadata: optionsOf(angular?.args[0]),
    members: new Map([...inherited, ...members]),
  };
}

/** Getters of a library's base class that fail until its framework has started it. */
const SUPPLIED: Readonly<Record<string, readonly string[]>> = {
  "@nestjs/bullmq": ["worker", "queueEvents"],
};

function suppliedMembers(checker: ts.TypeChecker, type: ts.Type): [string, ClassMember][] {
  return Object.entries(SUPPLIED).flatMap(([from, names]) =>
    names.filter((name) => {
      const node = checker.getPropertyOfType(type, name)?.declarations?.[0];
      return node && packageOf(node.getSourceFile()) === from;
    })
  ).map((name) => undeclaredMember(name, { binding: "foreign" }));
}

export function extendsClause(node: ts.ClassLikeDeclaration): ts.Expression | undefined {
  return node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
    ?.types[0].expression;
}

function baseOf(
  checker: ts.TypeChecker,
  node: ts.ClassLikeDeclaration,
): ts.ClassLikeDeclaration | undefined {
  const clause = extendsClause(node);
  const base = clause && checker.getTypeAtLocation(clause).symbol?.valueDeclaration;
  return base && ts.isClassLike(base) && isProjectFile(base.getSourceFile()) ? base : undefined;
}

export function constructorOf(
  node: ts.ClassLikeDeclaration,
): ts.ConstructorDeclaration | undefined {
  return node.members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
}

export function memberName(node: ts.NamedDeclaration): string | undefined {
  return node.name && "text" in node.name ? node.name.text : undefined;
}

function membersOf(
  checker: ts.TypeChecker,
  chain: readonly ts.ClassLikeDeclaration[],
  hasView: boolean,
): Map<string, ClassMember> {
  const members = new Map<string, ClassMember>();
  for (const owner of chain) {
    const parameters = constructorOf(owner)?.parameters
      .filter((parameter) => ts.isParameterPropertyDeclaration(parameter, parameter.parent)) ?? [];
    for (const node of [...parameters, ...owner.members]) {
      const name = memberName(node);
      if (name === undefined) continue;
      const isStatic = hasModifier(node, ts.ModifierFlags.Static);
      const key = isStatic ? `static ${name}` : name;
      if (members.has(key)) continue;
      const twins = owner.members.filter((each) => memberName(each) === name);
      const setter = twins.find(ts.isSetAccessorDeclaration);
      const isPrivate = name.startsWith("#") || hasModifier(node, ts.ModifierFlags.Private);
      members.set(key, {
        name,
        node: twins.find(ts.isGetAccessorDeclaration) ?? node,
        setter,
        static: isStatic,
        private: isPrivate,
        internal: isPrivate || (!hasView && hasModifier(node, ts.ModifierFlags.Protected)),
        hidden: isPrivate || hasModifier(node, ts.ModifierFlags.Protected),
        readonly: hasModifier(node, ts.ModifierFlags.Readonly) || (ts.isAccessor(node) && !setter),
        ...bindingOf(checker, name, twins),
      });
    }
  }
  return members;
}

function bindingOf(
  checker: ts.TypeChecker,
  name: string,
  nodes: readonly ts.ClassElement[],
): Pick<ClassMember, "binding" | "input" | "signal"> {
  const decorator = nodes.flatMap((node) => decoratorsOf(checker, node))
    .find((each) => each.from === "@angular/core" && !each.name.startsWith("Host"));
  if (decorator?.name === "Input") {
    const options = optionsOf(decorator.args[0]);
    const alias = textOf(decorator.args[0]) ?? textOf(options.get("alias")) ?? name;
    const required = options.get("required")?.kind === ts.SyntaxKind.TrueKeyword;
    return { binding: "input", signal: false, input: { name, alias, required, form: "decorator" } };
  }
  if (decorator) return { binding: QUERY.test(decorator.name) ? "query" : "output", signal: false };

  const property = nodes.find(ts.isPropertyDeclaration);
  const call = property?.initializer;
  if (
    property && !call && decoratorsOf(checker, property).some((each) => SUPPLIES.test(each.name))
  ) {
    return { binding: "foreign", signal: false };
  }
  if (!call || !ts.isCallExpression(call)) return { signal: false };
  const made = /^@angular\/core.*#(.*)/.exec(libraryOf(checker, call.expression) ?? "")?.[1] ?? "";
  if (/^(input|model)(\.required)?$/.test(made)) {
    const required = made.endsWith(".required");
    const alias = textOf(optionsOf(call.arguments[required ? 0 : 1]).get("alias")) ?? name;
    return { binding: "input", signal: true, input: { name, alias, required, form: "signal" } };
  }
  if (QUERY.test(made)) return { binding: "query", signal: true };
  return { binding: /^output(FromObservable)?$/.test(made) ? "output" : undefined, signal: false };
}
