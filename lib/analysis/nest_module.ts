import ts from "typescript";
import type { Project } from "../workspace/project.ts";
import { type ClassFacts, constructorOf } from "./class_facts.ts";
import { type Decorator, decoratorsOf, optionsOf, textOf } from "./decorators.ts";
import type { Naming } from "./naming.ts";
import type { Dependency, NestModule, NestToken } from "./subject.ts";

/** The function that gives the token behind each decorator, in the decorator's package. */
const TOKEN_MAKERS: Readonly<Record<string, string | undefined>> = {
  InjectRepository: "getRepositoryToken",
  InjectModel: "getModelToken",
  InjectQueue: "getQueueToken",
  InjectDataSource: "getDataSourceToken",
  InjectEntityManager: "getEntityManagerToken",
  InjectConnection: "getConnectionToken",
};

/** How Nest's testing module can make a class, if it can give it every double. */
export function nestModuleOf(
  facts: ClassFacts,
  dependencies: readonly Dependency[],
  { naming, project }: { naming: Naming; project: Project },
): NestModule | undefined {
  const { checker } = naming;
  // Nest finds a parameter's class in metadata that not every compiler writes.
  const hasMetadata = project.compilerOptions.emitDecoratorMetadata &&
    (project.runner.name !== "vitest" || project.packageVersion("unplugin-swc") !== undefined);
  const version = Number.parseInt(project.packageVersion("@nestjs/testing") ?? "");
  if (facts.role !== "nest" || !hasMetadata || Number.isNaN(version)) return undefined;
  const parameters = constructorOf(facts.node)?.parameters ?? [];
  const tokens = dependencies.map(
    ({ outline: { token, position = -1 } }): NestToken | undefined => {
      const parameter = parameters[position];
      const decorator = parameter &&
        decoratorsOf(checker, parameter).find(({ name }) => name !== "Optional");
      if (!decorator) {
        return parameter && !ts.isUnionTypeNode(parameter.type ?? parameter) && token
          ? { argument: token }
          : undefined;
      }
      return decorator.name === "Inject" && token
        ? { argument: token }
        : tokenOf(naming, decorator);
    },
  );
  if (
    tokens.includes(undefined) ||
    new Set(tokens.map((each) => JSON.stringify(each))).size < tokens.length
  ) {
    return undefined;
  }
  const own = decoratorsOf(checker, facts.node);
  const inner = facts.chain.flatMap(({ members }) => members)
    .flatMap((member) => [member, ...ts.isMethodDeclaration(member) ? member.parameters : []])
    .flatMap((node) => decoratorsOf(checker, node));
  // The injector would set these itself, over what a test gives.
  if (inner.some(({ name }) => name.startsWith("Inject"))) return undefined;
  const isClass = (node: ts.Expression): boolean =>
    checker.getTypeAtLocation(node).getConstructSignatures().length > 0;
  // Guards, pipes and interceptors are made too, and so is whatever they ask for.
  const needsMore = [...own, ...inner].some(({ name, from, args }) =>
    from === "" || (/^(Use|Body|Param|Query|Uploaded|Args)/.test(name) && args.some(isClass))
  );
  if (needsMore && version < 9) return undefined;
  return {
    tokens: tokens as NestToken[],
    isController: own.some(({ name }) => name === "Controller"),
    isScoped: own.some(({ args }) => optionsOf(args[0]).has("scope")),
    needsMore,
  };
}

function tokenOf(naming: Naming, { name, from, args }: Decorator): NestToken | undefined {
  const exported = TOKEN_MAKERS[name];
  if (args.length > 1 || !from.startsWith("@nestjs/") || (!exported && name !== "Inject")) {
    return undefined;
  }
  const maker = exported === undefined
    ? undefined
    : { name: exported, exported, module: { specifier: from } };
  const [given] = args;
  if (!given) return maker && { maker };
  const byName = ts.isPropertyAccessExpression(given) && given.name.text === "name";
  const argument = textOf(given) ?? naming.ofName(byName ? given.expression : given);
  return argument === undefined ? undefined : { maker, argument, byName };
}
