import { apply } from "../../interpreter/calls.ts";
import { takes } from "../../interpreter/declared.ts";
import type { Models } from "../../interpreter/model_table.ts";
import { perRun, type Run } from "../../interpreter/run.ts";
import {
  type Invocation,
  type Model,
  primitive,
  UNDEFINED,
  type Value,
} from "../../interpreter/value.ts";
import { Broadcast } from "./rxjs/broadcast.ts";
import { takeUntil } from "./rxjs/combining.ts";
import { stream } from "./rxjs/streams.ts";

/** Library calls that work only in an injection context. */
const NEEDS_INJECTOR =
  /#inject([A-Z]\w*)?$|^@angular\/.*#(effect|toSignal|toObservable|takeUntilDestroyed|input|model|output\w*|(view|content)Child\w*|after\w*Render\w*|\w*[rR]esource|form)(\.\w+)?$|^@ngrx\/signals.*#(rxMethod|signalMethod|watchState)$/;

/** Counts among a subject's library calls when one of them needs an injection context. */
export const INJECTS = "injects";

/** What the test's injector holds. */
export const injectorOf = perRun(() => ({
  effects: [] as (() => void)[],
  /** What runs when it is destroyed. */
  teardown: [] as (() => void)[],
  /** Whether the act, and not only the constructor, needs an injection context. */
  injectsLate: false,
  /** Present if Angular builds the subject in its real view. Gives what is known of its element. */
  rendering: undefined as ((token: string) => Value | undefined) | undefined,
}));

/** Times that effects are given to settle. */
const MAX_TURNS = 5;

export function runEffects(run: Run): void {
  // An effect may register another, or write what one before it has read.
  for (let writes = -1, turns = 0; writes < run.writes.length && turns < MAX_TURNS; turns++) {
    writes = run.writes.length;
    for (const effect of injectorOf(run).effects) {
      run.step();
      effect();
    }
  }
}

/** Notes whether the test must give a call an injection context. */
function noteLibraryCall({ run, args }: Invocation, library: string): void {
  const given = args.some((arg) => arg.kind === "object" && arg.props.has("injector")) ||
    (library.endsWith("#takeUntilDestroyed") && args.length > 0);
  if (given || !NEEDS_INJECTOR.test(library)) return;
  run.premises.uses(INJECTS);
  injectorOf(run).injectsLate ||= run.built && run.acting;
}

const callsBack: Model = ({ run, args }) => apply(run, args[0]);

/** The test's injector outlives the act. */
const untilDestroyed: Model = ({ run }) => {
  const destroyed = new Broadcast(run);
  injectorOf(run).teardown.push(() => destroyed.next(UNDEFINED));
  return takeUntil(run, stream(run, destroyed.connect));
};

const inject: Model = (invocation) => invocation.run.premises.inject(invocation);

export const ANGULAR: Models = {
  onLibraryCall: noteLibraryCall,
  functions: {
    "@angular/core#inject": takes(2, inject),
    "@angular/core#Injector.get": takes(3, inject),
    "@angular/core#runInInjectionContext": takes(2, ({ run, args }): Value => apply(run, args[1])),
    "@angular/core#NgZone.run": takes(1, callsBack),
    "@angular/core#NgZone.runOutsideAngular": takes(1, callsBack),
    "@angular/core#DestroyRef.onDestroy": takes(1, ({ run, args }) => {
      injectorOf(run).teardown.push(() => void apply(run, args[0]));
      return UNDEFINED;
    }),
    "@angular/core/rxjs-interop#takeUntilDestroyed": takes(1, untilDestroyed),
    "@angular/core#isDevMode": takes(0, () => primitive(true)),
    "@angular/common#isPlatformBrowser": takes(1, () => primitive(true)),
    "@angular/common#isPlatformServer": takes(1, () => primitive(false)),
  },
};
