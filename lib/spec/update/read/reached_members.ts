import ts from "typescript";
import type { Site } from "./sites.ts";
import type { SpecFile } from "./spec_file.ts";
import { decoratorCalls, type SubjectSource, viewOf } from "./subject_source.ts";
import {
  bare,
  callsTo,
  callTo,
  isAccess,
  keyOf,
  lastName,
  nodesOf,
  stringOf,
  valueAt,
} from "./syntax.ts";

const RENDERS = /^(detectChanges|autoDetectChanges|whenStable|navigateByUrl|getHarness)$/;
const ON_RENDERING = /^ng(OnInit|DoCheck|After(Content|View)(Init|Checked))$/;
const HANDLER = /\(([\w.:@-]+)\)["']?\s*[=:]\s*(?:"([^"]*)"|'([^']*)')/g;

/** What a spec says when it causes an event, besides the event's own name. */
const CAUSES: Readonly<Record<string, readonly string[] | undefined>> = {
  ngSubmit: ["submit", "click"],
  submit: ["click"],
  ngModelChange: ["input", "change"],
};

/**
 * The members that a spec runs without naming them: through those that it does name, through the
 * construction, a lifecycle hook or the view. It goes by syntax, so a call on any branch counts.
 */
export function reachedMembers(
  spec: SpecFile,
  sites: readonly Site[],
  { chain }: SubjectSource,
  named: readonly string[],
): Set<string> {
  const members = chain.flatMap((each) => [...each.members]);
  const stubbed = stubbedIn(spec);
  const usedIn = (node: ts.Node): string[] =>
    nodesOf(node).filter(isAccess).filter(({ expression }) => isOwn(expression, chain))
      .flatMap((access) => lastName(access) ?? []).filter((name) => !stubbed.has(name));
  const early = members.filter((member) =>
    ts.isConstructorDeclaration(member) ||
    (ts.isPropertyDeclaration(member) && member.initializer && !isDeferred(member.initializer))
  );
  const reached = new Set([
    ...named,
    ...sites.length > 0 ? early.flatMap(usedIn) : [],
    ...runByFramework(spec, sites, chain).filter((name) => !stubbed.has(name)),
  ]);
  for (const name of reached) {
    for (const member of members.filter((each) => keyOf(each) === name)) {
      for (const next of usedIn(member)) reached.add(next);
    }
  }
  return reached;
}

function runByFramework(
  spec: SpecFile,
  sites: readonly Site[],
  chain: readonly ts.ClassDeclaration[],
): string[] {
  const members = chain.flatMap((each) => [...each.members]);
  const names = members.flatMap((member) => keyOf(member) ?? []);
  const calls = (name: RegExp): boolean => callsTo(spec.nodes, name).length > 0;
  const isHosted = sites.some(({ kind }) => kind === "hosted");
  const isShown = isHosted || sites.some(({ kind }) => kind === "fixture");
  const renders = isShown && calls(RENDERS);
  const hooks = names.filter((name) =>
    (renders && ON_RENDERING.test(name)) ||
    (renders && name === "ngOnChanges" && (isHosted || calls(/^setInput$/))) ||
    // The testing module destroys its fixtures after each test.
    (isShown && name === "ngOnDestroy") ||
    (/^on(ModuleInit|ApplicationBootstrap)$/.test(name) && calls(/^init$/)) ||
    (/^on(ModuleDestroy|ApplicationShutdown)$/.test(name) && calls(/^close$/))
  );
  if (!renders) return hooks;

  const happens = (event: string): boolean => {
    const name = event.replace(/^\w+:|\..*/g, "");
    return [name, ...CAUSES[name] ?? []].some((word) => spec.hasWord(word));
  };
  const [metadata] = chain.flatMap(decoratorCalls)[0]?.arguments ?? [];
  const isReplaced = callsTo(spec.nodes, /^override(Template\w*|Component)$/).some((call) =>
    !callTo(call, /Component$/) || valueAt(valueAt(call.arguments[1], "set"), "template")
  );
  const view = `${isReplaced ? "" : viewOf(spec.origins, chain[0])} ${
    valueAt(metadata, "host")?.getText()
  }`
    .replace(/<!--[^]*?-->/g, "")
    .replace(HANDLER, (_, event, double, single) => happens(event) ? ` ${double ?? single}` : "");
  const called = new Set(view.match(/(?<![\w$.])[\w$]+(?=\()/g));
  const listening = members.filter((member) =>
    decoratorCalls(member).some((call) =>
      callTo(call, /^HostListener$/) && happens(stringOf(call.arguments[0]) ?? "")
    )
  );
  return [...hooks, ...called, ...listening.flatMap((member) => keyOf(member) ?? [])];
}

function isOwn(owner: ts.Node, chain: readonly ts.ClassDeclaration[]): boolean {
  const node = bare(owner);
  return node.kind === ts.SyntaxKind.ThisKeyword || node.kind === ts.SyntaxKind.SuperKeyword ||
    chain.some(({ name }) => ts.isIdentifier(node) && name?.text === node.text);
}

/** Whether a field's value runs only when it is called or read. */
function isDeferred(value: ts.Node): boolean {
  return ts.isFunctionLike(value) || callTo(value, /^(computed|linkedSignal)$/) !== undefined;
}

/** The methods that a spy keeps from running. Jasmine's does unless it is told otherwise. */
function stubbedIn({ nodes }: SpecFile): Set<string> {
  return new Set(
    callsTo(nodes, /^spyOn$/).flatMap((call) => {
      const next = isAccess(call.parent) ? call.parent : undefined;
      const stubs = ts.isIdentifier(call.expression)
        ? !next || lastName(next.parent) !== "callThrough"
        : /^mock(Impl|Return|Resolved|Rejected)/.test((next && lastName(next)) ?? "");
      return stubs ? stringOf(call.arguments[1]) ?? [] : [];
    }),
  );
}
