import ts from "typescript";
import { type Origin, packageOf } from "./origins.ts";
import { isRootService, requirementsOf } from "./root_services.ts";
import { modulesOf, type Site, surroundingsOf } from "./sites.ts";
import type { SubjectInSpec } from "./subject_in_spec.ts";
import { decoratorCalls } from "./subject_source.ts";
import { callsTo, callTo, isValueUse, keyOf, lastName, valueAt } from "./syntax.ts";
import { type Declaration, valuesOf } from "./variables.ts";

/** Tokens that only the opening of a dialog, or a class's own provider, supplies. */
const NEVER_FROM_A_MODULE = /_DATA$|(Dialog|Sheet|SnackBar|Modal)Ref$|^NgbActive|Pipe$/;
const BRINGS_PROVIDERS = /^provide|Module$|_PROVIDERS$/;

/** What the injector has at one site. Where that cannot be told, it is taken to have more. */
export class Provision {
  readonly #subject: SubjectInSpec;
  readonly #named = new Set<string>();
  readonly #libraries: Origin[] = [];
  readonly #seen = new Set<ts.Node>();
  readonly #site: Site;
  #mocksAll?: boolean;

  constructor(subject: SubjectInSpec, site: Site) {
    this.#subject = subject;
    this.#site = site;
  }

  /** Reads the set-up, which most questions can do without. */
  #survey(): void {
    if (this.#mocksAll !== undefined) return;
    const [subject, { node }] = [this.#subject, this.#site];
    const { spec, source } = subject;
    const around = surroundingsOf(spec, node);
    this.#mocksAll = callsTo(around, /^useMocker$/).length > 0;
    const calls = [...modulesOf(spec, node), ...callsTo(around, /^override[A-Z]/)];
    // An injector of the spec's own making.
    calls.push(
      ...callsTo(around, /^(create|createEnvironmentInjector)$/).filter((call) =>
        /Injector/.test(call.expression.getText())
      ),
    );
    for (const call of calls) call.arguments.forEach((arg) => this.#walk(arg));
    if (subject.isInOurSetup(node)) return;
    // What the spec takes from the injector is there, by one means or another.
    for (const { arguments: [token] } of callsTo(around, /^(inject|get)$/)) {
      for (const each of token && ts.isArrayLiteralExpression(token) ? token.elements : [token]) {
        this.#named.add((each && spec.origins.of(each)?.key) ?? "");
      }
    }
    for (const call of [...around].filter(ts.isCallExpression)) {
      const { declaration } = spec.origins.of(call.expression) ?? {};
      if (declaration && /TestBed|TestingModule/.test(declaration.getText())) {
        this.#open(declaration);
      }
    }
    for (const each of source.chain) this.#open(each);
    for (const path of spec.origins.host.setupFiles()) this.#walk(spec.origins.file(path));
  }

  /** Whether a provider, a function, a module or an array of the spec may supply a token. */
  provides(token: Origin): boolean {
    this.#survey();
    if (this.#mocksAll || this.#named.has(token.key)) return true;
    const from = token.library?.specifier;
    if (from === undefined || NEVER_FROM_A_MODULE.test(token.name)) return false;
    return this.#libraries.some(({ name, library }) => {
      const specifier = library!.specifier.replace(/\/testing$/, "");
      if (specifier.startsWith("@angular/")) {
        return specifier === from || (/Animations/.test(name) && /animations/.test(from)) ||
          /^@angular\/(material|cdk)/.test(specifier) && from.startsWith("@angular/cdk");
      }
      // Another library's module may import one of Angular's.
      return packageOf(specifier) === packageOf(from) ||
        (name.endsWith("Module") && from === "@angular/common/http");
    });
  }

  /** Whether it is certain that asking for a token fails. Then no passing test has a real one. */
  lacks(token: Origin, isRoot?: boolean, asking: readonly string[] = []): boolean {
    const { origins } = this.#subject.spec;
    if (asking.includes(token.key)) return false;
    const root = token.declaration && isRoot ? true : isRootService(origins, token) ?? isRoot;
    const needsHelp = root === false || (root === true && requirementsOf(origins, token)
      .some((needed) => this.lacks(needed, undefined, [...asking, token.key])));
    return needsHelp && !this.provides(token);
  }

  #walk(node: ts.Node | undefined): void {
    if (!node || ts.isImportDeclaration(node) || ts.isTypeNode(node)) return;
    if (ts.isObjectLiteralElement(node) && keyOf(node) === "useValue") return;
    const isName = isValueUse(node) || ts.isPropertyAccessExpression(node);
    const origin = isName ? this.#subject.spec.origins.of(node) : undefined;
    if (!origin) return ts.forEachChild(node, (child) => this.#walk(child));
    this.#named.add(origin.key);
    if (origin.declaration) return this.#open(origin.declaration);
    // These two bring directives, and providers only through a call such as `forRoot()`.
    const isBare = /^(Common|Router)Module$/.test(origin.name) && !lastName(node.parent);
    if (origin.library && BRINGS_PROVIDERS.test(origin.name) && !isBare) {
      this.#libraries.push(origin);
    }
  }

  #open(declaration: ts.Node): void {
    if (this.#seen.has(declaration)) return;
    this.#seen.add(declaration);
    if (ts.isVariableDeclaration(declaration)) {
      // A token's factory asks for things, and provides none.
      const values = valuesOf(declaration as Declaration).filter((v) => !ts.isNewExpression(v));
      return values.forEach((value) => this.#walk(value));
    }
    if (!ts.isClassLike(declaration)) return ts.forEachChild(declaration, (n) => this.#walk(n));
    for (const decorator of decoratorCalls(declaration)) {
      for (const key of ["providers", "viewProviders", "imports", "exports", "hostDirectives"]) {
        this.#walk(valueAt(decorator.arguments[0], key));
      }
      if (!callTo(decorator, /Module$/)) continue;
      declaration.members.filter(ts.isMethodDeclaration).forEach(({ body }) => this.#walk(body));
    }
  }
}
