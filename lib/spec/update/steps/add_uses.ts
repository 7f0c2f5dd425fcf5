import ts from "typescript";
import type { Code, Statement } from "../../../plan/code.ts";
import { member as memberOf } from "../../../plan/make_code.ts";
import { mentions } from "../../../plan/mentions.ts";
import type { Double } from "../../../plan/spec_plan.ts";
import { hasGlobalMocker } from "../../../workspace/project.ts";
import { arrangementStatement } from "../../parts/arrangements.ts";
import { doubleCode } from "../../parts/double_code.ts";
import { type Doc, object } from "../../print/doc.ts";
import { sharedBy } from "../read/find_builders.ts";
import {
  hasSpyTypes,
  type Held,
  heldAt,
  madeWith,
  overridesOf,
  spyListOf,
  treatmentIn,
} from "../read/held_doubles.ts";
import { type Need, needsOf, OUR_TITLE } from "../read/needs.ts";
import type { Site } from "../read/sites.ts";
import type { SubjectInSpec } from "../read/subject_in_spec.ts";
import { viewOf } from "../read/subject_source.ts";
import { bare, callTo, propertyOf, statementOf, valueAt, wrapped } from "../read/syntax.ts";
import { annotationOf, receiverOf } from "../read/variables.ts";
import { memberValue } from "../write/new_doubles.ts";
import type { Revision } from "../write/revision.ts";

/** Arranges, on each double, the first use that it is not ready for. */
export function addUses(subject: SubjectInSpec, revision: Revision): void {
  const seen = new Set<ts.Node>();
  for (const site of subject.sites) {
    for (const double of subject.plan.doubles) {
      const held = heldAt(subject, site, double);
      if (!held?.creation || seen.has(held.creation)) continue;
      const count = revision.reasons.length;
      if (double.creation.kind === "spy" && held.form !== "other") {
        addMember(subject, revision, site, double, held);
      }
      if (revision.reasons.length === count) deepen(subject, revision, site, double, held);
      if (revision.reasons.length > count || subject.builderAround(site.node)) {
        seen.add(held.creation);
      }
    }
  }
}

function addMember(
  subject: SubjectInSpec,
  revision: Revision,
  site: Site,
  double: Double,
  held: Held,
): void {
  const builder = subject.builderAround(site.node);
  const need = needsOf(subject, double, builder?.literal ?? site.node)
    .find((each) => isLacking(subject, site, double, held, each));
  if (!need || !arrange(revision, double, held, need)) return;
  revision.reasons.push(`${double.name}.${need.member} is not arranged`);
}

function isLacking(
  subject: SubjectInSpec,
  site: Site,
  double: Double,
  held: Held,
  need: Need,
): boolean {
  const { spec: { suites, nodes } } = subject;
  const { member, arrangement } = need;
  const made = madeWith(held, member);
  if (made === "value" || (made === "spy" && !arrangement)) return false;
  const isMethod = arrangement?.kind !== "property";
  const isDemanded = (): boolean => subject.source.demands(double.name, member, isMethod);

  const builder = subject.builderAround(site.node);
  if (builder) {
    const treatment = treatmentIn(sharedBy(builder), held, member);
    if (made === "absent" ? treatment.defines : treatment.arranges) return false;
  }
  const tests = need.tests();
  const treatments = (): ReturnType<typeof treatmentIn>[] =>
    tests.map((test) => treatmentIn(suites.reach(test), held, member));
  if (subject.isInOurSetup(site.node) && held.form === "ours") {
    const isMissed = tests.length > 0 && !treatments().some(({ arranges }) => arranges);
    if (!need.isDefault || !(isMissed || need.isAwaited!())) return isMissed;
    // A person may have taken a default out, for a test of their own.
    const isKnown = nodes.some((node) =>
      ts.isPropertyAccessExpression(node) && node.name.text === member &&
      held.aliases.has(node.expression.getText())
    );
    return !isKnown || isDemanded() || tests.every(({ title }) => OUR_TITLE.test(title ?? ""));
  }
  if (tests.length === 0) return false;
  if (made === "absent") {
    return !treatments().some(({ defines }) => defines) && (isMethod || isDemanded());
  }
  return !treatments().some(({ arranges }) => arranges) && isDemanded();
}

/** False if the double is written in a way that leaves no place for it. */
function arrange(revision: Revision, double: Double, held: Held, need: Need): boolean {
  const { printer, edits } = revision;
  const { member, arrangement } = need;
  const name = held.variable?.name.text;
  const isNamed = name !== undefined && receiverOf(held.creation!) === held.variable;
  if (!isNamed && mentions(arrangement).doubles.size > 0) return false;
  const isAbsent = madeWith(held, member) === "absent";
  const scope = revision.scope(name, held.form === "ours" || hasSpyTypes(held));
  const value: Code = arrangement ? memberValue(arrangement) : { kind: "spy" };
  // The imported `jest.fn()` is typed too strictly to be told what to resolve to.
  const { runner } = revision.target;
  const behaviour =
    arrangement?.kind === "method" && (runner.name !== "jest" || hasGlobalMocker(runner))
      ? arrangement.behaviour
      : undefined;
  const entry = (): Doc =>
    printer.entry(
      member,
      behaviour
        ? printer.dialect.behave(
          printer.dialect.spy(),
          behaviour.kind,
          printer.code(behaviour.value, scope),
        )
        : printer.code(value, scope),
    );
  const namesItself = mentions(arrangement).doubles.size > 0;
  const afterwards = (statement: Statement): true => {
    edits.after(
      lastAbout(statementOf(held.creation!), name!),
      printer.statements([statement], scope),
    );
    return true;
  };
  const target = memberOf({ kind: "double", name: double.name }, member);

  if (held.form === "ours" && !namesItself && (!isNamed || arrangement?.kind === "property")) {
    const overrides = overridesOf(held.creation);
    const args = held.creation.arguments;
    if (overrides) edits.addItems(overrides as ts.ObjectLiteralExpression, [entry()]);
    else if (args.length === 0) edits.inline(held.creation.end - 1, object([entry()]));
    else if (args.length === 1) edits.addAmong(args, [object([entry()])], 1);
    return overrides !== undefined || args.length < 2;
  }
  if (held.form === "literal" && !namesItself) {
    const spy = valueAt(held.creation, member);
    if (spy && arrangement?.kind === "method") {
      const { kind, value } = arrangement.behaviour;
      edits.inline(bare(spy).end, printer.dialect.behave("", kind, printer.code(value, scope)));
      return true;
    }
    if (isAbsent && (!isNamed || takesAnyKey(held, arrangement?.kind !== "property"))) {
      edits.addItems(held.creation, [entry()]);
      return true;
    }
  }
  const list = held.form === "spyObj" && isAbsent ? spyListOf(held.creation) : undefined;
  const isMethod = arrangement?.kind !== "property";
  if (
    list && ts.isArrayLiteralExpression(list) && isMethod &&
    (isNamed ? hasSpyTypes(held) : !arrangement)
  ) {
    edits.addItems(list, [printer.string(member)]);
    return !arrangement || afterwards(arrangementStatement(arrangement));
  }
  if (!isNamed && held.form !== "literal") {
    edits.insert(held.creation!.getStart(), "Object.assign(");
    edits.inline(held.creation!.end, [", ", object([entry()]), ")"]);
    return true;
  }
  if (isNamed) {
    return afterwards(
      isAbsent || !arrangement
        ? { kind: "assign", target, value }
        : arrangementStatement(arrangement),
    );
  }
  return false;
}

/** Whether the type of a literal allows one more entry. */
function takesAnyKey({ variable, creation }: Held, isSpy: boolean): boolean {
  const whole = wrapped(creation!).getText().slice(creation!.getText().length);
  if (/\bas (any|unknown)\b/.test(whole)) return true;
  const type = annotationOf(variable)?.getText() ?? (whole === "" ? "any" : whole);
  return type === "any" || (isSpy && /^Partial<[\w.]+>$/.test(type));
}

/** The last of the statements that follow a double's creation and go on to arrange it. */
function lastAbout(statement: ts.Node, name: string): ts.Node {
  const { statements } = statement.parent as ts.Block;
  const next = statements[statements.indexOf(statement as ts.Statement) + 1];
  const isAbout = next && ts.isExpressionStatement(next) && next.getText().startsWith(`${name}.`);
  return isAbout ? lastAbout(next, name) : statement;
}

/** Adds a key that the subject now reads to an object within a double. */
function deepen(
  subject: SubjectInSpec,
  revision: Revision,
  site: Site,
  double: Double,
  held: Held,
): void {
  const isOurs = subject.isInOurSetup(site.node);
  const count = revision.reasons.length;
  const merge = (node: ts.Node | undefined, code: Code, path: string): void => {
    const inner = node && (callTo(bare(node), /^stub$/)?.arguments[0] ?? node);
    const literal = inner && bare(inner);
    const wanted = code.kind === "call" && code.callee.kind === "helper" ? code.args[0] : code;
    if (!literal || !ts.isObjectLiteralExpression(literal) || wanted?.kind !== "object") return;
    if (literal.properties.some(ts.isSpreadAssignment)) return;
    for (const [key, value] of wanted.entries) {
      if (revision.reasons.length > count || mentions(value).doubles.size > 0) return;
      if (propertyOf(literal, key)) merge(valueAt(literal, key), value, `${path}.${key}`);
      else if (
        (isOurs && !isUnseen(subject, key)) ||
        (!subject.spec.hasWord(key) && subject.source.demands(undefined, key, false))
      ) {
        const { printer, edits, reasons } = revision;
        edits.addItems(literal, [printer.entry(key, printer.code(value, revision.scope()))]);
        reasons.push(`${path}.${key} is not arranged`);
      }
    }
  };
  const root = held.form === "ours" ? overridesOf(held.creation) : held.creation;
  const isLoose = isOurs || held.form === "ours" ||
    (held.form === "literal" && takesAnyKey(held, false));
  if (!isLoose || !root) return;
  if (double.creation.kind === "value") return merge(root, doubleCode(double), double.name);
  for (const each of double.defaults) {
    if (each.kind === "property") {
      merge(valueAt(root, each.member), each.value, `${double.name}.${each.member}`);
    }
  }
}

/** Whether only the view reads a key, and the spec never renders that. */
function isUnseen({ spec, source: { chain } }: SubjectInSpec, key: string): boolean {
  const has = (text: string): boolean => text.split(/[^\w$]+/).includes(key);
  return !spec.hasWord("detectChanges") && has(viewOf(spec.origins, chain[0])) &&
    !chain.some(({ members }) => members.some((member) => has(member.getText())));
}
