import type { Exchange } from "./http_exchange.ts";
import type { Firing, Sight } from "./page_facts.ts";
import type { Reference } from "./reference.ts";
import type { Observed, Primitive, Sample } from "./test_values.ts";

/** What a test does to the built subject before it acts. */
export type Step =
  | {
    readonly kind: "assign" | "define" | "setSignal" | "replaceSignal" | "fillQuery";
    readonly field: Field;
    readonly sample: Sample;
  }
  | { readonly kind: "fillForm"; readonly field: Field; readonly values: Observed }
  /** Each sample is an entry of a store's state, by its name. */
  | {
    readonly kind: "patchState";
    readonly via: StateAccess;
    /** The dependency that is the store, unless the subject is. */
    readonly double?: string;
    readonly args: readonly Sample[];
  }
  | PerformStep
  /** Runs the pending effects. */
  | { readonly kind: "flush" }
  | { readonly kind: "resetForm"; readonly field: Field }
  | CallStep
  | { readonly kind: "exchange"; readonly exchange: Exchange }
  | { readonly kind: "settle" }
  | { readonly kind: "detectChanges" };

/** Calls a member of the subject, or `reads` it, and `subscribes` if that gives a stream. */
export interface CallStep {
  readonly kind: "call";
  readonly member: string;
  readonly args: readonly Sample[];
  readonly reads: boolean;
  readonly subscribes: boolean;
}

/** Calls a method of what a field holds. */
export interface PerformStep {
  readonly kind: "perform";
  readonly field: Field;
  readonly route: Route;
  readonly values: readonly Primitive[];
}

/** Stands in a route for a call without arguments. */
export const CALL = "()";

/** The way from an object to something within it. */
export type Route = readonly (string | number)[];

/** A component store has a `method` to patch it. A signal store's state may be `protected`. */
export type StateAccess = "method" | "writable" | "protected";

export interface Field {
  readonly name: string;
  readonly hidden: boolean;
  /** Whether neither a caller nor a view can see it, so that no test expects anything of it. */
  readonly internal: boolean;
  readonly readonly: boolean;
}

/** A call that is sure to be made on a function that the test supplies. */
export interface Call {
  /** The key of the function's sample. */
  readonly key: string;
  readonly label: string;
  readonly args: readonly Observed[];
  /** Whether the subject calls it for its effect, and not only to read a value. */
  readonly commands: boolean;
  /** Whether it is what kills some mutant. */
  readonly telling: boolean;
  /** Whether it writes to a log. Its texts are then unknown on purpose. */
  readonly logs: boolean;
  /** Whether the function was called before the test acted. */
  readonly calledBefore: boolean;
  /** How often the function is called in all, when that is certain. */
  readonly times?: number;
}

/** A value that the act changes, or that some mutant would, and where a test can read it. */
export interface Change {
  readonly label: string;
  readonly place:
    | { readonly kind: "field"; readonly field: Field; readonly via?: "signal" | "form" }
    | {
      readonly kind: "property";
      readonly key: string;
      readonly name: string;
      readonly declared: boolean;
    }
    | { readonly kind: "signal"; readonly key: string }
    /** Something of a library's object, which is a field's value or a dependency. */
    | { readonly kind: "facet"; readonly owner: Field | string; readonly route: Route }
    /** The value of the form that the act returns. */
    | { readonly kind: "result" }
    /** The errors of a form, or of its control at `path`. Without a field, it is the result. */
    | { readonly kind: "errors"; readonly field?: Field; readonly path: string }
    /** Whether a sample stream has subscribers; or how many, as RxJS 6 tells only that. */
    | { readonly kind: "subscribers"; readonly key: string; readonly counted: boolean }
    | { readonly kind: "storage"; readonly storage: string; readonly item: string };
  readonly value: Observed;
  /** Whether the declared type of the place has no room for the value. */
  readonly misfit: boolean;
  /** Whether it is read through a field whose type allows for nothing. */
  readonly optional: boolean;
  readonly unchanged: boolean;
}

/** Where a callback is: among the calls of a spy, alone or as one of some options; or within a field. */
export type Handed =
  | {
    /** The key of the spy's sample. */
    readonly spy: string;
    readonly call: number;
    readonly argument: number;
    readonly option?: string;
  }
  | { readonly field: Field; readonly route: Route };

/** A value that a test gives a form's control after its act. */
export interface Entry {
  readonly field: Field;
  readonly path: readonly string[];
  /** Whether the type of the field allows for no form. */
  readonly optional: boolean;
  readonly sample: Sample;
}

/** What a test does after its act, to see more of it. */
export interface Sequel {
  /** A member of the subject, or a callback that the act has handed over. */
  readonly target: string | Handed;
  /** Absent for a member that is read, and not called. */
  readonly args?: readonly Sample[];
  readonly awaits: boolean;
  readonly subscribes: boolean;
  readonly settles: boolean;
  /** What it gives, if that is worth expecting. */
  readonly answer?: Observed;
}

/** The values that a stream is sure to emit first. */
export interface Emissions {
  readonly values: readonly Observed[];
  /** Whether it emits nothing else. */
  readonly exact: boolean;
}

export interface FieldEmissions extends Emissions {
  readonly field: Field;
  /** Whether the act makes the stream, so that the test subscribes after it. */
  readonly made?: boolean;
  /** Whether the act adds nothing to what it replays. */
  readonly unchanged: boolean;
}

export type Outcome =
  | { readonly kind: "returns"; readonly value: Observed; readonly misfit: boolean }
  | ({ readonly kind: "emits" } & Emissions)
  | { readonly kind: "throws"; readonly error: Observed }
  /** It may throw, depending on something that the analysis cannot know. `risk` is how it would crash. */
  | { readonly kind: "unsure"; readonly risk?: string }
  | { readonly kind: "unarrangeable"; readonly reason: string };

/** Something of the browser or of a library that a test replaces. */
export interface Replaced {
  /** Such as `history.back`. */
  readonly path: string;
  readonly sample: Sample;
  /** Whether the constructor already uses it. */
  readonly early: boolean;
  /** The import that owns it, if it is not a global. */
  readonly owner?: Reference;
  /** Whether it is a method that `owner` inherits from a library's class. */
  readonly inherited?: boolean;
  /** Whether it is a field that a decorator supplies to the instances of `owner`. */
  readonly supplied?: boolean;
  /** Whether it is missing where the tests run, so that there is nothing to spy on. */
  readonly missing?: boolean;
  /** The export of a package that it is. */
  readonly exported?: {
    readonly specifier: string;
    readonly name: string;
    /** Whether the package's types say `export =`, and so allow no `import *`. */
    readonly assigned: boolean;
  };
}

/** What a test holds still: the time that it sets its clock to, and what `Math.random` gives. */
export interface Held {
  readonly time?: string;
  readonly random?: number;
}

/** What they are held at, unless a branch needs something else. */
export const STILL = { time: "2021-06-16T12:00:00.000Z", random: 0.25 } as const;

/** One path through the subject's code, with the samples that lead there. */
export interface Trace {
  /** What sets it apart from the plain path, in words. */
  readonly conditions: readonly string[];
  /** All of its choices, in words. */
  readonly choices: readonly string[];
  /**
   * Why it is a test: it is the main path, kills a mutant that no earlier one does, runs code that
   * none does, or may kill a mutant once a real run has filled it in.
   */
  readonly worth: "main" | "kills" | "covers" | "spare";
  /** Whether it is there only for its mutants, and takes no branch of its own. */
  readonly varied: boolean;
  /** By dependency name. */
  readonly doubles: ReadonlyMap<string, Sample>;
  /** By the name of the signal input. */
  readonly inputs: ReadonlyMap<string, Sample>;
  readonly globals: readonly Replaced[];
  readonly stored: readonly {
    readonly storage: string;
    readonly item: string;
    readonly sample: Sample;
  }[];
  readonly held: Held;
  readonly steps: readonly Step[];
  readonly args: readonly Sample[];
  /** What the test does with the result to reach the outcome: call it, or read it as a signal. */
  readonly resultArgs?: readonly Sample[];
  /** The member by which the test calls the last of these functions, such as `projector`. */
  readonly through?: string;
  /** For an interceptor: the method of `HttpClient` whose request reaches it. */
  readonly intercepts?: string;
  /** How many rounds resources are given after the act, to load what it has asked for. */
  readonly loads: number;
  /** Whether the types tell the truth about `null`, and about what `&&` and `||` give. */
  readonly strict: boolean;
  /** Whether the act needs an injection context. */
  readonly injects: boolean;
  readonly awaits: boolean;
  /** Whether the act can be awaited only once the clock has moved. */
  readonly awaitsLate: boolean;
  readonly subscribes: boolean;
  /** Whether work goes on in promises that the test cannot await. */
  readonly settles: boolean;
  /** How far the clock must move for the act's timers to fire. */
  readonly advance?: number;
  readonly entry?: Entry;
  readonly sequel?: Sequel;
  /** The requests that follow the act. */
  readonly exchanges: readonly Exchange[];
  /** Whether requests may be left that the test cannot name. */
  readonly strays: boolean;
  readonly firing?: Firing;
  readonly sights: readonly Sight[];
  readonly calls: readonly Call[];
  /** The functions that the act may call, and is not sure to. */
  readonly possible: readonly Pick<Call, "key" | "label">[];
  /** Keys of the doubles' methods that some mutant would call, and the code does not. */
  readonly omitted: readonly string[];
  /** Labels of the calls, states and streams that are left out, as an earlier test has them. */
  readonly repeats: readonly string[];
  /** Keys of the functions that are called at any time, for sure or not. */
  readonly touched: ReadonlySet<string>;
  readonly changes: readonly Change[];
  readonly emissions: readonly FieldEmissions[];
  /** The fields whose subscriptions the act ends. */
  readonly unsubscribed: readonly Field[];
  readonly outcome: Outcome;
  readonly isolation: readonly ("timers" | "localStorage" | "sessionStorage")[];
}
