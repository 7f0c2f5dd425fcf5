import ts from "typescript";
import type { InputValue } from "../../../plan/spec_plan.ts";
import { inputEntries, setInputs } from "../../parts/construction.ts";
import { call, type Doc, object } from "../../print/doc.ts";
import { type Site, surroundingsOf } from "../read/sites.ts";
import type { SubjectInSpec } from "../read/subject_in_spec.ts";
import {
  callTo,
  functionAround,
  isAccess,
  isAssignment,
  keyOf,
  lastName,
  nodesOf,
  statementOf,
  stringOf,
  valueAt,
  wrapped,
} from "../read/syntax.ts";
import { receiverOf } from "../read/variables.ts";
import type { Revision } from "../write/revision.ts";

/** Sets the required inputs at each site that leaves any out. */
export function addInputs(subject: SubjectInSpec, revision: Revision): void {
  for (const site of subject.sites) {
    if (site.node.expression.kind === ts.SyntaxKind.SuperKeyword) continue;
    const missing = subject.plan.build.inputs.filter((input) => isMissing(subject, site, input));
    if (missing.length === 0) continue;
    if (site.kind === "hosted") {
      const names = missing.map(({ alias }) => `[${alias}]`).join(", ");
      throw subject.refusal(
        site.node,
        `A host builds ${subject.name}`,
        `bind ${names} in its template`,
      );
    }
    revision.reasons.push(...missing.map(({ alias }) => `the required input ${alias} is not set`));
    setAt(revision, site, missing);
  }
}

function isMissing(
  subject: SubjectInSpec,
  site: Site,
  { name, alias, form, value }: InputValue,
): boolean {
  const { spec } = subject;
  if (site.kind === "hosted") return !spec.text.includes(alias);
  const isOurs = subject.isInOurSetup(site.node);
  // An unset plain input is just `undefined`, which an old test may count on.
  if (
    !isOurs && form === "decorator" &&
    (value.kind === "literal" || !subject.source.demands(undefined, name, false))
  ) {
    return false;
  }
  const nodes = isOurs
    ? nodesOf(ts.findAncestor(site.node, ts.isMethodDeclaration) ?? spec.file)
    : [
      ...surroundingsOf(spec, site.node),
      ...spec.suites.reaching(site.node).flatMap((test) => [...spec.suites.reach(test)]),
    ];
  const isOwn = (word: string | undefined): boolean => word === name || word === alias;
  const setsByKey = isOurs || nodes.some((node) => {
    const [first] = callTo(node, /^setInput$/)?.arguments ?? [];
    return (first && stringOf(first) === undefined) || callTo(node, /^assign$/);
  });
  return !nodes.some((node) => {
    if (ts.isStringLiteralLike(node)) {
      return isOwn(node.text) &&
        (setsByKey || !!callTo(node.parent, /Input|Binding|spyOn|Property/i));
    }
    if (ts.isObjectLiteralElement(node)) return setsByKey && isOwn(keyOf(node));
    if (callTo(node, /^toThrow/)) return /NG0950|required/i.test(node.getText());
    const target = isAssignment(node) ? node.left : callTo(node, /^set$/)?.expression;
    const input = target && !isAssignment(node) && isAccess(target) ? target.expression : target;
    return input !== undefined && !ts.isIdentifier(input) && isOwn(lastName(input));
  });
}

function setAt(revision: Revision, { kind, node }: Site, inputs: readonly InputValue[]): void {
  const { printer, edits } = revision;
  const scope = revision.scope();
  const context = ts.findAncestor(
    node,
    (outer) =>
      ts.isBlock(outer) ? "quit" : callTo(outer, /^runIn(Injection)?Context$/) !== undefined,
  );
  const made = kind === "fixture" ? node : context ?? node;
  const variable = receiverOf(made)?.name.text;
  const statement = statementOf(made);
  const isPlain = variable !== undefined && functionAround(made) === functionAround(statement);
  const bindings = kind === "fixture" ? valueAt(node.arguments[1], "bindings") : undefined;
  if (bindings && ts.isArrayLiteralExpression(bindings)) {
    // Angular refuses `setInput` on a component that has bindings.
    const bind = printer.from("@angular/core", "inputBinding");
    return edits.addItems(
      bindings,
      inputs.map(({ alias, value }) =>
        call(
          bind,
          printer.string(alias),
          call(printer.from("@angular/core", "signal"), printer.code(value, scope)),
        )
      ),
    );
  }
  if (kind === "fixture") {
    const set = (fixture: string): Doc[] => setInputs(printer, fixture, inputs, scope);
    if (isPlain) return edits.after(statement, set(variable));
    if (lastName(wrapped(node).parent) !== "componentInstance") {
      // The fixture is handed straight on, so it is given its inputs on the way.
      const margin = edits.marginAt(node.getStart());
      const body = [...set("fixture"), printer.line("return fixture")];
      const inner = margin + edits.style.indent;
      edits.insert(node.getStart(), `(() => {\n${inner}const fixture = `);
      const rest = body.map((doc) => `\n${inner}${edits.print(doc, inner)}`).join("");
      return edits.insert(node.end, `${edits.style.semicolons ? ";" : ""}${rest}\n${margin}})()`);
    }
  }
  const entries = object(inputEntries(printer, inputs, false, scope));
  if (isPlain) {
    return edits.after(statement, [printer.line(call("Object.assign", variable, entries))]);
  }
  const instance = kind === "fixture" ? wrapped(node).parent : made;
  edits.insert(instance.getStart(), "Object.assign(");
  edits.inline(instance.end, [", ", entries, ")"]);
}
