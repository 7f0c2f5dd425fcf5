import ts from "typescript";
import { type ClassFacts, classFacts, constructorOf } from "./class_facts.ts";
import { hasModifier } from "./decorators.ts";
import { Dependencies } from "./dependencies.ts";
import { Explorer, type Start } from "./explore/explore.ts";
import { writtenFields } from "./explore/fields.ts";
import type { Stage } from "./explore/scenario.ts";
import { snapshot } from "./explore/snapshot.ts";
import type { Premises } from "./interpreter/run.ts";
import { functionSignature, methodOutline, signatureOf, triggersOf } from "./members.ts";
import { injectorOf, INJECTS } from "./models/libraries/angular.ts";
import type { MemberOutline } from "./outline.ts";
import type { Reference } from "./reference.ts";
import type { Behaviour, StandIns, Subject, Trigger } from "./subject.ts";
import { typeText } from "./type_text.ts";
import type { ComponentView } from "./view/component_view.ts";

/** How many members may be called first to set one field. */
const MAX_WRITERS = 2;

export interface Surroundings extends Pick<Premises, "naming" | "strictNulls" | "platform"> {
  readonly standIns: StandIns;
  templateOf(facts: ClassFacts): Promise<ComponentView | undefined>;
}

/** An export that may be a subject. */
export interface Candidate {
  readonly symbol: ts.Symbol;
  readonly reference: Reference;
  readonly class?: ts.ClassLikeDeclaration;
}

/** Follows everything that a test can do to a class or function. Nothing, if that is nothing. */
export async function traceSubject(
  surroundings: Surroundings,
  candidate: Candidate,
): Promise<Subject | undefined> {
  const { naming } = surroundings;
  const { checker } = naming;
  const { symbol, reference } = candidate;
  const facts = candidate.class && classFacts(checker, candidate.class);
  const template = facts && await surroundings.templateOf(facts);
  const signature = facts ? undefined : functionSignature(checker, symbol);
  const triggers: Trigger[] = facts
    ? triggersOf(checker, facts, (name) => template?.mentions(name) ?? false)
    : [{ kind: "call", member: methodOutline(checker, reference.name, signature!) }];
  if (facts && triggers.length === 0 && !isWorthBuilding(facts)) return undefined;

  const dependencies = new Dependencies(naming, surroundings.standIns, facts);
  const libraryCalls = new Set<string>();
  const writers = new Map<string, string[]>();
  const stage: Stage = {
    symbol,
    facts,
    dependencies,
    writers,
    abstractMembers: facts && abstractMembers(facts),
    signature: (member) => facts ? signatureOf(checker, facts, member) : signature,
    render: template?.render,
  };
  const explorer = new Explorer({
    ...surroundings,
    ownFiles: new Set((facts?.chain ?? symbol.declarations!).map((node) => node.getSourceFile())),
    inject: (invocation) => dependencies.inject(invocation),
    uses: (library) => libraryCalls.add(library),
  }, stage);

  const behaviours: Behaviour[] = [];
  let start: Start = { flips: [], hints: new Map() };
  const onlyStatic = facts && !isWorthBuilding(facts) &&
    triggers.every((each) => "member" in each && each.member.static);
  if (facts && !onlyStatic) {
    const paths = explorer.paths({ kind: "construct" }, start);
    const { flips, scenario: { run } } = paths[0];
    behaviours.push({ trigger: { kind: "construct" }, traces: paths.map(snapshot) });
    start = { flips: flips.map((flip) => ({ ...flip, label: "" })), hints: run.hints };
    findWriters(explorer, triggers, start, writers);
    if (injectorOf(run).effects.length > 0) triggers.push({ kind: "effects" });
    if (template?.facts && !stage.abstractMembers) {
      triggers.unshift({ kind: "render", template: template.facts });
    }
  }
  for (const trigger of triggers) {
    const paths = explorer.paths(trigger, start);
    behaviours.push({
      trigger,
      traces: paths.slice(0, trigger.kind === "render" ? 1 : undefined).map(snapshot),
    });
  }

  const members = [...facts?.members.values() ?? []];
  const isAngular = !!facts && !["plain", "nest"].includes(facts.role);
  return {
    outline: {
      kind: facts ? "class" : "function",
      role: facts?.role ?? "plain",
      name: reference.name,
      reference,
      dependencies: dependencies.list().map(({ outline }) => outline),
      members: [
        ...new Set(
          triggers.flatMap((each): MemberOutline[] => "member" in each ? [each.member] : []),
        ),
      ],
      memberNames: facts
        ? [...new Set([...members, ...facts.type.getProperties()].map(({ name }) => name))]
        : [reference.name],
      inputs: members.flatMap(({ input }) => input ?? []),
      outputs: members.filter(({ binding }) => binding === "output").map(({ name }) => name),
    },
    typeArguments: (candidate.class?.typeParameters ?? [])
      .map((parameter) => typeText(naming, checker.getTypeAtLocation(parameter)) ?? ["never"]),
    dependencies: dependencies.list(),
    abstractMembers: stage.abstractMembers,
    needsInjector: libraryCalls.has(INJECTS) || (isAngular && libraryCalls.has("extends")),
    injectorCanBuild: dependencies.providable && !stage.abstractMembers &&
      !libraryCalls.has("extends") &&
      !facts?.type.getProperty("ngOnDestroy") &&
      !members.some(({ binding }) => binding === "query"),
    metadata: [...facts?.metadata.keys() ?? []],
    defers: template?.defers ?? false,
    libraryCalls: [...libraryCalls],
    ambientTypes: naming.ambient,
    behaviours,
  };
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

/** Finds the members that a test can call first, to give a field a value. Hooks come first. */
function findWriters(
  explorer: Explorer,
  triggers: readonly Trigger[],
  start: Start,
  writers: Map<string, string[]>,
): void {
  const calls = triggers.filter((each) =>
    each.kind === "call" && !each.member.static && !each.member.hidden
  );
  const isHook = (trigger: Trigger): number =>
    Number("member" in trigger && /^(ng|on)[A-Z]\w*Init$/.test(trigger.member.name));
  const found: [string, string][] = [];
  for (const trigger of calls.sort((a, b) => isHook(b) - isHook(a))) {
    const { scenario, dead } = explorer.attempt(trigger, start.flips, new Map(start.hints));
    if (dead || scenario.error || scenario.listener || !("member" in trigger)) continue;
    for (const field of writtenFields(scenario.run, scenario.run.subject!)) {
      found.push([field, trigger.member.name]);
    }
  }
  for (const [field, member] of found) {
    writers.set(field, [...writers.get(field) ?? [], member].slice(0, MAX_WRITERS));
  }
}
