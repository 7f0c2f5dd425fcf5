import ts from "typescript";
import { excerpt } from "../interpreter/access.ts";
import type { Models } from "../interpreter/model_table.ts";
import { Dead, perRun, type Run } from "../interpreter/run.ts";
import { slotFor } from "../interpreter/slot.ts";
import { isDiscarded } from "../interpreter/spy.ts";
import type { Invocation, Value } from "../interpreter/value.ts";
import { isAsync, isHollow, noteBase, replaceable } from "./library_methods.ts";

/** Modules whose functions reach the disk, the network or other processes. */
const REACHES_OUT =
  /^(node:)?(fs|fs\/promises|fs-extra|child_process|https?|http2|net|tls|dgram|dns|worker_threads|axios|got|node-fetch|undici|superagent|socket\.io-client|file-saver)#/;

/** Clients of servers. What they do in their own time is I/O, and they refuse a stub of a handle. */
const CLIENTS =
  /^(mongoose|mongodb|pg|mysql2?|redis|ioredis|slonik|knex|sequelize|typeorm|amqplib|kafkajs|nodemailer|puppeteer|playwright|firebase|firebase-admin|@angular\/fire|@aws-sdk|aws-amplify|@supabase)[/#]/;

/** Classes that connect as they are constructed. */
const CONNECTS = /^(ioredis#(default|Redis|Cluster)|ws#|bull#|bullmq#(Queue|Worker))/;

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
  /** Whether it is missing where the tests run, and so is defined instead of spied on. */
  readonly missing?: boolean;
}

/**
 * Keeps a call into a library from leaving the test. Work that is asynchronous is taken to do I/O.
 * Returns the spy that stands in for the callee, if the test can put one there.
 */
function contain(
  invocation: Invocation,
  library: string | undefined,
): Value | undefined {
  const { run, site, args } = invocation;
  if (!site || run.flow.depth === 0) return undefined;
  const { checker } = run;
  const callee = site.expression;
  if (STARTS.test(library ?? "")) throw new Dead("it would start the application", true);
  if (/^(node:)?process#(default\.)?(exit|kill)$/.test(library ?? "")) {
    throw new Dead("it would end the test run", true);
  }
  // A sample is not what a parser wants, and code that catches what a library throws knows why.
  const name = ts.isPropertyAccessExpression(callee) ? callee.name.text : callee.getText();
  const doubted = PARSES.test(name)
    ? /^[^#]+#/.test(library ?? "")
    : !library?.startsWith("#") && !isDiscarded(site) && isTried(site);
  if (doubted && args[0] && (args[0].origin || (args[0].kind === "unknown" && PARSES.test(name)))) {
    run.flow.mayHaveThrown = true;
  }
  if (needsVariable(invocation, library)) run.flow.mayHaveThrown = true;
  const reachesOut = REACHES_OUT.test(library ?? "");
  if (ts.isPropertyAccessExpression(callee)) {
    const how = replaceable(invocation, callee, library, reachesOut);
    if (how) {
      const path = `${how.inherited ? "super" : callee.expression.getText()}.${name}`;
      return replacement(run, path, checker.getTypeAtLocation(callee), how);
    }
    const owner = callee.expression;
    // A client that the subject made for itself is swapped for a double.
    const held = ts.isPropertyAccessExpression(owner) &&
      owner.expression.kind === ts.SyntaxKind.ThisKeyword &&
      run.subject?.props.get(owner.name.text);
    if (held && !held.origin && run.built && ts.isIdentifier(owner.name) && isAsync(run, site)) {
      run.hint(`field:${owner.name.text}`, { needed: true });
    }
  }
  // Reading a file that the project ships, by a path that no sample is a part of, does no harm.
  const reads = /[#.]existsSync$/.test(library ?? "") ||
    (/[#.](read\w+|stat)Sync$/.test(library ?? "") && args[0]?.kind === "unknown" && !run.built);
  if (reachesOut && !reads && !/\.create$|#create[A-Z]/.test(library ?? "")) {
    throw leaves(site);
  }
  if (
    CLIENTS.test(library ?? "") && (isAsync(run, site) || args.some((arg) => isHollow(run, arg)))
  ) {
    throw leaves(site);
  }
}

/** Refuses a `new` that would open a connection. */
function containConstruction({ run, site }: Invocation, library = ""): void {
  if (site && run.flow.depth > 0 && CONNECTS.test(library)) throw leaves(site);
}

function leaves({ expression }: ts.CallExpression | ts.NewExpression): Dead {
  return new Dead(`it calls ${excerpt(expression)}, which would reach outside the test`, true);
}

export const OUTSIDE: Models = {
  standIn: contain,
  onUnknownClass: containConstruction,
  onUnknownBase: noteBase,
};
