import { setImmediate } from "node:timers";
import ts from "typescript";
import { Clock } from "./clock.ts";
import { type Account, type Datum, type Domain, type Event, PARAMETERS } from "./domain.ts";
import { injectionContext, withInjector } from "./injector.ts";

/** Timers that one program may fire. */
const MAX_FIRINGS = 2000;

export type Libraries = Readonly<Record<string, unknown>>;

/** The real exports that a domain imports, bundled from a workspace's packages. */
export async function loadLibraries(folder: string, domain: Domain): Promise<Libraries> {
  if (!domain.imports && !domain.injects) return {};
  const imports = withInjector(domain);
  const esbuild = await import("esbuild");
  const packages = Object.keys(imports);
  // Packages that declare injectables are compiled as they load.
  const compiles = packages.some((name) => /^@(angular\/(?!core$)|ngrx)/.test(name));
  const { outputFiles } = await esbuild.build({
    stdin: {
      contents: (compiles ? 'import "@angular/compiler";' : "") +
        packages.map((name, at) => `export * as p${at} from "${name}";`).join(""),
      resolveDir: folder,
    },
    bundle: true,
    write: false,
    globalName: "bundle",
    logLevel: "error",
  }).finally(() => esbuild.stop());
  const bundle = new Function(`${outputFiles[0].text}; return bundle;`)();
  return Object.fromEntries(
    packages.flatMap((name, at) => imports[name].map((each) => [each, bundle[`p${at}`][each]])),
  );
}

/** Runs a program, and moves its clock by `advance`. Nothing, if it is no valid program. */
export async function runForReal(
  program: string,
  libraries: Libraries,
  advance: number | undefined,
): Promise<Account | undefined> {
  const run = compile(program, Object.keys(libraries))?.(...Object.values(libraries));
  if (!run) return undefined;
  const events: Event[] = [];
  const errors: unknown[] = [];
  let valid = true;
  const log = (channel: unknown, value: unknown) => {
    valid &&= !(value instanceof ReferenceError);
    events.push({ channel: String(channel), value: datumOf(value), certain: true });
  };
  const onRejection = (event: PromiseRejectionEvent) => {
    event.preventDefault();
    errors.push(event.reason);
  };
  const onError = (event: ErrorEvent) => {
    event.preventDefault();
    errors.push(event.error);
  };
  addEventListener("error", onError);
  addEventListener("unhandledrejection", onRejection);
  using clock = new Clock();
  try {
    const hide = (value: unknown) => value;
    log("returns", injectionContext(libraries, (angular) => run(log, true, false, hide, angular)));
  } catch (error) {
    log("throws", error);
  }
  await settle();
  for (let fired = 0; advance !== undefined && fired < MAX_FIRINGS; fired++) {
    try {
      if (!clock.step(advance)) break;
    } catch (error) {
      errors.push(error);
    }
  }
  await settle();
  removeEventListener("error", onError);
  removeEventListener("unhandledrejection", onRejection);
  if (!valid || errors.some((error) => error instanceof ReferenceError)) return undefined;
  return { events: [...events], crash: errors.length ? Deno.inspect(errors[0]) : undefined };
}

const settle = () => new Promise((resolve) => setImmediate(resolve));

/** Most programs are plain JavaScript, which is far quicker to load. */
function compile(program: string, names: readonly string[]) {
  const typed = `function program(${PARAMETERS}) {\n${program}\n}`;
  const load = (text: string) => new Function(...names, `"use strict"; ${text}; return program;`);
  try {
    return load(typed);
  } catch {
    const { outputText, diagnostics } = ts.transpileModule(typed, {
      compilerOptions: { target: ts.ScriptTarget.ES2023 },
      reportDiagnostics: true,
    });
    try {
      return diagnostics?.length ? undefined : load(outputText);
    } catch {
      return undefined;
    }
  }
}

function datumOf(value: unknown, depth = 0): Datum {
  if (Object(value) !== value) return { kind: "primitive", value };
  if (depth > 6 || typeof value === "function") return { kind: "unknown", present: true };
  const part = (inner: unknown) => datumOf(inner, depth + 1);
  if (Array.isArray(value)) return { kind: "array", items: Array.from(value, part) };
  const object = value as Record<string, unknown>;
  const plain = [Object.prototype, null].includes(Object.getPrototypeOf(object));
  // A library's object leads to everything that it is connected to.
  const inner = (name: string) => datumOf(object[name], plain ? depth + 1 : Math.max(depth + 1, 4));
  const names = [...Object.keys(object), ...value instanceof Error ? ["name", "message"] : []];
  return {
    kind: "object",
    entries: new Map(names.map((name) => [name, inner(name)])),
    exact: plain,
  };
}
