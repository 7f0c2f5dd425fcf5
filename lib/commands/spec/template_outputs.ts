import type ts from "typescript";
import { FileError } from "../../errors.ts";
import type { SpecPlan } from "../../plan/spec_plan.ts";
import { innerTitle } from "../../plan/titles.ts";
import type { Report } from "../../report.ts";
import type { SpecTarget } from "../../spec/print/printer.ts";
import { parse } from "../../spec/update/read/origins.ts";
import type { SpecFile } from "../../spec/update/read/spec_file.ts";
import { checkFixedNames } from "../../spec/user_templates/fixed_names.ts";
import {
  findMarker,
  inserted,
  type Insertion,
  insertionsAt,
  updateTemplatesIn,
} from "../../spec/user_templates/marker_update.ts";
import { missingImports } from "../../spec/user_templates/missing_imports.ts";
import { habitsOf, renderTemplate } from "../../spec/user_templates/render_template.ts";
import {
  importsOf,
  isScript,
  syntaxErrors,
  titledBlocksIn,
} from "../../spec/user_templates/script.ts";
import type { Filling } from "../../spec/user_templates/template_data.ts";
import { type TemplateFile, updateText } from "../../spec/user_templates/template_files.ts";
import { sameBytes } from "../../tree/encoding.ts";
import { basename } from "../../tree/path.ts";
import type { Formatting } from "../../workspace/formatter.ts";
import { stageFile } from "../stage_file.ts";
import { countTests } from "./count_tests.ts";
import type { PlannedJob } from "./job.ts";
import type { SpecRun } from "./spec_run.ts";
import { withRecord } from "./with_record.ts";

/** A file that one file of a template writes for one source. */
export interface Output {
  readonly file: TemplateFile;
  readonly path: string;
  readonly plan: SpecPlan;
  readonly sourceText: string;
  readonly formatting: Formatting;
  /** The variables for a new file, or for an update of `existing`. */
  fill(existing?: SpecFile): Filling;
  /** A version of its text, parsed. */
  read(text: string): SpecFile;
  /** The same file for another plan, in the manner of an existing spec. */
  anew(plan: SpecPlan, target: SpecTarget): Output;
}

/** A change that is worked out and can no longer fail. */
export interface Staging {
  readonly usesHelper: boolean;
  stage(): void;
}

/** Renders a whole file, to go over the old one if there is one. */
export async function stageCreation(
  run: SpecRun,
  job: PlannedJob,
  output: Output,
): Promise<Staging> {
  const { tree, report, warn } = run;
  const { root, settings } = job;
  const { file: { content }, path } = output;
  if (typeof content !== "string") {
    const stage = (): void => {
      if (!tree.exists(path)) tree.create(path, content);
      else if (!sameBytes(tree.read(path), content)) tree.overwrite(path, content);
    };
    return { usesHelper: false, stage };
  }
  const { text, data, imported } = filled(output, content);
  if (!isScript(path)) return { usesHelper: false, stage: () => stageFile(tree, root, path, text) };

  const { bare, whole } = imported();
  const formatted = settings.format === false ? whole : await output.formatting.format(whole);
  const final = isMaintained(output.file)
    ? withRecord(run, { ...job, specPath: path }, formatted)
    : formatted;
  const { seesAllExports } = habitsOf(content);
  return {
    usesHelper: helperNames(whole === text ? bare : parse(path, whole), data) > 0,
    stage(): void {
      stageFile(tree, root, path, final);
      countNewTests(report, output, bare);
      const left = output.plan.subjects.map(({ outline }) => outline.name).filter((name) =>
        !text.includes(name)
      );
      if (seesAllExports || left.length === 0 || left.includes(data.name)) return;
      warn(`The template is filled for ${data.name} only, so ${left.join(", ")} got no tests.`, {
        path: output.plan.sourcePath,
      });
    },
  };
}

/** Whether a template only lays out our tests, and leaves their updates to us. */
export function isMaintained({ content, updates }: TemplateFile): boolean {
  return typeof content === "string" && habitsOf(content).laysOutTests && updates.length === 0 &&
    !/scuri:/i.test(content);
}

/** The text of a new file. For a script, `imported` adds the imports that the template left out. */
export function filled(output: Output, content: string): {
  text: string;
  data: Filling["data"];
  imported(): { bare: ts.SourceFile; whole: string };
} {
  const { file: { path: templatePath }, formatting: { style } } = output;
  const { data, customary, known } = output.fill();
  const { laysOutTests, laysOutBuilder, printsCode, expectsBlankMethod } = habitsOf(content);
  const isBlank = expectsBlankMethod && data.publicMethods.length === 0;
  const given = isBlank ? { ...data, publicMethods: [""] } : data;
  const rendered = laysOutTests
    ? `${renderTemplate(content, templatePath, given, style).trim()}\n`
    : renderTemplate(content, templatePath, given);
  const text = rendered.replace(/\r?\n/g, style.lineEnd);
  return {
    text,
    data,
    imported() {
      const parsed = output.read(text);
      refuseSmuggledTemplates(output, parsed.file);
      if (laysOutBuilder) checkFixedNames(parsed.file, data, templatePath);
      const imports = missingImports(parsed, printsCode ? known : customary, style);
      return { bare: parsed.file, whole: inserted(text, imports) };
    },
  };
}

/** Runs the update templates of a file and of its template. Undefined when neither has one. */
export function stageMarkerUpdate(
  { tree, report, warn, staleness }: SpecRun,
  output: Output,
): Staging | undefined {
  const { file, path, formatting: { style } } = output;
  const existing = output.read(tree.readText(path) ?? "");
  const before = existing.file;
  const own = updateTemplatesIn(before);
  // A spec may hold a copy of what its template file says.
  const updates = file.updates
    .filter(({ label, body }) =>
      !own.some((other) => other.label === label && other.body.trim() === body.trim())
    )
    .concat(own);
  if (updates.length === 0) return undefined;

  // A template may add text that is not code, so only a merge conflict or binary data stops it.
  const fault = /^<{7} |\0/m.test(before.text) ? existing.syntaxError() : undefined;
  if (fault) throw fault;

  const { data, known } = output.fill(existing);
  const insertions: Insertion[] = [];
  const reasons: string[] = [];
  let spec = before;
  const apply = (more: readonly Insertion[]): void => {
    insertions.push(...more);
    if (more.length > 0) spec = parse(path, inserted(spec.text, more));
  };
  for (const update of updates) {
    const { label, line, deduplicates } = update;
    const marker = findMarker(spec, label);
    if (marker === undefined) {
      warn(
        `The update template "${label}" has no marker here, so it adds nothing. Add // scuri:${label}.`,
        { path },
      );
      continue;
    }
    const template = updateText(update);
    const code = renderTemplate(
      template,
      update.path,
      data,
      habitsOf(template).laysOutTests ? style : undefined,
    );
    const errors = syntaxErrors(spec).length;
    const more = insertionsAt(spec, marker, code, deduplicates);
    if (more.length > 0) reasons.push(`// scuri:${label} has more to add`);
    apply(more);
    if (syntaxErrors(spec).length > errors) {
      const message = `What "${label}" adds to ${
        basename(path)
      } is not valid TypeScript at its marker.`;
      warn(message, { path: update.path, line });
    }
  }
  refuseSmuggledTemplates(output, spec, own.length);
  apply(missingImports(output.read(spec.text), known, style, before));
  return {
    usesHelper: helperNames(spec, data) > helperNames(before, data),
    stage(): void {
      for (const { index, text } of insertions) {
        tree.commitUpdate(tree.beginUpdate(path).insertLeft(index, text));
      }
      staleness.set(path, { reasons });
      countNewTests(report, output, spec, before);
    },
  };
}

/** An update template runs as code, so none may come from a name or a string of the source. */
function refuseSmuggledTemplates(
  { sourceText, plan }: Output,
  file: ts.SourceFile,
  allowed = 0,
): void {
  if (!/scuri:template:/i.test(file.text)) return;
  const facts = sourceText +
    JSON.stringify(plan, (_key, value) => typeof value === "bigint" ? 0 : value);
  if (/scuri:template:/i.test(facts) && updateTemplatesIn(file).length > allowed) {
    throw new FileError(
      "Text of this source would become a scuri:template: comment of its spec, which runs as code. " +
        "Print it with quote().",
    );
  }
}

function helperNames(file: ts.SourceFile, { autoSpyImport }: Filling["data"]): number {
  return importsOf(file).filter(({ specifier }) => specifier === autoSpyImport).length;
}

function countNewTests(
  report: Report,
  { path, plan }: Output,
  file: ts.SourceFile,
  before?: ts.SourceFile,
): void {
  const titlesOf = (of?: ts.SourceFile): string[] =>
    (of ? titledBlocksIn(of) : []).filter(({ kind }) => kind === "test").map(({ title }) => title);
  const old = new Set(titlesOf(before));
  const added = titlesOf(file).filter((title) => !old.has(title));
  const planned = plan.subjects.flatMap(({ tests }) => tests)
    .filter((test) =>
      [test.title, innerTitle(test)].some((title) =>
        added.includes(test.todo === undefined ? title : `${title} (${test.todo})`)
      )
    );
  // Only of our own tests is it known what they check.
  if (added.length === 0) return;
  if (planned.length >= added.length) countTests(report, path, planned);
  else report.specs.push({ path, tests: added.length, shallow: 0 });
}
