import ts from "typescript";
import type { Double } from "../../../plan/spec_plan.ts";
import { hook } from "../../parts/hooks.ts";
import { configure, provider } from "../../parts/testing_module.ts";
import { array, call, type Doc, object } from "../../print/doc.ts";
import { Provision } from "../read/provision.ts";
import {
  entriesOf,
  handOver,
  isInContext,
  metadataOf,
  modulesOf,
  type Site,
  surroundingsOf,
} from "../read/sites.ts";
import type { SubjectInSpec } from "../read/subject_in_spec.ts";
import { decoratorCalls } from "../read/subject_source.ts";
import {
  bare,
  callsTo,
  callTo,
  contains,
  nodesOf,
  propertyOf,
  statementOf,
  valueAt,
} from "../read/syntax.ts";
import { nestToken } from "../write/nest_tokens.ts";
import { inlineDouble, supplyDouble } from "../write/new_doubles.ts";
import type { Revision } from "../write/revision.ts";
import { lacksContext } from "./add_context.ts";

/** Provides a double for each dependency that the first site to lack any cannot get. */
export function addProviders(subject: SubjectInSpec, revision: Revision): void {
  for (const site of subject.sites) {
    if (subject.injectedAt(site).length === 0) continue;
    const isDirect = site.kind === "new" || site.kind === "call";
    if (isDirect && !isInContext(site.node) && !lacksContext(subject, site)) continue;
    const modules = modulesOf(subject.spec, site.node);
    // Another container, such as that of InversifyJS, has a `get` too.
    const isForeign = subject.plan.outline.role === "plain" && !subject.spec.hasWord("TestBed");
    if (site.kind === "inject" && modules.length === 0 && isForeign) continue;
    const missing = missingAt(subject, site, modules);
    if (missing.length === 0) continue;
    revision.reasons.push(...missing.map(({ name }) => `the dependency ${name} is not provided`));
    const entries = (supply: (double: Double) => Doc): Doc[] =>
      missing.map((double) =>
        provider(revision.printer.code(double.token!, revision.scope()), supply(double))
      );
    const names = missing.map(({ dependency }) => dependency.token?.name ?? dependency.name);
    const refusal = (node: ts.Node): Error =>
      subject.refusal(
        node,
        "The set-up cannot be followed",
        `provide a double for ${names.join(", ")}`,
      );
    if (hasOtherInjector(site)) throw refusal(site.node);
    if (modules.length === 0) {
      if (!isDirect && isSetUpElsewhere(subject)) throw refusal(site.node);
      return addModule(subject, revision, site, entries);
    }
    // A function that several suites call gets a module from each of them.
    const { hooks, tests } = subject.spec.suites;
    const isShared = ![...hooks, ...tests].some((each) => contains(each.call, site.node));
    for (
      const module of isShared && !subject.builderAround(site.node) ? modules : modules.slice(-1)
    ) {
      const place = metadataOf(module) ?? module;
      const docs = entries((double) => supplyDouble(subject, revision, double, place));
      if (!addToModule(revision, module, docs)) throw refusal(module);
    }
    return;
  }
}

function missingAt(
  subject: SubjectInSpec,
  site: Site,
  modules: readonly ts.CallExpression[],
): Double[] {
  const { spec, plan: { outline } } = subject;
  const isNest = modules.some((module) => callTo(module, /^createTestingModule$/));
  const listed = modules.flatMap((module) =>
    ["providers", "controllers"].flatMap((key) => entriesOf(module, key))
  );
  // A Nest class that an imported module declares gets its dependencies there.
  if (
    isNest &&
    !listed.some((entry) => spec.names(valueAt(entry, "useClass") ?? entry, outline.reference))
  ) {
    return [];
  }
  const provision = new Provision(subject, site);
  // No test can have passed with a real one where `inject()` did not work at all.
  const wantsAll = subject.isInOurSetup(site.node) || lacksContext(subject, site);
  return subject.injectedAt(site).flatMap((double) => {
    const { token, optional, providedInRoot, providedBySubject } = double.dependency;
    if (double.creation.kind === "injected") return [];
    if (!token || !double.token) {
      const code = isNest && !optional ? nestToken(subject, double, site) : undefined;
      return code ? [{ ...double, token: code }] : [];
    }
    if (listed.some((entry) => spec.names(valueAt(entry, "provide") ?? entry, token))) return [];
    const origin = spec.origin(token);
    if (wantsAll) return provision.provides(origin) ? [] : [double];
    const isOwn = providedBySubject && site.kind !== "new" && site.kind !== "inject";
    if (
      optional || isOwn || (site.kind === "hosted" && !isNest && isOfElement(origin.declaration))
    ) {
      return [];
    }
    return provision.lacks(origin, providedInRoot) ? [double] : [];
  });
}

/** Whether a host's template may supply it: a directive, or whatever a package declares. */
function isOfElement(declaration: ts.Node | undefined): boolean {
  return !declaration ||
    decoratorCalls(declaration).some((d) => callTo(d, /^(Component|Directive)$/));
}

function hasOtherInjector({ node }: Site): boolean {
  const context = ts.findAncestor(
    node.parent,
    (outer) => callTo(outer, /InContext$|InjectionContext$/) !== undefined,
  );
  return context !== undefined &&
    !/TestBed/.test((context as ts.CallExpression).expression.getText());
}

function isSetUpElsewhere({ spec, plan, sites }: SubjectInSpec): boolean {
  const other = handOver(spec, plan.outline);
  const callsHelper = spec.suites.hooks.flatMap((hook) => callsTo(nodesOf(hook.call), /./))
    .some(({ expression }) =>
      /TestBed|TestingModule/.test(spec.origins.of(expression)?.declaration?.getText() ?? "")
    );
  return callsHelper || !spec.hasWord("TestBed") ||
    (other !== undefined && !sites.some(({ node }) => contains(node, other)));
}

function addModule(
  subject: SubjectInSpec,
  revision: Revision,
  { node }: Site,
  entries: (supply: (double: Double) => Doc) => Doc[],
): void {
  const { printer, edits } = revision;
  const { suites } = subject.spec;
  const builder = subject.builderAround(node);
  const around = suites.hooks.find((each) => contains(each.call, node));
  const own = builder ? ts.findAncestor(node, ts.isBlock) : around?.body;
  const isInUse = callsTo(surroundingsOf(subject.spec, node), /^(inject|get|createComponent)$/)
    .some((each) => own && !contains(own, each) && /^TestBed\b/.test(each.getText()));
  if (own && ts.isBlock(own) && own !== builder?.body && (builder || !isInUse)) {
    const first = own.statements.find((each) =>
      contains(each, node) || /\.inject\(/.test(each.getText())
    )!;
    const buildsTwice = builder &&
      suites.tests.some((test) => callsTo(suites.reach(test), /^build$/).length > 1);
    const providers = entries((double) => supplyDouble(subject, revision, double, first));
    const reset = buildsTwice ? [printer.line(printer.testBed("resetTestingModule"))] : [];
    return edits.before(first, [...reset, ...configure(printer, providers)]);
  }
  const suite = suites.around(node)[0]?.body ?? subject.spec.file;
  const first = [...suites.hooks, ...suites.tests, ...suites.describes]
    .filter((each) => statementOf(each.call).parent === suite).sort((a, b) =>
      a.call.pos - b.call.pos
    )[0];
  const module = configure(printer, entries((double) => inlineDouble(revision, double)));
  edits.before(statementOf(first?.call ?? node), hook(printer, "beforeEach", module), true);
}

function addToModule({ edits }: Revision, module: ts.CallExpression, docs: Doc[]): boolean {
  const metadata = metadataOf(module);
  const property = propertyOf(metadata, "providers");
  const list = valueAt(metadata, "providers");
  const outer = edits.marginAt((list ?? module).getStart());
  const margin = outer + edits.style.indent;
  const opening = `[\n${margin}...`;
  const closing = `${
    docs.map((doc) => `,\n${margin}${edits.print(doc, margin)}`).join("")
  },\n${outer}]`;
  if (list && ts.isArrayLiteralExpression(bare(list))) {
    edits.addItems(bare(list) as ts.ArrayLiteralExpression, docs);
  } else if (list && property && ts.isShorthandPropertyAssignment(property)) {
    edits.insert(list.end, `: ${opening}providers${closing}`);
  } else if (list) {
    edits.insert(list.getStart(), opening);
    edits.insert(list.end, closing);
  } else if (metadata && !property && !metadata.properties.some(ts.isSpreadAssignment)) {
    edits.addItems(metadata, [["providers: ", array(docs)]]);
  } else if (callTo(module, /^configureTestingModule$/)) {
    // Angular adds up what each call is given.
    edits.inline(
      module.end,
      call(".configureTestingModule", object([["providers: ", array(docs)]])),
    );
  } else return false;
  return true;
}
