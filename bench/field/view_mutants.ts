/** Breaks in components' views: a binding deleted, a condition negated, an interpolation blanked. */
import * as ng from "@angular/compiler";
import { posix } from "node:path";
import ts from "typescript";
import type { SourceClass } from "./census.ts";
import { readText } from "./files.ts";
import type { Measure } from "./measures.ts";
import { survivorsOf } from "./mutants.ts";
import { type Mutant, seededSample } from "./stryker.ts";
import type { Suite } from "./suite_run.ts";

/** A view that throws as soon as it is checked. A test that it fails has rendered the real one. */
const TRIPWIRE = "{{ missingOnPurpose() }}";

interface Edit {
  readonly mutator: string;
  readonly start: number;
  readonly end: number;
  readonly replacement: string;
}

export async function measureViews(
  suite: Suite,
  subjects: readonly SourceClass[],
  specs: readonly string[],
  { sample, seed }: { sample: number; seed: string },
): Promise<Measure[]> {
  const views = subjects.flatMap((subject) => {
    const text = viewOf(suite.root, subject);
    return text?.trim() ? [{ subject, text }] : [];
  });
  const mutantOf = ({ file, name }: SourceClass, text: string, edit: Edit): Mutant => ({
    ...edit,
    id: `${name} ${edit.mutator} ${edit.start}`,
    file,
    line: text.slice(0, edit.start).split("\n").length,
    original: text.slice(edit.start, edit.end),
    view: {
      name,
      text,
      broken: text.slice(0, edit.start) + edit.replacement + text.slice(edit.end),
    },
  });
  const all = views.flatMap(({ subject, text }) =>
    editsOf(text).map((edit) => mutantOf(subject, text, edit))
  );
  const mutants = seededSample(all, sample, ({ file, id }) => seed + file + id);
  const wires = views.map(({ subject, text }) =>
    mutantOf(subject, text, { mutator: "rendering", start: 0, end: 0, replacement: TRIPWIRE })
  );
  if (wires.length === 0) return [];
  const survivors = await survivorsOf(
    suite,
    { mutants: [...wires, ...mutants], texts: new Map() },
    specs,
  );
  const measure = (name: string, own: readonly Mutant[], target: number): Measure => {
    const misses = own.flatMap((mutant) => survivors.get(mutant) ?? []);
    return { name, count: own.length - misses.length, total: own.length, target, misses };
  };
  return [
    measure("components whose view a test renders", wires, 90),
    measure("sampled view mutants that are caught", mutants, 70),
  ];
}

function viewOf(root: string, { file, node }: SourceClass): string | undefined {
  const properties = (ts.getDecorators(node) ?? [])
    .flatMap(({ expression }) => ts.isCallExpression(expression) ? expression.arguments : [])
    .flatMap((argument) => ts.isObjectLiteralExpression(argument) ? argument.properties : [])
    .filter(ts.isPropertyAssignment);
  const given = (key: string): string | undefined => {
    const value = properties.find(({ name }) => name.getText() === key)?.initializer;
    return value && ts.isStringLiteralLike(value) ? value.text : undefined;
  };
  const url = given("templateUrl");
  return url === undefined
    ? given("template")
    : readText(root, posix.join(posix.dirname(file), url));
}

/** Every break of the three kinds, wherever it stands. */
export function editsOf(text: string): Edit[] {
  const edits = new Map<string, Edit>();
  const add = (mutator: string, start: number, end: number, replacement: string): void =>
    void edits.set(`${mutator} ${start}`, { mutator, start, end, replacement });
  const negate = ({ sourceSpan: { start, end } }: ng.AST): void =>
    add("a negated condition", start, end, `!(${text.slice(start, end)})`);
  const inner = (value: ng.AST): ng.AST => value instanceof ng.ASTWithSource ? value.ast : value;
  ng.tmplAstVisitAll(
    new class extends ng.TmplAstRecursiveVisitor {
      override visitElement(element: ng.TmplAstElement): void {
        for (const { sourceSpan: { start, end } } of [...element.inputs, ...element.outputs]) {
          add("a deleted binding", start.offset, end.offset, "");
        }
        super.visitElement(element);
      }
      override visitTemplate(template: ng.TmplAstTemplate): void {
        for (const each of [...template.templateAttrs, ...template.inputs]) {
          if (each.name === "ngIf" && each instanceof ng.TmplAstBoundAttribute) {
            negate(inner(each.value));
          }
        }
        super.visitTemplate(template);
      }
      override visitIfBlockBranch(branch: ng.TmplAstIfBlockBranch): void {
        if (branch.expression) negate(inner(branch.expression));
        super.visitIfBlockBranch(branch);
      }
      override visitBoundText({ sourceSpan: { start, end } }: ng.TmplAstBoundText): void {
        for (
          const { index, 0: whole } of text.slice(start.offset, end.offset).matchAll(
            /\{\{.*?\}\}(?!\})/gs,
          )
        ) {
          add(
            "a blanked interpolation",
            start.offset + index,
            start.offset + index + whole.length,
            "",
          );
        }
      }
    }(),
    ng.parseTemplate(text, "view.html", { preserveWhitespaces: true, preserveLineEndings: true })
      .nodes,
  );
  return [...edits.values()].sort((a, b) => a.start - b.start);
}
