import ts from "typescript";
import { get } from "../../interpreter/access.ts";
import { call, construct } from "../../interpreter/calls.ts";
import { takes } from "../../interpreter/declared.ts";
import type { Models } from "../../interpreter/model_table.ts";
import { Dead, perRun, type Run } from "../../interpreter/run.ts";
import type { Slot } from "../../interpreter/slot.ts";
import { spyCalls } from "../../interpreter/spy.ts";
import {
  type Invocation,
  native,
  primitive,
  some,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
  variadic,
} from "../../interpreter/value.ts";
import { shapeOf } from "../../shape.ts";
import { describesRuntime, symbolAt } from "../../symbol_origins.ts";
import { replacement, replacements } from "../outside.ts";
import { storage } from "./storage.ts";

/** Functions that would leave the page, wait for a person, reach the network or print. */
const REPLACED =
  /^#(history\.(back|forward|go|pushState|replaceState)|alert|confirm|prompt|open|print|scrollTo|scroll|fetch|console\.(log|info|warn|error|debug))$/;

const UNSAFE =
  /^#((document\.)?location\.(assign|replace|reload)|XMLHttpRequest|WebSocket|EventSource|navigator\.sendBeacon|process\.exit)$/;

const NOT_IN_JSDOM =
  /^#(scrollTo|scroll|scrollBy|matchMedia|ResizeObserver|IntersectionObserver|AudioContext|Worker|Notification|indexedDB|requestIdleCallback|DataTransfer|URL\.(create|revoke)ObjectURL|navigator\.(clipboard|geolocation|mediaDevices|mediaSession|serviceWorker))$/;

/** What Vitest lends to the simulated DOM from Node, and Jest does not. */
const FROM_NODE = /^#(fetch|Text(En|De)coder|crypto\.subtle)$/;

/** What Node shares with browsers. */
const IN_NODE =
  /^(console|URL|URLSearchParams|fetch|Blob|File|FormData|Headers|Request|Response|crypto|performance|atob|btoa|structuredClone|queueMicrotask|(set|clear)(Timeout|Interval)|Text(En|De)coder|Abort(Controller|Signal)|Event|EventTarget|(Readable|Writable|Transform)Stream)$/;

/** A global that will not exist when the test runs: refused, or defined by the test. */
function missingGlobal(
  run: Run,
  name: ts.Identifier,
  declaration: ts.Node | undefined,
): Value | undefined {
  if (name.text === "$localize" || (!declaration && isBuiltIn(run, name))) return undefined;
  const file = declaration?.getSourceFile();
  if (!file || !describesRuntime(file)) {
    const type = run.checker.getTypeAtLocation(name);
    // A build may put a constant's value in its place, so nothing is expected of it.
    const { kind } = shapeOf(run.checker, type).variants[0] ?? {};
    if (run.flow.depth === 0 || !kind) return UNKNOWN;
    if (run.premises.platform === "browser") {
      if (ts.isTypeOfExpression(name.parent)) return UNKNOWN;
      throw fromScript(name.text);
    }
    const value = replacement(run, name.text, type, { missing: true });
    return ["string", "number", "literal"].includes(kind) ? UNKNOWN : value;
  }
  const absent = run.premises.platform === "node" && /\/lib\.dom/.test(file.fileName) &&
    !IN_NODE.test(name.text);
  if (absent && ts.isTypeOfExpression(name.parent)) return UNDEFINED;
  if (absent) throw new Dead(`it uses ${name.text}, and the tests run without a DOM`);
}

/** A name that nothing declares is a script's, unless it is a runtime's whose types are missing. */
function isBuiltIn({ checker }: Run, name: ts.Identifier): boolean {
  const known =
    /^([A-Z]|__)|^(process|require|module|exports|global|globalThis|arguments|window|document|navigator|location|history|\w+Storage|setImmediate)$/;
  return known.test(name.text) || IN_NODE.test(name.text) ||
    !!symbolAt(checker, name)?.declarations?.length;
}

/** All specs share one page in a real browser, so a test must not define a global there. */
function fromScript(name: string): Dead {
  return new Dead(`it uses ${name}, a global that a script of the page defines`);
}

/** The globals that the code has set. */
const written = perRun(() => new Set<string>());

/** The spy for a call such as `window.analytics.track()`, of a global that nothing declares. */
function undeclaredGlobal({ run, site }: Invocation, library = ""): Value | undefined {
  if (!library.startsWith("#") || !site || run.flow.depth === 0) return undefined;
  const [root, ...members] = library.slice(1).split(".");
  const known = written(run).has(`#${root}`) ||
    run.checker.resolveName(root, undefined, ts.SymbolFlags.Value, false);
  if (known || ts.isOptionalChain(site)) return undefined;
  if (!/\b(window|globalThis)\b/.test(site.expression.getText())) return undefined;
  if (run.premises.platform === "browser") throw fromScript(root);
  const global = replacement(run, root, undefined, { missing: true });
  return members.reduce((owner, name) => get(run, owner, name), global);
}

/** Notes that the code sets a global, and refuses one that would leave the page. */
function writeGlobal(run: Run, path: string): void {
  written(run).add(path.replace(/^#(window|globalThis)\./, "#"));
  if (/^#((window|globalThis|document)\.)*location(\.(href|pathname|search))?$/.test(path)) {
    throw new Dead("it would navigate away from the test page", true);
  }
}

function browserValue(run: Run, path: string): Value | undefined {
  if (!path.startsWith("#")) return undefined;
  const name = path.slice(1);
  if (UNSAFE.test(path)) {
    throw new Dead(`it uses ${name}, which would reach outside the test`, true);
  }
  const { platform } = run.premises;
  const missing = (platform.endsWith("jsdom") && NOT_IN_JSDOM.test(path)) ||
    (platform === "bare-jsdom" && FROM_NODE.test(path));
  if (missing) return replaced(run, name, true);
  if (platform.endsWith("jsdom") && /^(document\.)?location\.(search|hash)$/.test(name)) {
    // A test starts at a plain address, and `history` is a spy.
    return [...written(run)].some((each) => each.includes("location")) ? undefined : primitive("");
  }
  if (name === "localStorage" || name === "sessionStorage") return storage(run, name);
  if (/^document\.(querySelector|getElementById)$/.test(name)) {
    return native(takes(1, (invocation) => findElement(name, invocation)));
  }
  if (/^(window|document(\.(body|head|documentElement))?)$/.test(name)) {
    return { kind: "unknown", library: path, present: run.premises.platform !== "node" };
  }
  return REPLACED.test(path) ? replaced(run, name) : scriptGlobal(run, name);
}

/** What the test's own tools, Angular or a polyfill put on the global object. */
const OF_THE_TOOLS =
  /^(Zone|Reflect|ng\w*|\$localize|jest|jasmine|vi|expect|process|global|__\w+__)$/;

/** An object that the project declares on `window`, and that a script of the page would define. */
function scriptGlobal(run: Run, name: string): Value | undefined {
  const { checker, premises: { platform }, flow } = run;
  const isOpen = platform.endsWith("jsdom") && flow.depth > 0 && !written(run).has(`#${name}`) &&
    (run.acting || replacements(run).has(`global:${name}`));
  if (!isOpen || name.includes(".") || OF_THE_TOOLS.test(name)) return undefined;
  const window = checker.resolveName("window", undefined, ts.SymbolFlags.Value, false);
  const symbol = window && checker.getTypeOfSymbol(window).getProperty(name);
  const { declarations = [] } = symbol ?? {};
  if (
    !symbol || !declarations.length ||
    declarations.some((node) => describesRuntime(node.getSourceFile()))
  ) {
    return undefined;
  }
  const type = checker.getTypeOfSymbol(symbol);
  const { kind = "" } = shapeOf(checker, type).variants[0] ?? {};
  // A build may put a constant's value in its place.
  if (!/^(object|function|array|any)$/.test(kind)) return undefined;
  return replacement(run, name, checker.getNullableType(type, ts.TypeFlags.Undefined), {
    missing: true,
  });
}

function replaced(run: Run, path: string, missing = false): Value {
  const { checker } = run;
  const [first, second] = path.split(".");
  const symbol = checker.resolveName(first, undefined, ts.SymbolFlags.Value, false);
  const owner = symbol && checker.getTypeOfSymbol(symbol);
  const member = second ? owner?.getProperty(second) : symbol;
  const loading = run.flow.depth === 0;
  return member && !loading
    ? replacement(run, path, checker.getTypeOfSymbol(member), { missing })
    : UNKNOWN;
}

/** The runs in which the code may have added an element to the page. */
const filledPages = new WeakSet<Run>();

function noteInsertion(run: Run, { expression }: ts.CallExpression): void {
  const name = ts.isPropertyAccessExpression(expression) ? expression.name.text : "";
  if (/^(append|prepend|appendChild|insertBefore|insertAdjacent\w+|replaceChild\w*)$/.test(name)) {
    filledPages.add(run);
  }
}

/** The key of the choice that the page has what the code looks for. */
const FOUND = "page:found";

/** The template of the view that a test renders, which is then a part of the page. */
export const shownMarkup = perRun((): { text?: string } => ({}));

/** The page is empty, unless the code or a view has put something there. */
function findElement(method: string, invocation: Invocation): Value {
  const { run, args: [selector] } = invocation;
  if (/^(html|head|body|:root)$/.test(stringOf(selector) ?? "")) {
    // The spy would answer for this too.
    if (run.choices.has(FOUND)) throw new Dead("it looks for more than one kind of element", true);
    return some("HTMLElement");
  }
  const { text } = shownMarkup(run);
  const mayBeShown = text !== undefined &&
    (stringOf(selector)?.match(/[\w-]+/g) ?? []).some((word) => text.includes(word));
  const isEmpty = !filledPages.has(run) && stringOf(selector) !== undefined && !mayBeShown &&
    ![...written(run)].some((path) => path.endsWith("HTML"));
  // A fixture looks for its own element in the same way, so only a test without one can replace it.
  const mayReplace = isEmpty && run.built && text === undefined;
  if (mayReplace && run.choices.has(FOUND)) return call(replaced(run, method), invocation);
  const label = `the page has ${stringOf(selector)}`;
  if (mayReplace) run.offer([{ key: FOUND, pick: { kind: "present" }, label }]);
  return isEmpty ? primitive(null) : UNKNOWN;
}

/** The class of an observer is a spy too, so that a test can run the callback that it is given. */
function noteObserver({ run, args }: Invocation, slot: Slot): void {
  if (!/^global:\w+Observer$/.test(slot.origin.key)) return;
  const { certain, acting } = run;
  spyCalls(run).push({ slot, args, certain, acting, commands: true, logs: false });
}

export const BROWSER: Models = {
  missingGlobal,
  value: browserValue,
  standIn: undeclaredGlobal,
  onLibraryWrite: writeGlobal,
  onCall: noteInsertion,
  onSampleClass: noteObserver,
  // A real observer reports once of its own accord, by when its test is over.
  functions: Object.fromEntries(["ResizeObserver", "IntersectionObserver"].map((name) => [
    `new #${name}`,
    variadic((invocation) => construct(replaced(invocation.run, name), invocation)),
  ])),
};
