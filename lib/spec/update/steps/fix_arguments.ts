import ts from "typescript";
import type { Double } from "../../../plan/spec_plan.ts";
import type { Doc } from "../../print/doc.ts";
import { heldAt } from "../read/held_doubles.ts";
import { matchArguments, movedArguments, PLACEHOLDER } from "../read/match_arguments.ts";
import { Provision } from "../read/provision.ts";
import { isInContext, modulesOf } from "../read/sites.ts";
import type { SubjectInSpec } from "../read/subject_in_spec.ts";
import { bare, contains, lastName, statementOf } from "../read/syntax.ts";
import { insertArguments, rewriteArguments } from "../write/argument_edits.ts";
import { supplyDouble } from "../write/new_doubles.ts";
import type { Revision } from "../write/revision.ts";

type Construction = ts.NewExpression | ts.CallExpression;

/** Brings argument lists in line with the constructor. */
export function fixArguments(subject: SubjectInSpec, revision: Revision): void {
  if (!subject.sites.some((site) => site.kind === "new")) return;
  const declared = subject.source.parameters;
  const parameters = subject.plan.doubles.filter(({ dependency }) =>
    dependency.position !== undefined
  );
  if (!declared || declared.some(({ dotDotDotToken }) => dotDotDotToken)) return;
  if (declared.length !== parameters.length) return;
  const required = declared.map((each) => !each.questionToken && !each.initializer)
    .lastIndexOf(true) + 1;
  const fixed: ts.Node[] = [];
  for (const site of subject.sites) {
    if (site.kind !== "new" || isWrongOnPurpose(site.node)) continue;
    // A list within one that has changed, or one that shares its doubles, waits for the next round.
    if (fixed.some((node) => contains(node, site.node))) continue;
    const count = revision.reasons.length;
    fixList(subject, revision, site.node, parameters, required);
    if (revision.reasons.length > count) {
      fixed.push(subject.builderAround(site.node)?.body ?? site.node);
    }
  }
}

export function isWrongOnPurpose(node: Construction): boolean {
  const isCast = bare(node.expression) !== node.expression &&
    /\bas\b/.test(node.expression.getText());
  return isCast || /@ts-(expect-error|ignore)/.test(statementOf(node).getFullText());
}

function fixList(
  subject: SubjectInSpec,
  revision: Revision,
  node: Construction,
  parameters: readonly Double[],
  required: number,
): void {
  const args = node.arguments ?? [];
  const task = `pass ${subject.name} (${parameters.map(({ name }) => name).join(", ")})`;
  if (args.some(ts.isSpreadElement)) {
    const isUnknown = ({ name, dependency: { token } }: Double): boolean =>
      token !== undefined && !subject.spec.hasWord(token.name) &&
      !subject.spec.text.toLowerCase().includes(name.toLowerCase());
    if (!parameters.slice(0, required).some(isUnknown)) return;
    throw subject.refusal(node, "The arguments are spread from a list", task);
  }
  const found = matchArguments(subject, args, parameters, required);
  if (!found) {
    throw subject.refusal(node, "It is unclear which parameter each argument is for", task);
  }

  const isOurs = subject.isInOurSetup(node);
  const given = found.map((arg) => arg !== undefined).lastIndexOf(true) + 1;
  const wanted = found.slice(0, isOurs ? undefined : Math.max(required, given));
  if (wanted.length === args.length && wanted.every((arg, at) => arg === at)) return;

  const { edits, reasons } = revision;
  const kept = wanted.filter((arg) => arg !== undefined);
  const added = wanted.map((arg, at): Doc | undefined => {
    if (arg !== undefined) return undefined;
    reasons.push(`the dependency ${parameters[at].name} is not passed`);
    const isNeeded = isOurs || at < required;
    return isNeeded ? argumentFor(subject, revision, parameters[at], node) : "undefined";
  });
  const moved = [...movedArguments(subject, args).values()];
  const dropped = args.filter((_, index) => !kept.includes(index));
  if (dropped.length > 0) reasons.push("an argument has no parameter any more");
  // A double that is written in the list itself would be lost, so it stays as a comment.
  const spared = dropped.filter((arg) => !moved.includes(arg) && isWorthKeeping(arg));
  if (spared.length > 0) {
    const comments = spared.map((arg) => ` /* ${arg.getText().replaceAll("*/", "* /")} */`);
    edits.insert(node.end, comments.join(""));
    const message = `${subject.name} no longer takes an argument, which is kept here as a comment.`;
    revision.notes.push({ at: node.getStart(), message });
  }
  const isInOrder = kept.every((arg, index) => index === 0 || kept[index - 1] < arg);
  if (!isInOrder) reasons.push("the constructor's arguments are in another order");

  const docs = added.filter((doc) => doc !== undefined);
  if (!node.arguments) return edits.inline(node.end, ["(", joined(docs), ")"]);
  if (args.length === 0) return edits.inline(node.end - 1, joined(docs));
  if (isInOrder && kept.length === args.length) {
    return insertArguments(edits, node.arguments, added);
  }
  const texts = wanted.map((arg, at) =>
    arg === undefined ? edits.print(added[at]!, edits.marginAt(node.end)) : args[arg].getText()
  );
  rewriteArguments(edits, node.arguments, texts, isInOrder && docs.length === 0 ? kept : undefined);
}

function isWorthKeeping(arg: ts.Node): boolean {
  const value = bare(arg);
  return lastName(value) === undefined && !ts.isLiteralExpression(value) &&
    !PLACEHOLDER.test(value.getText()) && !/^(true|false)$/.test(value.getText());
}

/** Where the spec's injector has the dependency, the old tests may have been using that one. */
function argumentFor(
  subject: SubjectInSpec,
  revision: Revision,
  double: Double,
  node: Construction,
): Doc {
  const site = { kind: "new", node } as const;
  const { token, providedInRoot } = double.dependency;
  if (
    token &&
    (isInContext(node) ||
      (!subject.builderAround(node) && modulesOf(subject.spec, node).length > 0))
  ) {
    const injected = { ...double, dependency: { ...double.dependency, position: undefined } };
    const variable = heldAt(subject, site, injected)?.variable;
    if (variable && subject.builderAround(node)) return variable.name.text;
    const isThere = !new Provision(subject, site).lacks(subject.spec.origin(token), providedInRoot);
    if (
      isThere && double.creation.kind === "spy" && !subject.isInOurSetup(node) &&
      subject.spec.hasWord("TestBed") &&
      !/^@angular\/core$/.test(double.dependency.importPath ?? "")
    ) {
      return supplyDouble(subject, revision, { ...double, creation: { kind: "injected" } }, node);
    }
  }
  return supplyDouble(subject, revision, double, node);
}

function joined(docs: readonly Doc[]): Doc {
  return docs.flatMap((doc, index) => index === 0 ? [doc] : [", ", doc]);
}
