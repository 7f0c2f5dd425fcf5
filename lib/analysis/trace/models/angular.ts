import { apply } from "../calls.ts";
import { type Model, primitive, UNDEFINED, type Value } from "../value.ts";
import { passThrough } from "./rxjs_operators.ts";
import { subject } from "./streams.ts";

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
