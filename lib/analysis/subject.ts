import type { ExampleEnvironment } from "../workspace/example_environment.ts";
import type { DependencyOutline, MemberOutline, Outline } from "./outline.ts";
import type { ViewEvent, ViewFacts } from "./page_facts.ts";
import type { Reference, TypeText } from "./reference.ts";
import type { Primitive } from "./test_values.ts";
import type { Field, Trace } from "./trace.ts";

/** Counts among a subject's library calls when its base is a library's directive or component. */
export const EXTENDS_DIRECTIVE = "extends a directive";

/** Counts among them when release 2.0 could not arrange the subject, so that its specs lack tests. */
export const LATER = "later";

/** What the analysis knows about one source file. */
export interface SourceFacts {
  readonly path: string;
  readonly importExtensions: boolean;
  /** The sources whose `declare global` or `declare module` it needs, and does not import. */
  readonly augmentations: readonly string[];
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
  /** Whether a fixture that is never checked could make it for every test. */
  readonly mountable?: boolean;
  /** Whether `new` runs in an injector that passes for that of an element. */
  readonly onElement?: boolean;
  readonly nestModule?: NestModule;
  readonly typeArguments: readonly TypeText[];
  /** The type of an instance, where the export's name is no type. */
  readonly type?: TypeText;
  /** What tests call in the place of the export: its injection, its factory of a parameter, or the client that it serves. */
  readonly callee?: "token" | "parameter" | "client";
  /** The function or method that tests reach by a request of `HttpClient`. */
  readonly interceptor?: string;
  /** Present where the export is a function that makes the class, or a signal store's feature. */
  readonly factory?: {
    /** Each is the double of that name, or a `base` class whose instances have its members. */
    readonly args: readonly { readonly double?: string; readonly base: boolean }[];
    readonly isFeature: boolean;
  };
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
  /** Whether a spec is in step without it, as an earlier version wrote specs that lack it. */
  readonly optional?: boolean;
}

export type Trigger =
  | { readonly kind: "construct" | "effects" }
  | { readonly kind: "call" | "read" | "set"; readonly member: MemberOutline }
  /** `obstacle` is why the view cannot be rendered, whatever the samples. */
  | { readonly kind: "render"; readonly view: ViewFacts; readonly obstacle?: string }
  | { readonly kind: "fire"; readonly view: ViewFacts; readonly event: ViewEvent };

/** What Nest's testing module needs in order to make a class. */
export interface NestModule {
  readonly isController: boolean;
  /** Whether there is an instance for each request or consumer. */
  readonly isScoped: boolean;
  /** Whether its guards or pipes may ask for more than the class does. */
  readonly needsMore: boolean;
  /** One for each dependency. */
  readonly tokens: readonly NestToken[];
}

/** A class or a text, or what a function such as `getModelToken` makes of it or of its name. */
export interface NestToken {
  readonly maker?: Reference;
  readonly argument?: Reference | string;
  readonly byName?: boolean;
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
  /** The attribute of the subject's element that it is. */
  readonly attribute?: string;
  /** Its token, where Angular looks for that on the subject's element. */
  readonly ofElement?: Reference;
  /** The recipe that stands in for it. */
  readonly recipe?: string;
}

/** How a recipe changes what the analysis assumes about a dependency. */
export interface StandIn {
  readonly recipe?: string;
  /**
   * `real`: a real object, about which only `model` (a `package#name` path) is known.
   * `stream`: an Observable of samples. `spy`: an ordinary double that Angular cannot be given.
   * `data`: a stub with what is read of it, and no spy for the rest.
   */
  readonly as: "real" | "stream" | "spy" | "data";
  /** Whether the real object is the injector's own. */
  readonly injected?: boolean;
  /** Whether the real object is of the project's, so that its code is followed. */
  readonly followed?: boolean;
  readonly model?: string;
  readonly value?: Primitive;
}

/** Finds the recipe for a class or token, by its name and the package that it comes from. */
export type StandIns = (name: string, from: string | undefined) => StandIn | undefined;
