import ts from "typescript";
import { missingFeatures } from "../../workspace/features.ts";
import { type ClassFacts, classFacts, constructorOf } from "../class_facts.ts";
import { hasModifier } from "../decorators.ts";
import type { Start } from "../explore/explore.ts";
import { asField, fieldsOf } from "../explore/fields.ts";
import { isInterceptor } from "../explore/interception.ts";
import { scoutMembers } from "../explore/scouting.ts";
import { snapshot } from "../explore/snapshot.ts";
import { signatureOf, triggersOf } from "../members.ts";
import { injectorOf } from "../models/libraries/angular.ts";
import { nestModuleOf } from "../nest_module.ts";
import type { Making, Subject } from "../subject.ts";
import { typeText } from "../type_text.ts";
import { componentView } from "../view/component_view.ts";
import { Exploration } from "./exploration.ts";
import type { Candidate, Derivation, SubjectKind, Surroundings } from "./kind.ts";
import { followView } from "./view_behaviours.ts";

/** Metadata that would bring real collaborators into a component's fixture. */
const COLLABORATORS = ["imports", "providers", "viewProviders", "hostDirectives"];

/** A class. Tests build an instance, and act on its members and its view. */
export const CLASS: SubjectKind = {
  matches: ({ value }) => ts.isClassLike(value),

  idle: "its classes have no behaviour",

  read: (candidate, surroundings) =>
    readClass(
      candidate,
      surroundings,
      classFacts(surroundings.naming.checker, candidate.value as ts.ClassLikeDeclaration),
    ),
};

export async function readClass(
  candidate: Candidate,
  surroundings: Surroundings,
  facts: ClassFacts,
  { value, making }: Derivation = {},
): Promise<Subject | undefined> {
  const { naming, project } = surroundings;
  const { checker } = naming;
  const view = await componentView(surroundings, facts);
  const triggers = triggersOf(checker, facts, (name) => view?.mentions(name) ?? false);
  if (triggers.length === 0 && !isWorthBuilding(facts)) return undefined;

  const changes = surroundings.changedState.size;
  const writers = new Map<string, string[]>();
  const readers = new Map<string, string[]>();
  const subclass = abstractMembers(facts);
  const intercepts = !surroundings.callsOnly && !value && !subclass && facts.role === "service" &&
    !facts.type.getProperty("ngOnDestroy") &&
    isInterceptor(checker, signatureOf(checker, facts, "intercept"), facts.node);
  const interceptor = intercepts ? "intercept" : undefined;
  const { useDefineForClassFields, target = ts.ScriptTarget.ES5 } = project.compilerOptions;
  const exploration = new Exploration(candidate, surroundings, {
    facts,
    interceptor,
    writers,
    readers,
    abstractMembers: subclass,
    signature: (member) => signatureOf(checker, facts, member),
    viewing: view?.viewing,
    value,
    definesFields: useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022,
    unprotects: /^(19\.[1-9]|[2-9]\d)/.test(project.packageVersion("@ngrx/signals") ?? ""),
  }, triggers.length + 1);
  const { explorer, behaviours } = exploration;
  let reached = new Set<string>();
  let start: Start = { flips: [], hints: new Map() };
  if (isWorthBuilding(facts) || !triggers.every((t) => "member" in t && t.member.static)) {
    const paths = explorer.paths({ kind: "construct" }, start);
    const { flips, scenario: { run } } = paths[0];
    behaviours.push({ trigger: { kind: "construct" }, traces: paths.map(snapshot) });
    start = { flips: flips.map((flip) => ({ ...flip, label: "" })), hints: run.hints };
    scoutMembers(explorer, triggers, start, { writers, readers });
    // Most changes to modules' state have shown by now, and the file will be followed again.
    if (surroundings.changedState.size > changes) return undefined;
    if (injectorOf(run).effects.length > 0) triggers.push({ kind: "effects" });
    if (view?.ways.length && !subclass && !value) reached = followView(exploration, view, start);
  }
  for (const trigger of triggers) {
    const isInherited = "member" in trigger && facts.chain.length > 0 &&
      facts.members.get(trigger.member.name)?.featured;
    if (trigger.kind === "call" && reached.has(trigger.member.name)) {
      exploration.followRest(trigger, start);
    } else exploration.follow(trigger, start, isInherited);
  }

  const members = [...facts.members.values()];
  const injected = new Set(exploration.dependencies.list().map(({ outline }) => outline.name));
  const { haveTokens } = exploration.dependencies;
  return exploration.subject({
    kind: "class",
    role: facts.role,
    memberNames: [...new Set([...members, ...facts.type.getProperties()].map((m) => m.name))],
    inputs: members.flatMap(({ input }) => input ?? []),
    outputs: members.filter(({ binding }) => binding === "output").map(({ name }) => name),
  }, {
    callable: false,
    fields: fieldsOf(facts).filter(({ name, node, internal }) =>
      !internal && !ts.isAccessor(node) && !injected.has(name)
    ).map(asField),
    making: {
      ...plainestWay(exploration, facts, subclass !== undefined),
      ...interceptor && { interceptor, by: "injector", injects: true },
      nestModule: subclass || value
        ? undefined
        : nestModuleOf(facts, exploration.dependencies.list(), surroundings),
      providable: haveTokens && !subclass && !["plain", "module", "nest"].includes(facts.role),
      onElement: exploration.dependencies.needElement,
      abstractMembers: subclass,
      typeArguments: (facts.node.typeParameters ?? [])
        .map((parameter) => typeText(naming, checker.getTypeAtLocation(parameter)) ?? ["never"]),
      emptied: COLLABORATORS.filter((key) => facts.metadata.has(key)),
      compiles: view?.defers ?? false,
      ...making,
    },
  });
}

/** `new` where that is enough, and the plainest use of `TestBed` that keeps every double in reach. */
function plainestWay(
  { dependencies, libraryCalls, behaviours, injects, surroundings }: Exploration,
  { role, type, members }: ClassFacts,
  isSubclassed: boolean,
): Pick<Making, "by" | "injects" | "mountable"> {
  const extendsLibrary = libraryCalls.has("extends");
  const needsInjector = injects || dependencies.takesFromInjector ||
    (extendsLibrary && role !== "plain" && role !== "nest");
  // Whether Angular can build and destroy it as the traces assume.
  const isManaged = dependencies.providable && !isSubclassed && !extendsLibrary &&
    !type.getProperty("ngOnDestroy") && ![...members.values()].some((m) => m.binding === "query");
  // A fixture would run the lifecycle by itself as soon as effects or timers run.
  const isPassive = behaviours.every(({ trigger, traces }) =>
    trigger.kind !== "effects" && traces.every(({ isolation }) => !isolation.includes("timers"))
  );
  const mountable = isManaged && isPassive;
  if (!needsInjector || missingFeatures(surroundings.project).includes("inject")) {
    return { by: "new", injects: false, mountable };
  }
  const hasSignalInputs = [...members.values()].some(({ input }) => input?.form === "signal");
  if (isManaged && role === "service") return { by: "injector", injects: true };
  const needsFixture = mountable && role === "component" && hasSignalInputs;
  return { by: needsFixture ? "fixture" : "new", injects: true, mountable };
}

/** Whether building a class is a test in itself. */
function isWorthBuilding({ role, chain, node }: ClassFacts): boolean {
  const constructor = chain.map(constructorOf).find((found) => found);
  if (constructor && hasModifier(constructor, ts.ModifierFlags.Private)) return false;
  const hasCode = !!constructor &&
    constructor.parameters.length + constructor.body!.statements.length > 0;
  if (role === "plain" || role === "module") {
    return hasCode && !hasModifier(node, ts.ModifierFlags.Abstract);
  }
  return true;
}

/** Present for a class that `new` cannot build directly. */
function abstractMembers(facts: ClassFacts): string[] | undefined {
  const constructor = facts.chain.map(constructorOf).find((found) => found);
  const closed = constructor &&
    hasModifier(constructor, ts.ModifierFlags.NonPublicAccessibilityModifier);
  if (!closed && !hasModifier(facts.node, ts.ModifierFlags.Abstract)) return undefined;
  return [...facts.members.values()]
    .filter(({ node }) => hasModifier(node, ts.ModifierFlags.Abstract))
    .map(({ name }) => name);
}
