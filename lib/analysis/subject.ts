import type { ExampleEnvironment } from "../workspace/example_environment.ts";
import type { DependencyOutline, MemberOutline, Outline } from "./outline.ts";
import type { Reference, TypeText } from "./reference.ts";

export type Primitive = string | number | boolean | bigint | null | undefined;

/** What the analysis knows about one source file. */
export interface SourceFacts {
  readonly path: string;
  readonly importExtensions: boolean;
  /** Sample variables, where importing it validates `process.env`. */
  readonly exampleEnvironment?: ExampleEnvironment;
  /** Of its own path and the modules that its subjects name, those that load Angular unprepared. */
  readonly angularModules: readonly string[];
  readonly subjects: readonly Subject[];
  /** The classes that it exports or imports. Only a run that verifies asks for them. */
  readonly classes: readonly KnownClass[];
  /** Why there are no subjects, when there are none. */
  readonly skipReason: string;
  readonly warnings: readonly string[];
}

/** A class that a spec can import, should a run show an instance of it. */
export interface KnownClass {
  /** What its declaration calls it. */
  readonly name: string;
  readonly reference: Reference;
  /** Its members that are not public. Absent for a library's class. */
  readonly hidden?: readonly string[];
}

/** A class or function under test: what it declares, and the paths through its code. */
export interface Subject {
  readonly outline: Outline;
  /** Whether tests call the subject itself, and not its members. */
  readonly callable: boolean;
  readonly making: Making;
  /** Its own state: the fields that a spec can name, and that hold no dependency. */
  readonly fields: readonly Field[];
  readonly dependencies: readonly Dependency[];
  /** The library functions that it calls, as `package#name`. */
  readonly libraryCalls: readonly string[];
  /** Global types that its samples may name, with the package of types that declares each. */
  readonly ambientTypes: ReadonlyMap<string, string>;
  /** Construction comes first, for a class. In each, the first trace is the main path. */
  readonly behaviours: readonly Behaviour[];
}

/** How a test comes by its subject. */
export interface Making {
  /** The export itself, `new`, `TestBed.inject`, or a fixture with an empty view. */
  readonly by: "import" | "new" | "injector" | "fixture";
  /** Whether that takes a testing module, whose injection context surrounds a `new` or a call. */
  readonly injects: boolean;
  /** Whether the injector could make it in the place of `new`. */
  readonly providable: boolean;
  readonly typeArguments: readonly TypeText[];
  /** The abstract members that a subclass must supply; absent when the class can be built as is. */
  readonly abstractMembers?: readonly string[];
  /** Parts of the component's metadata that a fixture empties, such as `providers`. */
  readonly emptied: readonly string[];
  /** Whether the component has deferred blocks, so that a fixture must await compilation. */
  readonly compiles: boolean;
}

/** Something that a test can do to the subject, and the distinct paths that it can take. */
export interface Behaviour {
  readonly trigger: Trigger;
  readonly traces: readonly Trace[];
}

export type Trigger =
  | { readonly kind: "construct" | "effects" }
  | { readonly kind: "call" | "read" | "set"; readonly member: MemberOutline }
  | { readonly kind: "render"; readonly view: ViewFacts };

export interface ViewFacts {
  readonly pipes: readonly string[];
  /** Exports of `@angular/common` that a shallow rendering keeps. */
  readonly common: readonly string[];
  readonly standalone: boolean;
}

export interface Dependency {
  readonly outline: DependencyOutline;
  /** The class that its double is an instance of. */
  readonly class?: Reference;
  /** The type of its double, where the class does not give it. */
  readonly type?: TypeText;
  /** Whether its class is generic, and the source gives no type arguments that a spec can write. */
  readonly open?: boolean;
  /** Whether its double is a set of spies, and not plain data. */
  readonly spied: boolean;
  /** The recipe that stands in for it. */
  readonly recipe?: string;
}

/** How a recipe changes what the analysis assumes about a dependency. */
export interface StandIn {
  readonly recipe: string;
  /**
   * `real`: a real object, about which only `model` (a `package#name` path) is known.
   * `stream`: an Observable of samples. `spy`: an ordinary double that Angular cannot be given.
   */
  readonly as: "real" | "stream" | "spy";
  /** Whether the real object is the injector's own. */
  readonly injected?: boolean;
  readonly model?: string;
  readonly value?: Primitive;
}

/** Finds the recipe for a class or token, by its name and the package that it comes from. */
export type StandIns = (name: string, from: string | undefined) => StandIn | undefined;

/** A value that the test supplies, holding only what the subject reads of it. */
export type Sample =
  & {
    /** Its place among the inputs of a trace; `Observed` refers to it by this. */
    readonly key: string;
    readonly name: string;
    readonly type?: TypeText;
    /** Whether a test may name it as `parent.name` without a check or a cast. */
    readonly reachable: boolean;
    /** Whether it was chosen to take a branch, and so must not be a default. */
    readonly picked: boolean;
    /** Whether its owner has it through an index signature. */
    readonly indexed?: boolean;
    /** Whether its type is narrower than what the compiler infers from its value alone. */
    readonly literal?: boolean;
    /** For a signal, a stream or a promise: the type of its value, where a spec can write it. */
    readonly valueType?: TypeText;
    /** Whether a literal would not have its type, so that the helper must pass it off. */
    readonly opaque?: boolean;
    /** Whether it is there only to complete its owner's type. */
    readonly filler?: boolean;
  }
  & (
    | { readonly kind: "primitive"; readonly value: Primitive; readonly member?: EnumMember }
    | {
      readonly kind: "object";
      readonly entries: readonly (readonly [string, Sample])[];
      /** Entries that its type does not declare. */
      readonly extras: readonly string[];
      /** Optional properties that the path needs to be missing. */
      readonly absent?: readonly string[];
      /** Entries that the code may have replaced by the time that a test looks. */
      readonly overwritten?: readonly string[];
      /** Whether it is a double whose methods are all spies. */
      readonly spied?: boolean;
      /** For a class: the instance that `new` gives. */
      readonly instance?: Sample;
      /** Whether the code lists its keys. */
      readonly listed?: boolean;
      /** `complete` has every required property; `untyped` fits anywhere. */
      readonly fit: "complete" | "partial" | "narrowed" | "untyped" | "error";
      readonly instanceOf?: Reference | string;
    }
    | { readonly kind: "array"; readonly items: readonly Sample[]; readonly tuple?: boolean }
    | {
      readonly kind: "stream";
      readonly form: "observable" | "subject" | "subclass";
      readonly outcome: "emits" | "fails" | "silent";
      readonly value?: Sample;
    }
    | {
      readonly kind: "promise";
      readonly rejects: boolean;
      readonly pending?: boolean;
      readonly value: Sample;
    }
    | { readonly kind: "signal"; readonly value: Sample }
    | {
      readonly kind: "function";
      /** What each call returns, in turn; the last one repeats. */
      readonly results: readonly Sample[];
      readonly returnsThis: boolean;
      /** Whether it has one signature and no type parameters. */
      readonly simple: boolean;
    }
    /** An instance of a plain class of the project's, made by `new` or by its static `factory`. */
    | {
      readonly kind: "real";
      readonly class: Reference;
      readonly factory?: string;
      readonly args: readonly Sample[];
    }
    /** A member of an enum that the spec cannot import. */
    | { readonly kind: "unnamed"; readonly value: Primitive }
    | { readonly kind: "json"; readonly value: Sample }
    /** An instance of a built-in class, such as `Date`, or an element, such as `<div>`. */
    | { readonly kind: "built"; readonly class: string; readonly text?: string }
  );

export interface EnumMember {
  readonly enum: Reference;
  readonly name: string;
}

/** A value that the subject produces, as far as it can be known without running it. */
export type Observed =
  | {
    readonly kind: "primitive";
    readonly value: Primitive;
    readonly member?: EnumMember;
    /** The key of the sample that it was copied from, where the code never read that sample. */
    readonly copyOf?: string;
  }
  | { readonly kind: "sample"; readonly key: string }
  | { readonly kind: "subject" }
  | { readonly kind: "reference"; readonly reference: Reference }
  | { readonly kind: "array"; readonly items: readonly Observed[] }
  | {
    readonly kind: "object";
    readonly entries: readonly (readonly [string, Observed])[];
    /** Whether it is a plain object with these entries and no others. */
    readonly exact: boolean;
    readonly instanceOf?: Reference | string;
  }
  | {
    readonly kind: "unknown";
    /** Whether it is sure to be neither null nor undefined. */
    readonly present: boolean;
    readonly instanceOf?: Reference | string;
    readonly spelling?: Spelling;
  };

/** One constant that a build may swap, such as `environment.api`, or a string with some in it. */
export type Spelling = readonly (
  | string
  | { readonly reference: Reference; readonly path: readonly string[] }
)[];

/** What a test does to the built subject before it acts. */
export type Step =
  | {
    readonly kind: "assign" | "define" | "setSignal" | "replaceSignal";
    readonly field: Field;
    readonly sample: Sample;
  }
  | { readonly kind: "fillForm"; readonly field: Field; readonly values: Observed }
  /** Each sample is an entry of a component store's state, by its name. */
  | { readonly kind: "patchState"; readonly args: readonly Sample[] }
  | { readonly kind: "resetForm"; readonly field: Field }
  | { readonly kind: "call"; readonly member: string; readonly args: readonly Sample[] }
  | { readonly kind: "settle" };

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
    /** The errors of a form, or of its control at `path`. */
    | { readonly kind: "errors"; readonly field: Field; readonly path: string }
    /** Whether a sample stream has subscribers; or how many, as RxJS 6 tells only that. */
    | { readonly kind: "subscribers"; readonly key: string; readonly counted: boolean }
    | { readonly kind: "storage"; readonly storage: string; readonly item: string };
  readonly value: Observed;
  /** Whether the declared type of the place has no room for the value. */
  readonly misfit: boolean;
  readonly unchanged: boolean;
}

/** Where a callback is among the calls of a double's method: alone, or as one of some options. */
export interface Handed {
  /** The key of the method's sample. */
  readonly spy: string;
  readonly call: number;
  readonly argument: number;
  readonly option?: string;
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
  | {
    readonly kind: "renders";
    readonly texts: readonly string[];
    readonly tags: readonly string[];
  }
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

/** One path through the subject's code, with the samples that lead there. */
export interface Trace {
  /** What sets it apart from the plain path, in words. */
  readonly conditions: readonly string[];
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
  readonly steps: readonly Step[];
  readonly args: readonly Sample[];
  /** What the test does with the result to reach the outcome: call it, or read it as a signal. */
  readonly resultArgs?: readonly Sample[];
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
  readonly sequel?: Sequel;
  readonly calls: readonly Call[];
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
