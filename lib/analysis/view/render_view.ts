import type * as ng from "@angular/compiler";
import ts from "typescript";
import type { ClassFacts, ClassMember } from "../class_facts.ts";
import { decoratorsOf, textOf } from "../decorators.ts";
import { get, set } from "../interpreter/access.ts";
import { call, callMethod } from "../interpreter/calls.ts";
import { takes } from "../interpreter/declared.ts";
import { Locals } from "../interpreter/locals.ts";
import { Dead, type Run } from "../interpreter/run.ts";
import {
  native,
  type ObjectValue,
  primitive,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../interpreter/value.ts";
import { injectorOf, runEffects } from "../models/libraries/angular.ts";
import { readonlySignal } from "../models/libraries/signals/signals.ts";
import type { ViewFacts } from "../page_facts.ts";
import { bindElement } from "./element_bindings.ts";
import type { Host } from "./host_element.ts";
import { newElement, type Page, rendered } from "./page.ts";
import { Walker } from "./show_nodes.ts";

/** A class with its parsed view. A directive has no nodes. */
export interface Viewed {
  readonly facts: ClassFacts;
  readonly nodes: readonly ng.TmplAstNode[];
  readonly hostNode?: ng.TmplAstElement;
  readonly view: ViewFacts;
}

/** Follows the first change detection of a class whose children are left out. */
export function render(run: Run, viewed: Viewed, inputs: readonly string[], host?: Host): Page {
  const { facts } = viewed;
  const subject = run.subject!;
  const hook = (name: string, ...args: Value[]): void => {
    if (facts.members.has(name)) callMethod(run, subject, name, ...args);
  };
  if (inputs.length > 0) hook("ngOnChanges", firstChanges(run, subject, facts, inputs));
  for (const name of ["ngOnInit", "ngDoCheck"]) hook(name);
  const queries = [...facts.members.values()].filter(({ binding }) => binding === "query");
  for (const query of queries) answer(run, query, new Map(), /^content/i);
  for (const name of ["ngAfterContentInit", "ngAfterContentChecked"]) hook(name);
  runEffects(run);
  const page = check(run, viewed, host);
  for (const query of queries) answer(run, query, page.references, /^view/i);
  const writes = run.writes.length;
  for (const name of ["ngAfterViewInit", "ngAfterViewChecked"]) hook(name);
  const shows = (name: string): boolean =>
    [...viewed.nodes, ...viewed.hostNode ? [viewed.hostNode] : []].some(({ sourceSpan }) =>
      sourceSpan.start.file.content.includes(name)
    );
  for (const { object, name } of run.writes.slice(writes)) {
    const signal = [...subject.props].find(([, held]) =>
      held.kind === "function" && held.cell === object
    );
    if (object === subject ? shows(name) : signal && shows(signal[0])) {
      throw new Dead("it changes its bindings after they were checked");
    }
  }
  // An effect that reads a query runs again once that has its answer.
  if (queries.length > 0) run.maybe(() => runEffects(run));
  injectorOf(run).teardown.push(() => hook("ngOnDestroy"));
  return host ? check(run, viewed, host) : page;
}

/** Follows a later change detection, which is exact only where signals alone have changed. */
export function refresh(run: Run, viewed: Viewed, writes: number, host?: Host): Page {
  runEffects(run);
  const hasHooks = [...viewed.facts.members.keys()].some((name) => /^ng\w+Check(ed)?$/.test(name));
  if (hasHooks || run.writes.slice(writes).some(({ object }) => object === run.subject)) {
    throw new Dead("its view may not be checked again");
  }
  return check(run, viewed, host);
}

/** Evaluates the view and the host bindings once. */
export function check(run: Run, { nodes, hostNode, view }: Viewed, host?: Host): Page {
  const root = newElement("", [], true);
  const page = rendered(run).page = {
    view,
    root,
    sides: [],
    references: new Map(),
    referred: new Set(),
  };
  const locals = new Locals(run, { self: run.subject!, exits: [] });
  new Walker(page).show(nodes, { locals, parent: root });
  const element = view.host ? newElement(view.host.tag, [], true, root) : root;
  if (hostNode && !view.host?.isStructural) bindElement(page, element, hostNode, locals);
  element.bindings.push(...host && !view.host?.isStructural ? host.bindings() : []);
  return page;
}

function firstChanges(
  run: Run,
  subject: ObjectValue,
  facts: ClassFacts,
  inputs: readonly string[],
): Value {
  const first = primitive(true);
  return run.object(Object.fromEntries(inputs.map((name) => [
    name,
    run.object({
      currentValue: facts.members.get(name)?.signal
        ? call(get(run, subject, name), { run, args: [] })
        : run.slots.get(`field:${name}`)!.value,
      previousValue: UNDEFINED,
      firstChange: first,
      isFirstChange: native(takes(0, () => first)),
    }),
  ])));
}

/** With children and content left out, a query finds a reference of the view, or nothing. */
function answer(
  run: Run,
  { name, node, signal, setter }: ClassMember,
  references: ReadonlyMap<string, Value>,
  kind: RegExp,
): void {
  const made =
    ts.isPropertyDeclaration(node) && node.initializer && ts.isCallExpression(node.initializer) &&
      signal
      ? { name: node.initializer.expression.getText(), args: node.initializer.arguments }
      : [node, setter ?? node].flatMap((each) => decoratorsOf(run.checker, each)).find((each) =>
        /Child/.test(each.name)
      );
  if (!made || !kind.test(made.name)) return;
  const locator = textOf(made.args[0]);
  const found = locator === undefined ? undefined : references.get(locator);
  const isList = made.name.includes("Children");
  const isOwnKind = /^(TemplateRef|NgModel|FormGroupDirective|FormControlName)$/.test(
    made.args[0]?.getText() ?? "",
  );
  const value = isOwnKind || (found && (isList || /\bread\b/.test(made.args[1]?.getText() ?? "")))
    ? UNKNOWN
    : isList
    ? signal ? run.array([]) : { kind: "unknown", present: true } as const
    : found ?? UNDEFINED;
  if (!signal) return set(run, run.subject!, name, value);
  run.subject!.props.set(
    name,
    readonlySignal(() => {
      if (value === UNDEFINED && made.name.endsWith("required")) {
        throw new Dead(
          locator === undefined || !/^view/.test(made.name)
            ? `${name} needs a real child`
            : `its view shows no #${locator}, which ${name} requires`,
          true,
        );
      }
      return value;
    }),
  );
}
