import ts from "typescript";
import { type Origin, type Origins, packageOf } from "./origins.ts";
import { classChain, decoratorCalls } from "./subject_source.ts";
import { bare, callTo } from "./syntax.ts";

/** Packages whose tokens the platform or the testing module supplies. */
const BUILT_IN = /^@(angular\/(core|platform-browser|platform-browser-dynamic)|nestjs\/core)$/;

/** Whether the injector makes a real one when no provider names it. Absent when it is unclear. */
export function isRootService(origins: Origins, origin: Origin): boolean | undefined {
  if (!origins.roots.has(origin.key)) origins.roots.set(origin.key, findOut(origins, origin));
  return origins.roots.get(origin.key);
}

function findOut(origins: Origins, origin: Origin): boolean | undefined {
  const { declaration, library, name } = origin;
  if (declaration) {
    const text = ts.isClassLike(declaration)
      ? decoratorCalls(declaration).map((each) => each.getText()).join()
      : declaration.getText();
    return /\bprovidedIn\b|\bfactory\b|\bService\(\s*\)/.test(text);
  }
  if (!library) return undefined;
  if (BUILT_IN.test(packageOf(library.specifier)) || name === "DOCUMENT") return true;
  // Declarations do not say, but the code in Angular's package format does.
  const word = name.replaceAll("$", "\\$");
  const start = new RegExp(`\\bclass ${word}\\b|\\b${word} = [^;\\n]*new InjectionToken\\b`);
  const code = bundlesOf(origins, library).find((text) => text.includes(name) && start.test(text));
  if (code === undefined) return undefined;
  const root = `type: ${word},\\s*providedIn: ["']|DeclareService\\(\\{[^}]*type: ${word}\\b`;
  const factory = `\\b${word} = [^;\\n]*new InjectionToken\\([^;]*\\bfactory\\b`;
  return new RegExp(`${root}|${factory}`).test(code);
}

function bundlesOf(
  { host, bundles }: Origins,
  { specifier, file }: NonNullable<Origin["library"]>,
): readonly string[] {
  const marker = `/node_modules/${packageOf(specifier)}/`;
  if (!file?.includes(marker)) return [];
  const root = file.slice(0, file.lastIndexOf(marker)) + marker;
  if (!bundles.has(root)) {
    const folder = ["fesm2022", "fesm2020", "fesm2015"].map((name) => root + name)
      .find((each) => host.list(each).length > 0);
    const names = folder ? host.list(folder).filter((name) => /\.m?js$/.test(name)) : [];
    bundles.set(root, names.map((name) => host.readText(`${folder}/${name}`) ?? ""));
  }
  return bundles.get(root)!;
}

/** What a class of the project cannot be built without. */
export function requirementsOf(origins: Origins, origin: Origin): Origin[] {
  const members = classChain(origins, origin).flatMap((node) => [...node.members]);
  const injected = members.filter(ts.isPropertyDeclaration).flatMap(({ initializer }) => {
    const call = initializer && callTo(bare(initializer), /^inject$/);
    return call?.arguments.length === 1 ? call.arguments[0] : [];
  });
  const parameters = members.find(ts.isConstructorDeclaration)?.parameters ?? [];
  const passed = parameters.flatMap((parameter) => {
    const decorators = decoratorCalls(parameter);
    if (decorators.length > 1) return [];
    if (decorators.length === 1) return callTo(decorators[0], /^Inject$/)?.arguments[0] ?? [];
    return parameter.type && ts.isTypeReferenceNode(parameter.type) ? parameter.type.typeName : [];
  });
  return [...injected, ...passed].flatMap((node) => origins.of(node) ?? []);
}
