import type { ViewFacts } from "../analysis/page_facts.ts";
import type { DependencyOutline, Outline } from "../analysis/outline.ts";
import type { TypeText } from "../analysis/reference.ts";
import type { Making, NestModule } from "../analysis/subject.ts";
import type { ExampleEnvironment } from "../workspace/example_environment.ts";
import type { Feature } from "../workspace/features.ts";
import type { Behaviour, Code, Statement } from "./code.ts";
import type { Openings } from "./sketch.ts";
import type { Occasion } from "./titles.ts";

/** Everything that the spec of one source file says, before any runner's dialect is chosen. */
export interface SpecPlan {
  readonly sourcePath: string;
  /** Whether relative imports must name the emitted file, as in `./cart.js`. */
  readonly importExtensions: boolean;
  /** What the spec must do without, as the project's packages are too old for it. */
  readonly lacks?: readonly Feature[];
  readonly subjects: readonly SubjectPlan[];
  /** Present when the spec has to set something up before it can import its subject. */
  readonly environment?: {
    /** Modules that are imported for their effect, before any other. */
    readonly preloads: readonly string[];
    /** Packages of global types that the spec refers to by a directive. */
    readonly types?: readonly string[];
    /** Sources that the spec imports only for what they declare. */
    readonly augmentations?: readonly string[];
    /** The arguments of `TestBed.initTestEnvironment`. */
    readonly testBed?: readonly Code[];
    /** A module to import first, which sets environment variables. */
    readonly variables?: ExampleEnvironment & { readonly path: string };
  };
}

export interface SubjectPlan {
  readonly outline: Outline;
  /** Whether tests call the subject itself, and not its members. */
  readonly callable: boolean;
  /** What tests call the instance. */
  readonly variable: string;
  /** One for each dependency, in the outline's order. */
  readonly doubles: readonly Double[];
  readonly build: Build;
  readonly tests: readonly Test[];
  /** What each test must be isolated from, through hooks. */
  readonly isolation: readonly (
    | "timers"
    | "clock"
    | "localStorage"
    | "sessionStorage"
    | "spies"
    | "globals"
    | "requests"
  )[];
}

export interface Double {
  /** The name of its dependency, as `{ kind: "double" }` refers to it. */
  readonly name: string;
  readonly dependency: DependencyOutline;
  /** What a provider names under `provide`. Absent when the dependency has no usable token. */
  readonly token?: Code;
  /** The same, for a provider of the subject's own element. */
  readonly ofElement?: Code;
  /** The attribute of that element which it is. */
  readonly attribute?: string;
  readonly creation:
    /** `autoSpy<type>(class, overrides)`, where the overrides are its `property` arrangements. */
    | {
      readonly kind: "spy";
      readonly class?: Code;
      readonly type?: TypeText;
      /** Whether its class has type parameters that `type` does not fill. */
      readonly generic?: boolean;
    }
    /** Plain data, or a real object that a recipe builds. */
    | { readonly kind: "value"; readonly value: Code; readonly type?: TypeText }
    /** The injector's own instance, as `TestBed.inject(token)` gives it. It needs no provider. */
    | { readonly kind: "injected" };
  /** What `setup()` arranges for every test. */
  readonly defaults: readonly Arrangement[];
}

/** One member of a double, or all of a `value` double, set to a sample. */
export type Arrangement =
  & {
    readonly double: string;
    /** The type of the value, where a `with…` method can name it. */
    readonly type?: TypeText;
  }
  & (
    | { readonly kind: "method"; readonly member: string; readonly behaviour: Behaviour }
    | { readonly kind: "property"; readonly member: string; readonly value: Code }
    | { readonly kind: "whole"; readonly value: Code }
  );

/** How the subject is made, and with what. */
export interface Build extends Omit<Making, "nestModule"> {
  /** What `new` is applied to, when the subject is abstract or hides its constructor. */
  readonly subclass?: Code;
  /** Providers besides those of the doubles, such as `provideHttpClientTesting()`. */
  readonly providers: readonly Code[];
  /** Modules for the testing module to import, where Angular is too old for providers. */
  readonly modules: readonly Code[];
  /** Present where Nest's injector can make it, with the token of each double by its name. */
  readonly nestModule?: Omit<NestModule, "tokens"> & {
    readonly tokens: readonly (readonly [string, Code])[];
  };
  /** Required inputs, which every test gets. */
  readonly inputs: readonly InputValue[];
}

export interface InputValue {
  readonly name: string;
  readonly alias: string;
  readonly form: "signal" | "decorator";
  readonly value: Code;
}

/** A test runs: `samples`, `given`, the build (with `inputs`), `prepare`, `act`, `assert`. */
export interface Test {
  /** Unique within its subject. It starts with its `group`, if it has one. */
  readonly title: string;
  /** The title of the `describe` that holds its member's tests. */
  readonly group?: string;
  /** Other titles that would be true of it. */
  readonly titles?: readonly string[];
  readonly occasion?: Occasion;
  /** The member that it tests. Absent for the tests of construction and rendering. */
  readonly member?: string;
  /** Whether it runs a callback that the subject has handed over. */
  readonly callsBack?: boolean;
  /** Why it cannot be arranged. A todo has no statements. */
  readonly todo?: string;
  /** False for static members and plain functions, which need no `setup()`. */
  readonly builds: boolean;
  /** Whether it expects a call, an emission, a state or a value, and not just completion. */
  readonly meaningful: boolean;
  /** Whether it only sharpens a spec, which is in step without it. */
  readonly optional?: boolean;
  /** The locals that a table's row supplies. */
  readonly parameters?: readonly string[];
  readonly samples: readonly Statement[];
  /** Its departures from the doubles' defaults. They may name `samples`. */
  readonly given: readonly Arrangement[];
  /** The defaults that it relies on, for a spec whose set-up is not ours. */
  readonly relies: readonly Arrangement[];
  /** Signal inputs that it sets, beyond or instead of the required ones. */
  readonly inputs: readonly InputValue[];
  readonly prepare: readonly Statement[];
  readonly act: readonly Statement[];
  readonly assert: readonly Statement[];
  /** Whether some of what it arranges has to be there before the subject is made. */
  readonly arrangesEarly?: boolean;
  /** Present on a test that renders the real view, and so has a fixture. */
  readonly rendering?: Rendering;
  /** The view of the component that holds a directive. It binds the test's `inputs`. */
  readonly host?: string;
  /** Present in a plan that is to be verified. */
  readonly openings?: Openings;
}

/** What a shallow rendering keeps real, and what it stands in for. */
export interface Rendering extends Omit<ViewFacts, "common" | "forms" | "animates" | "host"> {
  readonly imports: readonly Code[];
  /** What the testing module itself must import. */
  readonly modules: readonly Code[];
  /** Whether the subject is a directive, which is rendered in a host. */
  readonly hosted: boolean;
}
