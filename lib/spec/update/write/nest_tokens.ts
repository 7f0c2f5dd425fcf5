import type { Code } from "../../../plan/code.ts";
import { call, fromPackage, imported, literal, member } from "../../../plan/make_code.ts";
import type { Double } from "../../../plan/spec_plan.ts";
import { entriesOf, modulesOf, type Site } from "../read/sites.ts";
import type { SubjectInSpec } from "../read/subject_in_spec.ts";
import { decoratorCalls } from "../read/subject_source.ts";
import { isAccess, lastName, rootOf, stringOf, valueAt } from "../read/syntax.ts";
import { resolved } from "../read/variables.ts";

/** The function that gives the token behind each decorator. */
const TOKEN_MAKERS: Readonly<Record<string, readonly [string, string] | undefined>> = {
  InjectRepository: ["@nestjs/typeorm", "getRepositoryToken"],
  InjectModel: ["@nestjs/mongoose", "getModelToken"],
};

/** The token of a Nest parameter that no export identifies, if the site is sure to lack it. */
export function nestToken(subject: SubjectInSpec, double: Double, site: Site): Code | undefined {
  const { spec, source } = subject;
  const modules = modulesOf(spec, site.node);
  const isOpaque = spec.hasWord("useMocker") ||
    modules.some((module) =>
      entriesOf(module, "imports").length > 0 ||
      entriesOf(module, "providers").some((entry) =>
        !valueAt(entry, "provide") && !/^[A-Z]/.test(lastName(entry) ?? "")
      )
    );
  const parameter = source.parameters?.[double.dependency.position ?? -1];
  const [decorator] = parameter ? decoratorCalls(parameter) : [];
  if (isOpaque || decorator?.arguments.length !== 1) return undefined;
  const [argument] = decorator.arguments;
  const provided = modules.flatMap((module) => entriesOf(module, "providers"))
    .flatMap((entry) => valueAt(entry, "provide") ?? []).map(resolved);
  const name = lastName(decorator.expression) ?? "";
  const text = stringOf(argument);
  if (name === "Inject") {
    const isThere = provided.some((token) => {
      const constant = spec.origins.of(token)?.declaration?.getText() ?? token.getText();
      return constant.split(/['"`]/).includes(text ?? "");
    });
    return text === undefined || isThere ? undefined : literal(text);
  }
  const maker = TOKEN_MAKERS[name];
  const entity = spec.origins.of(rootOf(argument));
  if (!maker || !entity?.declaration) return undefined;
  if (spec.origins.of(decorator.expression)?.library?.specifier !== maker[0]) return undefined;
  const isNamed = new RegExp(`\\b${entity.name}(Repository|Model)?\\b`);
  if (provided.some((token) => isNamed.test(token.getText()))) return undefined;
  const module = { path: entity.declaration.getSourceFile().fileName };
  const type = imported({ name: entity.name, exported: entity.name, module });
  return call(fromPackage(...maker), isAccess(argument) ? member(type, "name") : type);
}
