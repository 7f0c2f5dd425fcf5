import ts from "typescript";
import type { Double } from "../../plan/spec_plan.ts";
import type { Doc } from "../../render/layout.ts";
import { matchArguments } from "../read/match_arguments.ts";
import type { SubjectView } from "../read/subject_view.ts";
import { bare, statementOf } from "../read/syntax.ts";
import type { Edits } from "../write/edits.ts";
import { supplyDouble } from "../write/new_doubles.ts";
import type { Revision } from "../write/revision.ts";

type Construction = ts.NewExpression | ts.CallExpression;

/** Brings the first argument list that is out of step in line with the constructor. */
export function fixArguments(view: SubjectView, revision: Revision): void {
  const declared = view.source.parameters;
  const parameters = view.plan.doubles.filter(({ dependency }) =>
    dependency.position !== undefined
  );
  if (!declared || declared.some(({ dotDotDotToken }) => dotDotDotToken)) return;
  if (declared.length !== parameters.length) return;
  const required = declared.map((each) => !each.questionToken && !each.initializer)
    .lastIndexOf(true) + 1;
  for (const site of view.sites) {
    if (site.kind !== "new" || isWrongOnPurpose(site.node)) continue;
    fixList(view, revision, site.node, parameters, required);
    if (revision.reasons.length > 0) return;
  }
}

function isWrongOnPurpose(node: Construction): boolean {
  const isCast = bare(node.expression) !== node.expression &&
    /\bas\b/.test(node.expression.getText());
  return isCast || /@ts-(expect-error|ignore)/.test(statementOf(node).getFullText());
}

function fixList(
  view: SubjectView,
  revision: Revision,
  node: Construction,
  parameters: readonly Double[],
  required: number,
): void {
  const args = node.arguments ?? [];
  const task = `pass ${view.name} (${parameters.map(({ name }) => name).join(", ")})`;
  if (args.some(ts.isSpreadElement)) {
    const isUnknown = ({ name, dependency: { token } }: Double): boolean =>
      token !== undefined && !view.spec.hasWord(token.name) &&
      !view.spec.text.toLowerCase().includes(name.toLowerCase());
    if (!parameters.slice(0, required).some(isUnknown)) return;
    throw view.refusal(node, "The arguments are spread from a list", task);
  }
  const found = matchArguments(view, args, parameters, required);
  if (!found) throw view.refusal(node, "It is unclear which parameter each argument is for", task);

  const isOurs = view.isInOurSetup(node);
  const given = found.map((arg) => arg !== undefined).lastIndexOf(true) + 1;
  const wanted = found.slice(0, isOurs ? undefined : Math.max(required, given));
  if (wanted.length === args.length && wanted.every((arg, at) => arg === at)) return;

  const { edits, reasons } = revision;
  const kept = wanted.filter((arg) => arg !== undefined);
  const added = wanted.map((arg, at): Doc | undefined => {
    if (arg !== undefined) return undefined;
    reasons.push(`the dependency ${parameters[at].name} is not passed`);
    const isNeeded = isOurs || at < required;
    return isNeeded ? supplyDouble(view, revision, parameters[at], node) : "undefined";
  });
  if (kept.length < args.length) reasons.push("an argument has no parameter any more");
  const isInOrder = kept.every((arg, index) => index === 0 || kept[index - 1] < arg);
  if (!isInOrder) reasons.push("the constructor's arguments are in another order");

  const docs = added.filter((doc) => doc !== undefined);
  if (!node.arguments) return edits.inline(node.end, ["(", joined(docs), ")"]);
  if (args.length === 0) return edits.inline(node.end - 1, joined(docs));
  if (isInOrder && kept.length === args.length) return insertAmong(edits, node.arguments, added);
  const texts = wanted.map((arg, at) =>
    arg === undefined ? edits.print(added[at]!, edits.marginAt(node.end)) : args[arg].getText()
  );
  rewrite(edits, node.arguments, texts, isInOrder && docs.length === 0 ? kept : undefined);
}

function joined(docs: readonly Doc[]): Doc {
  return docs.flatMap((doc, index) => index === 0 ? [doc] : [", ", doc]);
}

/** `added` has a hole for each argument that is there already. */
function insertAmong(
  edits: Edits,
  args: ts.NodeArray<ts.Expression>,
  added: readonly (Doc | undefined)[],
): void {
  const groups: Doc[][] = [[]];
  for (const doc of added) {
    if (doc === undefined) groups.push([]);
    else groups.at(-1)!.push(doc);
  }
  groups.forEach((docs, index) => docs.length > 0 && edits.addAmong(args, docs, index));
}

/** Puts texts in the places of the arguments. What lies between them, comments too, stays. */
function rewrite(
  edits: Edits,
  args: ts.NodeArray<ts.Expression>,
  texts: readonly string[],
  kept: readonly number[] = [...texts.keys()],
): void {
  const { text } = edits.file;
  const last = Math.max(-1, ...kept);
  args.forEach((arg, index) => {
    const start = arg.getStart();
    const isLast = index === args.length - 1;
    const comma = isLast ? args.end - 1 : args[index + 1].pos - 1;
    const hasComma = !isLast || args.hasTrailingComma;
    const dropsComma = !kept.includes(index) || (index === last && !args.hasTrailingComma);
    if (kept.includes(index)) {
      const wanted = texts[kept.indexOf(index)];
      if (wanted !== arg.getText()) edits.replace(start, arg.end, wanted);
    } else {
      const blank = text.slice(arg.pos, start).trim() === "" &&
        /^\s*(?!\s|\/[/*])/.test(text.slice(hasComma ? comma + 1 : arg.end));
      const opens = kept.every((other) => other > index) &&
        !text.slice(args.pos, args[0].getStart()).includes("\n");
      edits.replace(blank && !opens ? arg.pos : start, arg.end, "");
      if (hasComma && opens) {
        return edits.replace(comma, comma + /^, */.exec(text.slice(comma))![0].length, "");
      }
    }
    if (hasComma && dropsComma) edits.replace(comma, comma + 1, "");
  });
  if (texts.length > args.length) edits.addAmong(args, texts.slice(args.length), args.length);
}
