import ts from "typescript";
import type { Test } from "../../../plan/spec_plan.ts";
import { innerTitle } from "../../../plan/titles.ts";
import { actInWords } from "./format_1_titles.ts";
import { reachedMembers } from "./reached_members.ts";
import type { SubjectInSpec } from "./subject_in_spec.ts";
import { baseOf } from "./subject_source.ts";
import type { Block } from "./suites.ts";
import {
  type Access,
  bare,
  callsTo,
  callTo,
  isAccess,
  isAssignment,
  isValueUse,
  keyOf,
  lastName,
  nodesOf,
  propertyOf,
  returnedBy,
  rootOf,
  stringOf,
  wrapped,
} from "./syntax.ts";
import { annotationOf, declarationOf, nameOfFunction, usesOf, valuesOf } from "./variables.ts";

/** What an expression is: the subject, a subclass of it, its class, something else, or unclear. */
type Identity = "subject" | "heir" | "class" | "other" | "unknown";

/** A place where a spec may use a member of the subject. */
export interface MemberUse {
  readonly node: ts.Node;
  readonly name: string;
  readonly on: Exclude<Identity, "other">;
}

/** Which members of a subject a spec exercises. */
export class Coverage {
  readonly uses: readonly MemberUse[];
  readonly #subject: SubjectInSpec;
  readonly #variables = new Map<ts.Node, Identity>();
  #reached?: ReadonlySet<string>;

  constructor(subject: SubjectInSpec) {
    this.#subject = subject;
    this.uses = subject.spec.nodes.flatMap((node): MemberUse[] => {
      const [owner, names] = isAccess(node)
        ? [node.expression, this.#namesOf(node)]
        : ts.isBindingElement(node) && ts.isVariableDeclaration(node.parent.parent)
        ? [node.parent.parent.initializer, [keyOf({ name: node.propertyName ?? node.name }) ?? ""]]
        : [];
      const on = owner ? this.identity(owner) : "other";
      return on === "other" ? [] : names!.map((name) => ({ node, name, on }));
    });
  }

  /** Whether the spec has a test for what a planned test is about. */
  covers(test: Test): boolean {
    const { spec, plan: { outline, callable } } = this.#subject;
    const { member } = test;
    if (member === undefined) return this.#coversOccasion(test);
    if (callable) {
      return this.#titled(test).length > 0 ||
        spec.nodes.some((node) =>
          (isValueUse(node) || isAccess(node)) && spec.names(node, outline.reference) &&
          isPutToUse(node)
        ) || spec.nodes.some((node) => ts.isBindingElement(node) && keyOf(node) === member);
    }
    if (this.#exercises(member).length > 0 || this.#titled(test).length > 0) return true;
    const { sites, source } = this.#subject;
    this.#reached ??= reachedMembers(
      spec,
      sites,
      source,
      [...new Set(this.uses.map(({ name }) => name))].filter((name) =>
        this.#exercises(name).length > 0
      ),
    );
    return this.#reached.has(member);
  }

  /** The tests of the spec that exercise a member. */
  testsOf(test: Test & { member: string }): Block[] {
    const { spec: { suites }, sites, plan } = this.#subject;
    const nodes = (plan.callable ? sites : this.#exercises(test.member))
      .map(({ node }) => node);
    return [...new Set([...nodes.flatMap((node) => suites.reaching(node)), ...this.#titled(test)])];
  }

  identity(expression: ts.Node): Identity {
    const { spec, sites, plan: { outline } } = this.#subject;
    const node = bare(expression);
    const site = sites.find((each) => each.node === node);
    if (site?.kind === "new") {
      return spec.names(site.node.expression, outline.reference) ? "subject" : "heir";
    }
    if (site?.kind === "inject") return "subject";
    if (spec.names(node, outline.reference)) return "class";
    if (ts.isIdentifier(node)) return this.#ofVariable(node);
    if (ts.isNewExpression(node)) {
      const heir = declarationOf(node.expression);
      const base = heir && ts.isClassLike(heir) ? baseOf(heir) : undefined;
      return spec.names(base, outline.reference) ? "heir" : "other";
    }
    if (ts.isCallExpression(node)) return this.#ofCall(node);
    if (!isAccess(node)) return node.kind === ts.SyntaxKind.ThisKeyword ? "unknown" : "other";
    const name = lastName(node) ?? "";
    if (name === "componentInstance") {
      const declaration = declarationOf(node.expression);
      const values = (declaration ? valuesOf(declaration) : [node.expression]).map(bare);
      const isOwn = values.length > 0 && values.every((v) => sites.some(({ node }) => node === v));
      return isOwn ? "subject" : "unknown";
    }
    const owner = this.identity(node.expression);
    const isPart = (owner !== "unknown" && owner !== "class") ||
      outline.dependencies.some((dependency) => dependency.name === name);
    return isPart ? "other" : "unknown";
  }

  #ofVariable(node: ts.Identifier): Identity {
    const { spec, plan: { outline } } = this.#subject;
    const declaration = declarationOf(node);
    if (!declaration || ts.isImportSpecifier(declaration)) return "other";
    const known = this.#variables.get(declaration);
    if (known) return known;
    this.#variables.set(declaration, "unknown");
    const type = annotationOf(declaration);
    const typeName = type && ts.isTypeReferenceNode(type) ? type.typeName : undefined;
    const found = new Set(valuesOf(declaration).map((value) => this.identity(value)));
    const isDouble = outline.dependencies.some(({ name, token }) =>
      spec.names(typeName, token) || (found.size === 0 && name === node.text)
    );
    const identity = (["heir", "subject", "class"] as const).find((each) => found.has(each)) ??
      (spec.names(typeName, outline.reference)
        ? "subject"
        : isDouble || (found.size === 1 && found.has("other"))
        ? "other"
        : "unknown");
    this.#variables.set(declaration, identity);
    return identity;
  }

  #ofCall(node: ts.CallExpression): Identity {
    const { builders, spec } = this.#subject;
    const [first] = node.arguments;
    if (callTo(node, /^build$/)) {
      // Each subject of a file has a `build` of its own.
      const binding = declarationOf(node.expression);
      const holder = binding && ts.findAncestor(binding, ts.isVariableDeclaration)?.initializer;
      const setup = declarationOf(rootOf(holder ?? node));
      if (builders.some((builder) => builder.setup === setup)) return "subject";
      return setup && nodesOf(setup).some((each) => propertyOf(each, "build"))
        ? "other"
        : "unknown";
    }
    if (callTo(node, /^(expect|autoSpy|createSpyObj|spyOn|fn)$/)) return "other";
    if (callTo(node, /^(inject|get)$/) && first && spec.origins.of(first)) {
      return spec.names(first, this.#subject.plan.outline.reference) ? "subject" : "other";
    }
    if (callTo(node, /^(assign|mocked)$/) && first) return this.identity(first);
    const callback = callTo(node, /^runIn(Injection)?Context$/)?.arguments.at(-1);
    const [made] = callback ? returnedBy(callback) : [];
    if (made) return this.identity(made);
    const { reference } = this.#subject.plan.outline;
    const isAboutIt = node.arguments.flatMap(nodesOf).some((each) => spec.names(each, reference));
    const isForeign = isAccess(node.expression)
      ? this.identity(node.expression.expression) === "other"
      : spec.origins.of(node.expression)?.library !== undefined;
    return isForeign && !isAboutIt ? "other" : "unknown";
  }

  /** `subject[name]` may stand for any member that a string of the spec names. */
  #namesOf(node: Access): string[] {
    const name = lastName(node);
    if (name !== undefined) return [name];
    if (this.identity(node.expression) !== "subject") return [];
    const { spec, plan } = this.#subject;
    return plan.outline.memberNames.filter((each) => spec.nodes.some((n) => stringOf(n) === each));
  }

  #exercises(member: string): MemberUse[] {
    const outline = this.#subject.plan.outline.members.find(({ name }) => name === member);
    return this.uses.filter(({ name, node }) => {
      if (name !== member) return false;
      if (outline?.kind !== "method") return true;
      // To replace a method, or to expect a call of it, does not run it.
      const { parent } = wrapped(node);
      const isChecked = callTo(parent, /^(expect|mocked)$/) &&
        !/^to(Throw)/.test(lastName(parent.parent) ?? "");
      const isSpy = isAccess(parent) && /^(and|calls|mock\w*)$/.test(lastName(parent) ?? "");
      return !isChecked && !isSpy && !(isAssignment(parent) && parent.left === wrapped(node));
    });
  }

  /** Tests that SCuri wrote for the same thing, and todos for it. */
  #titled(planned: Test): Block[] {
    const { title, member, group } = planned;
    const { suites } = this.#subject.spec;
    const occasion = actInWords(planned);
    return this.#ownTests().filter((test) =>
      test.title === title ||
      (group !== undefined && suites.around(test.call).at(-1)?.title === group &&
        (test.body === undefined || test.title === innerTitle(planned))) ||
      (test.body === undefined && test.title !== undefined &&
        (test.title.startsWith(`${title} (`) || occasionOf(test.title) === occasion ||
          test.title.split(/[^\w$]+/).includes(member ?? " ")))
    );
  }

  #coversOccasion(test: Test): boolean {
    const { suites } = this.#subject.spec;
    // A `render()` that no test calls shows that a person has taken the test out.
    if (
      test.rendering && this.#subject.builders.some(({ literal }) => propertyOf(literal, "render"))
    ) return true;
    const runs = test.rendering ? /^detectChanges$/ : /^(tick|flushEffects)$/;
    const isKnownByCalls = test.rendering !== undefined || /effects/.test(actInWords(test));
    return this.#ownTests().some((block) =>
      block.title === test.title || block.title?.startsWith(`${test.title} (`) ||
      [actInWords(test), test.title].includes(occasionOf(block.title ?? "")) ||
      (isKnownByCalls && callsTo(suites.reach(block), runs).length > 0)
    );
  }

  /** The tests of the spec, but for those under a `describe` of another subject of the file. */
  #ownTests(): Block[] {
    const { spec: { suites }, name, neighbours } = this.#subject;
    return suites.tests.filter(({ call }) => {
      const title = suites.around(call)[0]?.title ?? name;
      return title === name || !neighbours.includes(title);
    });
  }
}

/** False for a function that is only expected to exist, as in the specs of `ng generate`. */
function isPutToUse(node: ts.Node, depth = 0): boolean {
  const { parent } = wrapped(node);
  if (callTo(parent, /^expect$/)) {
    return !/^toBe(Truthy|Defined)$/.test(lastName(parent.parent) ?? "");
  }
  const holder = ts.findAncestor(
    node,
    (outer) => ts.isFunctionLike(outer) && !!nameOfFunction(outer),
  );
  const uses = holder && depth < 4 ? usesOf(nameOfFunction(holder)!) : [];
  return uses.length === 0 || uses.some((use) => isPutToUse(use, depth + 1));
}

/** The part of a generated title that stays when the expectations change. */
function occasionOf(title: string): string {
  return title.replace(/( it should | and | \().*/s, "");
}
