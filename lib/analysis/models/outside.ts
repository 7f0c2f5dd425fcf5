import ts from "typescript";
import { excerpt } from "../interpreter/access.ts";
import { construct } from "../interpreter/calls.ts";
import type { Models } from "../interpreter/model_table.ts";
import { Dead, perRun, type Run } from "../interpreter/run.ts";
import { slotFor } from "../interpreter/slot.ts";
import { isDiscarded } from "../interpreter/spy.ts";
import { callUnknown } from "../interpreter/unfollowed.ts";
import { type Invocation, native, type Value, variadic } from "../interpreter/value.ts";
import { isUntyped } from "../shape.ts";
import { EXTENDS_DIRECTIVE } from "../subject.ts";
import type { Replaced } from "../trace.ts";
import { isForeign, isOfNode, mayLeave } from "./inside_packages.ts";
import { isAsync, isHollow, noteBase, replaceable } from "./library_methods.ts";
import { isMade, madeInstance, madePath, placeOf, swapClient } from "./package_calls.ts";
import { calledName, holdsConnection, isClient, type Reach, reachOf } from "./reach.ts";

const STARTS =
  /#(bootstrapApplication|createApplication|platformBrowser(Dynamic)?|NestFactory\.create\w*)$/;

const PARSES =
  /^(parse|decode|decrypt|verify|load|deserialize|\w+2js(on)?|jwtDecode)(Sync|String|All)?$/;

function isTried(site: ts.Node): boolean {
  const block = ts.findAncestor(
    site,
    (node) =>
      ts.isFunctionLike(node) || ts.isSourceFile(node)
        ? "quit"
        : ts.isTryStatement(node.parent) && node.parent.tryBlock === node,
  );
  return !!block && !!(block.parent as ts.TryStatement).catchClause;
}

/** Whether a call fails unless an environment variable is set, which a test cannot count on. */
function needsVariable({ site, args: [first] }: Invocation, library = ""): boolean {
  const given = first?.kind === "unknown" ? first.library ?? "" : "";
  return library === "#Buffer.from"
    ? given.startsWith("#process.env.")
    : /^#process\.env\.\w+\./.test(library) && !ts.isOptionalChain(site!);
}

/** What the test replaces outside the subject, by key. */
export const replacements = perRun(() =>
  new Map<string, Replacement & { readonly early: boolean }>()
);

/** What the test must keep apart from other tests. */
export const isolation = perRun(() => new Set<"timers" | "localStorage" | "sessionStorage">());

/** A function or an object outside the subject, which the test replaces. */
export function replacement(
  run: Run,
  path: string,
  type: ts.Type | undefined,
  how: Replacement,
): Value {
  const key = `global:${path}`;
  if (!replacements(run).has(key)) replacements(run).set(key, { ...how, early: !run.built });
  const name = path.replace(/.*\./, "");
  return slotFor(run, { key, name, label: path, type }).value;
}

export interface Replacement {
  /** The import that owns it, if it is not a global. */
  readonly owner?: ts.Node;
  /** Whether `owner` is a class of the project, which inherits it from a library's. */
  readonly inherited?: boolean;
  /** Whether it is a field that a decorator supplies to the instances of `owner`. */
  readonly supplied?: boolean;
  /** Whether it is missing where the tests run, and so is defined instead of spied on. */
  readonly missing?: boolean;
  /** The export of a package that it is, which takes a mock of that module to replace. */
  readonly exported?: Replaced["exported"];
}

/** Notes that a library may throw, where it is given samples. */
function doubtSamples(invocation: Invocation, library: string | undefined): void {
  const { run, site, args: [first] } = invocation;
  // A sample is not what a parser wants, and code that catches what a library throws knows why.
  const parses = PARSES.test(calledName(site!));
  const doubted = parses
    ? /^[^#]+#/.test(library ?? "")
    : !library?.startsWith("#") && !isDiscarded(site) && isTried(site!);
  if (doubted && first && (first.origin || (first.kind === "unknown" && parses))) {
    run.flow.mayHaveThrown = true;
  }
  if (needsVariable(invocation, library)) run.flow.mayHaveThrown = true;
}

/** Whatever is not known to stay inside the process is judged by its types and its use. */
function reachInto(invocation: Invocation, library: string | undefined): Reach {
  const { run, site, args } = invocation;
  if (library === undefined) {
    const callee = run.checker.getNonNullableType(run.checker.getTypeAtLocation(site!.expression));
    const [signature] = [...callee.getCallSignatures(), ...callee.getConstructSignatures()];
    return isForeign(signature?.declaration) ? reachOf(invocation) : "stays";
  }
  if (!mayLeave(library)) return "stays";
  // Reading a file that the project ships, by a path that no sample is a part of, does no harm.
  const reads = /[#.]existsSync$/.test(library) ||
    (/[#.](read\w+|stat)Sync$/.test(library) && args[0]?.kind === "unknown" && !run.built);
  if (reads && !library.includes("#default.")) return "stays";
  const reach = reachOf(invocation);
  if (reach !== "stays" && isOfNode(library) && !ts.isNewExpression(site!)) return "leaves";
  // A package refuses a stub of its own handle, and a client's every method may send.
  const doubtful = isMade(library) || args.some((arg) => isHollow(run, arg));
  return reach === "stays" && doubtful ? "doubtful" : reach;
}

/** The spy that a test puts in the place of a package's function, method or class, if it can. */
function spyFor(invocation: Invocation, library: string | undefined): Value | undefined {
  const { run, site } = invocation;
  const place = library === undefined ? undefined : placeOf(invocation, library);
  if (!place) return undefined;
  const { path, ...how } = place;
  // One export may go by several names, and one name may be that of several packages' exports.
  const names = spyNames(run);
  const identity = how.exported ? library! : path;
  if (!names.has(identity)) {
    names.set(identity, [...names.values()].includes(path) ? `${path}${names.size}` : path);
  }
  const type = ts.isNewExpression(site!)
    ? undefined
    : run.checker.getTypeAtLocation(site!.expression);
  return replacement(run, names.get(identity)!, type, how);
}

const spyNames = perRun(() => new Map<string, string>());

/** The spy that stands in for a call that must not, or had better not, be made. */
function contain(invocation: Invocation, library: string | undefined): Value | undefined {
  const { run, site, args: [first] } = invocation;
  if (!site) return handedOn(run, library);
  if (/^(node:)?util#(default\.)?promisify$/.test(library ?? "") && first?.kind === "unknown") {
    return first.library && mayLeave(first.library) ? making(first.library) : undefined;
  }
  if (run.flow.depth === 0) return tracked(invocation, library);
  if (STARTS.test(library ?? "")) throw new Dead("it would start the application", true);
  if (/^(node:)?process#(default\.)?(exit|kill)$/.test(library ?? "")) {
    throw new Dead("it would end the test run", true);
  }
  const reach = reachInto(invocation, library);
  const spy = reach === "stays" ? undefined : spyFor(invocation, library);
  if (spy) return spy;
  doubtSamples(invocation, library);
  const callee = site.expression;
  if (ts.isPropertyAccessExpression(callee)) {
    const how = replaceable(invocation, callee, library, reach === "leaves");
    if (how) {
      const path = `${how.inherited ? "super" : callee.expression.getText()}.${callee.name.text}`;
      return replacement(run, path, run.checker.getTypeAtLocation(callee), how);
    }
  }
  if (reach !== "stays" || isAsync(run, site)) swapClient(invocation, library);
  if (reach === "leaves") throw leaves(site);
  return tracked(invocation, library);
}

/** A package's function that is handed on as a callback has no call whose type could be read. */
function handedOn(run: Run, library = "#"): undefined {
  if (run.flow.depth === 0 || !mayLeave(library)) return;
  const name = library.replace(/.*[#.]/, "");
  throw new Dead(`it hands on ${name}, which may reach outside the test`, true);
}

/** For a call that is really made and may give a client: keeps track of its result. */
function tracked({ run: { checker }, site }: Invocation, library = "#"): Value | undefined {
  if (!mayLeave(library)) return undefined;
  const type = checker.getTypeAtLocation(site!);
  return isUntyped(checker, type) || isClient(checker, type) ? making(library) : undefined;
}

function making(library: string): Value {
  return native(variadic((invocation) => {
    const result = callUnknown(invocation, { kind: "unknown", library });
    return { ...result, library: madePath(library, invocation.site!) };
  }));
}

/** The double that a `new` gives in the place of a client, which may connect as it is made. */
function containConstruction(invocation: Invocation, library?: string): Value | undefined {
  const { run, site } = invocation;
  const reach = site ? reachInto(invocation, library) : "stays";
  if (reach === "stays") return undefined;
  if (run.flow.depth > 0) {
    const spy = spyFor(invocation, library);
    if (spy) return construct(spy, invocation);
    swapClient(invocation, library);
    if (reach === "leaves") throw leaves(site!);
  }
  if (library === undefined) return undefined;
  callUnknown(invocation);
  return madeInstance(invocation, library);
}

/** No test can replace the class that its subject extends. */
function containBase(invocation: Invocation): void {
  noteBase(invocation);
  const { checker, subject } = invocation.run;
  let base = subject?.class;
  while (base?.kind === "function") base = base.base;
  if (base?.kind !== "unknown" || !base.name) return;
  const type = checker.getTypeAtLocation(base.name);
  if (type.getProperty("ɵdir") ?? type.getProperty("ɵcmp")) {
    invocation.run.premises.uses(EXTENDS_DIRECTIVE);
  }
  if (!mayLeave(base.library ?? "#")) return;
  const made = type.getConstructSignatures()[0]?.getReturnType();
  if (made && holdsConnection(made)) {
    throw new Dead(`it extends ${excerpt(base.name)}, which would reach outside the test`, true);
  }
}

function leaves({ expression }: ts.CallExpression | ts.NewExpression): Dead {
  return new Dead(`it calls ${excerpt(expression)}, which would reach outside the test`, true);
}

export const OUTSIDE: Models = {
  standIn: contain,
  onUnknownClass: containConstruction,
  onUnknownBase: containBase,
};
