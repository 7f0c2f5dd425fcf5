import ts from "typescript";
import { basename } from "../../../tree/path.ts";
import { heldAt } from "./held_doubles.ts";
import { entriesOf, modulesOf } from "./sites.ts";
import type { SpecFile } from "./spec_file.ts";
import type { SubjectInSpec } from "./subject_in_spec.ts";
import { bare, callTo, isAccess, isAssignment, valueAt, wrapped } from "./syntax.ts";
import { declarationsIn, usesOf, valuesOf } from "./variables.ts";

/** Something in a spec that the source no longer calls for. It is reported, and never removed. */
export interface Leftover {
  /** Its offset. */
  readonly at: number;
  readonly message: string;
}

export function leftoversOf(subjects: readonly SubjectInSpec[], sourcePath: string): Leftover[] {
  const all = [
    ...subjects.slice(0, 1).flatMap(({ spec }) => goneExports(spec, sourcePath)),
    ...subjects.flatMap(goneMembers),
    ...subjects.flatMap(unusedProviders),
    ...unusedDoubles(subjects),
  ];
  return all.sort((a, b) => a.at - b.at);
}

function goneExports({ imports, origins, path }: SpecFile, sourcePath: string): Leftover[] {
  // There are many ways to export a name, and all but `export *` spell it out.
  const source = origins.host.readText(sourcePath) ?? "";
  const words = new Set(source.split(/[^\w$]+/));
  return imports.filter(({ specifier, exported }) =>
    exported !== "*" && !words.has(exported) && !/export \*/.test(source) &&
    sourcePath.includes(basename(specifier).replace(/\.[cm]?js$/, "")) &&
    origins.pathOf(specifier, path) === sourcePath
  ).map(({ declaration, exported }) => ({
    at: declaration.getStart(),
    message: `The source does not export ${exported} any more. Change or remove its tests.`,
  }));
}

function goneMembers({ coverage, plan: { outline, callable }, spec }: SubjectInSpec): Leftover[] {
  if (callable) return [];
  const seen = new Set<string>();
  return coverage.uses.flatMap(({ node, name, on }) => {
    const { parent } = wrapped(node);
    const isCalled = ts.isCallExpression(parent) && parent.expression === wrapped(node);
    if ((on !== "subject" && on !== "class") || !isCalled) return [];
    if (outline.memberNames.includes(name) || name in Function.prototype) return [];
    if (outline.members.some((member) => member.name === name)) return [];
    const test = spec.suites.tests.find(({ call }) => call.pos <= node.pos && node.end <= call.end);
    const key = `${test?.call.pos} ${name}`;
    if (seen.has(key)) return [];
    seen.add(key);
    const message = `${outline.name} has no ${name} any more. Change or remove this test.`;
    return [{ at: node.getStart(), message }];
  });
}

/** Providers that nothing can ask for, because each dependency is a double and none is this. */
function unusedProviders(subject: SubjectInSpec): Leftover[] {
  const { spec, plan: { outline, doubles } } = subject;
  const isForeign = (token: ts.Node | undefined): token is ts.Node =>
    token !== undefined && !doubles.some(({ dependency }) => spec.names(token, dependency.token));
  if (!spec.nodes.some((node) => isForeign(valueAt(node, "provide")))) return [];
  return subject.sites.flatMap((site) => {
    const modules = site.kind === "hosted" ? [] : modulesOf(spec, site.node);
    const entries = modules.flatMap((module) => entriesOf(module, "providers"));
    const isClosed = subject.isInOurSetup(site.node) || (site.kind === "inject" &&
      doubles.every((double) => double.token && heldAt(subject, site, double)) &&
      modules.every((module) => entriesOf(module, "imports").length === 0) &&
      entries.every((entry) => valueAt(entry, "useValue") || spec.names(entry, outline.reference)));
    return entries.flatMap((entry) => {
      const token = isClosed && valueAt(entry, "useValue") ? valueAt(entry, "provide") : undefined;
      if (!isForeign(token)) return [];
      const message =
        `${outline.name} does not inject ${token.getText()}, so this double is unused.`;
      return [{ at: entry.getStart(), message }];
    });
  });
}

/** Variables that hold a double which is handed to nothing. */
function unusedDoubles(subjects: readonly SubjectInSpec[]): Leftover[] {
  if (subjects.length === 0) return [];
  const literals = subjects.flatMap(({ builders }) =>
    builders.map(({ literal }) => literal as ts.Node)
  );
  const { spec } = subjects[0];
  return declarationsIn(spec.file).flatMap((variable) => {
    const { text: name } = variable.name;
    if (!valuesOf(variable).some(isDouble)) return [];
    const isHandedOn = usesOf(variable).some((use) => {
      const { parent } = wrapped(use);
      if (isAccess(parent)) return ts.isPropertyAssignment(parent.parent);
      if (isAssignment(parent)) return parent.left !== use;
      return !literals.includes(parent.parent) && !callTo(parent, /^(assign|spyOn|mocked)$/);
    });
    // SCuri 1.x hands the builder's doubles to `TestBed` from outside.
    const isProvided = spec.nodes.some((node) =>
      valueAt(node, "useValue")?.getText().endsWith(`.${name}`)
    );
    const message = `The double ${name} is not given to anything any more.`;
    return isHandedOn || isProvided ? [] : [{ at: variable.getStart(), message }];
  });
}

function isDouble(value: ts.Node): boolean {
  const node = bare(value);
  if (!ts.isObjectLiteralExpression(node)) return !!callTo(node, /^(\w*[aA]utoSpy|createSpyObj)$/);
  return node.properties.some((each) =>
    /:\s*(vi|vitest|jest|jasmine)\.(fn|createSpy)\b/.test(each.getText())
  );
}
