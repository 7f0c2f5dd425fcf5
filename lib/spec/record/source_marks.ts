import ts from "typescript";
import type { SpecPlan, SubjectPlan } from "../../plan/spec_plan.ts";
import type { Origins } from "../update/read/origins.ts";
import { classChain, decoratorCalls, viewOf } from "../update/read/subject_source.ts";
import { bare, callTo, contains, isValueUse, keyOf, valueAt } from "../update/read/syntax.ts";
import { declarationOf } from "../update/read/variables.ts";
import { type Reading, wordsOf } from "./code_words.ts";
import { digest } from "./digest.ts";
import { LENGTH } from "./record_comment.ts";

/** The topic of the tests that are about no member: of a function, a constructor or a view. */
export const WHOLE = "";

/** The topic that stands for how a subject is built. It has no tests. */
export const MAKING = "new";

const MANNERS = /^(public|private|protected|readonly|override|export|default)$/;
const RUNS_FIRST = /^ng(OnChanges|OnInit|DoCheck|After\w+)$/;

/** One declaration's own words, and the declarations that it leads to. */
interface Link {
  readonly words: string;
  readonly next: readonly ts.Node[];
}

/** Hashes of a source's code, which tell what has changed since its spec was written. */
export interface SourceMarks {
  readonly source: string;
  /** By subject, then by topic. */
  readonly topics: ReadonlyMap<string, ReadonlyMap<string, string>>;
}

export function marksOf(plan: SpecPlan, origins: Origins): SourceMarks {
  const subjects = plan.subjects.map((each) => new SubjectCode(each, origins, plan.sourcePath));
  const declarations = [origins.file(plan.sourcePath) ?? [], ...subjects.map((s) => s.inherited)];
  return {
    source: digest(
      declarations.flat().flatMap((node) => wordsOf(node, withoutImports)),
      LENGTH.hash,
    ),
    topics: new Map(subjects.map((each) => [each.plan.outline.name, each.marks()])),
  };
}

function withoutImports(node: ts.Node): ReturnType<Reading> {
  return ts.isImportDeclaration(node) ? [] : undefined;
}

/**
 * A topic's mark covers the project's code that it can run, apart from that of dependencies. Names
 * that no test sees, types, comments and the way a dependency is injected are left out.
 */
class SubjectCode {
  readonly #declaration?: ts.Node;
  readonly #chain: readonly ts.ClassDeclaration[];
  readonly #members: readonly ts.NamedDeclaration[];
  readonly #links = new Map<ts.Node, Link>();

  constructor(readonly plan: SubjectPlan, readonly origins: Origins, sourcePath: string) {
    const origin = origins.ofReference(plan.outline.reference, sourcePath);
    this.#declaration = origin.declaration;
    this.#chain = classChain(origins, origin);
    this.#members = this.#chain.flatMap(({ members }) => [...members]);
  }

  get inherited(): readonly ts.Node[] {
    return this.#chain.slice(1);
  }

  marks(): Map<string, string> {
    const { outline, callable } = this.plan;
    const decorators = this.#chain.flatMap(decoratorCalls);
    const making = digest([
      ...outline.dependencies.map(({ type, token, position }) =>
        `${token?.name} ${type} ${position}`
      ),
      ...outline.inputs.map(({ alias, form, required }) => `${alias} ${form} ${required}`),
      ...decorators.flatMap((call) => wordsOf(call, withoutLooks)),
    ], LENGTH.hash);
    const named = (wanted: (name: string) => boolean): ts.Node[] =>
      this.#members.filter((member) => wanted(keyOf(member) ?? ""));
    const building = this.#members.flatMap((member) => this.#runsWhenBuilt(member));
    const view = viewOf(this.origins, this.#chain[0]);
    const host = decorators.map(({ arguments: [first] }) => valueAt(first, "host")?.getText());
    const shown = new Set(`${view} ${host.join()}`.split(/[^\w$]+/));
    const whole = this.#chain.length === 0 ? [this.#declaration ?? []].flat() : [
      ...building,
      ...this.#members.filter((member) => decoratorCalls(member).length > 0),
      ...named((name) => shown.has(name) || RUNS_FIRST.test(name)),
      // The tests of a constructor or of initial values may show any field.
      ...this.#members.filter((member) =>
        ts.isPropertyDeclaration(member) && !this.#dependency(keyOf(member))
      ),
    ];
    const text = (view + host.join("")).replace(/<!--[^]*?-->|\s+/g, "");
    const isShown = decorators.some((call) => callTo(call, /^(Component|Directive)$/));
    const members = callable ? [] : outline.members.map(({ name }): [string, string] => {
      const own = named((each) => each === name);
      // Its tests may reach it by an event, and so count on all that the view does.
      const isHandler = own.some((member) =>
        !ts.isPropertyDeclaration(member) && (shown.has(name) || decoratorCalls(member).length > 0)
      );
      return isHandler && isShown
        ? [name, this.#mark([...own, ...whole], text)]
        : [name, this.#mark([...own.length > 0 ? own : whole, ...building])];
    });
    return new Map([[WHOLE, this.#mark(whole, text)], ...members, [MAKING, making]]);
  }

  #runsWhenBuilt(member: ts.Node): ts.Node[] {
    if (ts.isConstructorDeclaration(member)) {
      return member.body?.statements.filter((each) =>
        !/^(super\(|this\.[\w$#]+ = [\w$]+;?$)/.test(each.getText())
      ) ?? [];
    }
    const value = ts.isPropertyDeclaration(member) ? member.initializer?.getText() : undefined;
    return value && /^(effect|toSignal)\b|\.subscribe\(/.test(value) ? [member] : [];
  }

  #mark(roots: readonly ts.Node[], more = ""): string {
    const reached = new Set(roots);
    const words = [more];
    for (const node of reached) {
      const link = this.#links.get(node) ?? this.#link(node);
      this.#links.set(node, link);
      words.push(link.words);
      for (const each of link.next) reached.add(each);
    }
    return digest(words, LENGTH.hash);
  }

  #link(root: ts.Node): Link {
    const seen: ts.Node[] = [];
    const next: ts.Node[] = [];
    const numbered = (node: ts.Node): string[] => {
      if (!seen.includes(node)) seen.push(node);
      return [`#${seen.indexOf(node)}`];
    };
    const reading: Reading = (node) => {
      if (node === (root as ts.NamedDeclaration).name) return [];
      if (ts.isModifier(node)) return MANNERS.test(node.getText()) ? [] : undefined;
      if (ts.isAsExpression(node) || ts.isNonNullExpression(node)) return node.expression;
      if (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node)) return [];
      if (ts.isPropertyAccessExpression(node) && this.#isOwn(node.expression)) {
        const { text: name } = node.name;
        const dependency = this.#dependency(name);
        const members = this.#members.filter((member) => keyOf(member) === name);
        if (dependency || members.length === 0) return dependency ? [dependency] : undefined;
        next.push(...members);
        return [...numbered(members[0]), this.#placeAmongEquals(members[0])];
      }
      if (!ts.isIdentifier(node)) return undefined;
      const declaration = declarationOf(node);
      if (!declaration || (declaration.name !== node && !isValueUse(node))) return undefined;
      if (contains(root, declaration)) {
        const isKey = ts.isBindingElement(declaration) && declaration.name === node;
        return isKey && !declaration.propertyName ? [node.text] : numbered(declaration);
      }
      if (ts.isParameter(declaration)) return [this.#dependency(node.text) ?? node.text];
      const { declaration: found, name } = this.origins.ofDeclaration(declaration);
      const isInjected = ts.isCallExpression(node.parent) &&
        /^inject$/.test(node.parent.expression.getText());
      if (!found || isInjected) return [name];
      next.push(found);
      return numbered(found);
    };
    // What is left of a type is its colon.
    const words = wordsOf(root, reading).filter((word) => word !== ":");
    return { words: digest(words, 8), next };
  }

  #isOwn(owner: ts.Node): boolean {
    const node = bare(owner);
    return node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword ||
      this.#chain.some((each) => ts.isIdentifier(node) && each.name?.text === node.text);
  }

  #dependency(name = ""): string | undefined {
    const found = this.plan.outline.dependencies
      .find((each) => each.name === name || each.name === name.replace(/^[#_]+/, ""));
    return found && `@${found.token?.name ?? found.type}`;
  }

  /** Tells apart two fields that start alike, without their names. */
  #placeAmongEquals(member: ts.Node): string {
    const start = (node: ts.Node): string | undefined =>
      ts.isPropertyDeclaration(node) ? node.initializer?.getText() ?? "" : undefined;
    if (start(member) === undefined) return "";
    return `${
      this.#members.filter((each) => start(each) === start(member)).indexOf(
        member as ts.NamedDeclaration,
      )
    }`;
  }
}

function withoutLooks(node: ts.Node): ReturnType<Reading> {
  return ts.isPropertyAssignment(node) && /^(style|template)/.test(keyOf(node) ?? "")
    ? []
    : undefined;
}
