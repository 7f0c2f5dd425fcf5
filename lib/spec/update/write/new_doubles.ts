import ts from "typescript";
import type { Behaviour, Code } from "../../../plan/code.ts";
import { arrow, call, global, member } from "../../../plan/make_code.ts";
import type { Arrangement, Double } from "../../../plan/spec_plan.ts";
import { arrangementStatement } from "../../parts/arrangements.ts";
import { doubleCode, memberDefaults } from "../../parts/double_code.ts";
import type { Doc } from "../../print/doc.ts";
import { helperExport } from "../../print/printer.ts";
import type { Builder } from "../read/find_builders.ts";
import { heldAt } from "../read/held_doubles.ts";
import type { SubjectInSpec } from "../read/subject_in_spec.ts";
import { contains, functionAround, keyOf, statementOf } from "../read/syntax.ts";
import { lookUp } from "../read/variables.ts";
import type { Revision } from "./revision.ts";

export type MemberArrangement = Exclude<Arrangement, { kind: "whole" }>;

/** The value that a member of a double has under an arrangement. */
export function memberValue(arrangement: MemberArrangement): Code {
  return arrangement.kind === "property" ? arrangement.value : spyThat(arrangement.behaviour);
}

function spyThat({ kind, value }: Behaviour): Code {
  if (kind === "returns") return { kind: "spy", returns: value };
  if (kind === "implementation") return { kind: "spy", implementation: value };
  const settled = call(member(global("Promise"), kind.slice(0, -1)), value);
  return { kind: "spy", implementation: arrow(settled) };
}

/** Makes a double for use at `place`, declared where the spec keeps its own, and names it. */
export function supplyDouble(
  subject: SubjectInSpec,
  revision: Revision,
  double: Double,
  place: ts.Node,
): Doc {
  const { printer, edits } = revision;
  if (double.creation.kind === "injected") {
    return printer.testBed("inject", printer.code(double.token!, revision.scope()));
  }
  const builder = subject.builderAround(place);
  if (builder) return inBuilder(subject, revision, double, builder);

  const { suites } = subject.spec;
  const hook = suites.hooks.find(({ word, body }) =>
    word === "beforeEach" && body && ts.isBlock(body) && body.parent === functionAround(place)
  );
  if (!hook || double.creation.kind !== "spy") return inlineDouble(revision, double);
  const statement = statementOf(hook.call);
  const suite = statement.parent as ts.Block;
  const name = revision.freeName(double.name, suite);
  const { value, arrange, isOurs } = creationOf(subject, revision, double, name);
  const { type, class: made } = double.creation;
  const spied = type ? printer.type(type) : made && printer.code(made, revision.scope());
  const declared = isOurs && spied && !isGeneric(subject, double)
    ? [printer.type([helperExport(revision.target, "SpyOf")]), "<", spied, ">"]
    : undefined;
  if (!declared) {
    edits.before(statementOf(place), [printer.line(`const ${name} = `, value), ...arrange]);
    return name;
  }
  const declaration = [printer.line(`let ${name}: `, declared)];
  const last = suite.statements
    .filter((each) => each.end <= statement.pos && /^let\b/.test(each.getText())).at(-1);
  if (last) edits.after(last, declaration);
  else edits.before(statement, declaration, true);
  edits.before(statementOf(place), [printer.line(`${name} = `, value), ...arrange]);
  return name;
}

/** A double as one expression, with all of its defaults. */
export function inlineDouble(revision: Revision, double: Double): Doc {
  const code = autoSpyOf(double, memberDefaults(double, "early"));
  return revision.printer.code(code, revision.scope());
}

function inBuilder(
  subject: SubjectInSpec,
  revision: Revision,
  double: Double,
  builder: Builder,
): Doc {
  const { printer, edits } = revision;
  const known = subject.sites.filter(({ node, kind }) =>
    contains(builder.body, node) && (kind !== "new" || double.dependency.position === undefined)
  ).map((site) => heldAt(subject, site, double)?.variable).find((variable) => variable);
  if (known && lookUp(known.name.text, builder.literal) === known) return known.name.text;

  const name = revision.freeName(double.name, builder.body);
  const { value, arrange } = creationOf(subject, revision, double, name);
  const type = double.creation.kind === "value" ? double.creation.type : undefined;
  const head = `const ${name}${type ? `: ${printer.type(type)}` : ""} = `;
  const docs = [printer.line(head, value), ...arrange];
  const holder = statementOf(builder.literal);
  const previous = builder.body.statements.filter(({ end }) => end <= holder.pos).at(-1);
  if (previous) edits.after(previous, docs);
  else edits.before(holder, docs, true);
  const { properties } = builder.literal;
  if (!properties.some((property) => keyOf(property) === name)) {
    const firstMethod = properties.findIndex((each) => !ts.isShorthandPropertyAssignment(each));
    edits.addItems(builder.literal, [name], firstMethod);
  }
  return name;
}

/** What a variable starts as, and the statements that then arrange it. */
function creationOf(
  subject: SubjectInSpec,
  revision: Revision,
  double: Double,
  name: string,
): { value: Doc; arrange: Doc[]; isOurs: boolean } {
  const { printer } = revision;
  if (double.creation.kind !== "spy") {
    return { value: inlineDouble(revision, double), arrange: [], isOurs: true };
  }
  const defaults = memberDefaults(double, "early");
  const isOurs = !suitsOwnAutoSpy(subject, double);
  const scope = revision.scope(name, isOurs);
  const overrides = defaults.filter(({ kind }) => isOurs && kind === "property");
  const value = isOurs
    ? autoSpyOf(double, overrides)
    : call(global("autoSpy"), double.creation.class!);
  const rest = defaults.filter((each) => !overrides.includes(each)).map(arrangementStatement);
  return { value: printer.code(value, scope), arrange: printer.statements(rest, scope), isOurs };
}

/** SCuri 1.x's helper takes a concrete class, and spies on the methods of its prototype. */
function suitsOwnAutoSpy(subject: SubjectInSpec, double: Double): boolean {
  const own = lookUp("autoSpy", subject.spec.file);
  const declaration = classOf(subject, double);
  if (!own || subject.spec.names(own.name, subject.autoSpy) || !declaration) return false;
  const isAbstract = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Abstract;
  const used = subject.source.membersUsedOn(double.name);
  return !isAbstract && !declaration.typeParameters && !declaration.heritageClauses &&
    !declaration.members.some((each) =>
      used.includes(keyOf(each) ?? "") && (ts.isAccessor(each) ||
        (ts.isPropertyDeclaration(each) && each.initializer && ts.isFunctionLike(each.initializer)))
    );
}

export function classOf(
  { spec }: SubjectInSpec,
  { creation }: Double,
): ts.ClassDeclaration | undefined {
  const made = creation.kind === "spy" ? creation.class : undefined;
  const declaration = made?.kind === "import" ? spec.origin(made.reference).declaration : undefined;
  return declaration && ts.isClassDeclaration(declaration) ? declaration : undefined;
}

/** Whether the name of its class needs type arguments that the plan does not give. */
function isGeneric(subject: SubjectInSpec, double: Double): boolean {
  const isGiven = double.creation.kind === "spy" && double.creation.type !== undefined;
  return !isGiven &&
    (/</.test(double.dependency.type) || !!classOf(subject, double)?.typeParameters);
}

function autoSpyOf(double: Double, overrides: readonly MemberArrangement[]): Code {
  return doubleCode(double, overrides.map((each) => [each.member, memberValue(each)]));
}
