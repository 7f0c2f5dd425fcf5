import { apply } from "../../interpreter/calls.ts";
import {
  type Invocation,
  type Model,
  primitive,
  UNDEFINED,
  type Value,
} from "../../interpreter/value.ts";
import { passThrough } from "./rxjs_operators.ts";
import { subject } from "./streams.ts";

/** Library calls that work only in an injection context. */
const NEEDS_INJECTOR =
  /#inject([A-Z]\w*)?$|^@angular\/.*#(effect|toSignal|toObservable|takeUntilDestroyed|input|model|output\w*|(view|content)Child\w*|after\w*Render\w*|\w*[rR]esource|form)(\.\w+)?$|^@ngrx\/signals.*#(rxMethod|signalMethod)$/;

/** Counts among a subject's library calls when one of them needs an injection context. */
export const INJECTS = "injects";

/** Notes a call of a library function, and whether the test must give it an injection context. */
export function noteLibraryCall({ run, args }: Invocation, library: string): void {
  run.setting.uses(library);
  const given = args.some((arg) => arg.kind === "object" && arg.props.has("injector")) ||
    (library.endsWith("#takeUntilDestroyed") && args.length > 0);
  if (given || !NEEDS_INJECTOR.test(library)) return;
  run.setting.uses(INJECTS);
  run.injectsLate ||= run.built && run.acting;
}

const callsBack: Model = ({ run, args }) => apply(run, args[0]);

export function ANGULAR(): Record<string, Model> {
  const inject: Model = (invocation) => invocation.run.setting.inject(invocation);
  return {
    "@angular/core#inject": inject,
    "@angular/core#Injector.get": inject,
    "@angular/core#runInInjectionContext": ({ run, args }): Value => apply(run, args[1]),
    "@angular/core#NgZone.run": callsBack,
    "@angular/core#NgZone.runOutsideAngular": callsBack,
    "@angular/core#DestroyRef.onDestroy"({ run, args }): Value {
      run.teardown.push(() => void apply(run, args[0]));
      return UNDEFINED;
    },
    "new @angular/core#EventEmitter": ({ run }) => subject(run),
    "@angular/core/rxjs-interop#takeUntilDestroyed": passThrough,
    "@angular/core#isDevMode": () => primitive(true),
    "@angular/common#isPlatformBrowser": () => primitive(true),
    "@angular/common#isPlatformServer": () => primitive(false),
  };
}
