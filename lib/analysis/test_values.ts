/** The values in a test, as plain data: those that it supplies, and those that it expects. */
import type { Reference, TypeText } from "./reference.ts";

export type Primitive = string | number | boolean | bigint | null | undefined;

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
    /** Whether the code may change it, so that no two tests can share it. */
    readonly changed?: boolean;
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
      /** Whether `type` names a union, of which it is one member. */
      readonly ofUnion?: boolean;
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
      /** What it emits after its `value`. */
      readonly next?: Sample;
    }
    | {
      readonly kind: "promise";
      readonly rejects: boolean;
      readonly pending?: boolean;
      readonly value: Sample;
    }
    /** A `deep` one has a signal for each part of its value. */
    | { readonly kind: "signal"; readonly value: Sample; readonly deep?: boolean }
    /** A library's real object, which can be made only once the testing module is configured. */
    | { readonly kind: "live"; readonly by: "form"; readonly value: Sample }
    | { readonly kind: "live"; readonly by: Exclude<Live, "form">; readonly class: Reference }
    | {
      readonly kind: "function";
      /** What each call returns, in turn; the last one repeats. */
      readonly results: readonly Sample[];
      readonly returnsThis: boolean;
      /** Present if it calls its argument at this place, and gives what that returns. */
      readonly runs?: { readonly at: number; readonly args: readonly Sample[] };
      /** Whether it has one signature and no type parameters. */
      readonly simple: boolean;
    }
    /** An instance of a plain class of the project's, made by `new` or by its static `factory`. */
    | {
      readonly kind: "real";
      readonly class: Reference;
      readonly factory?: string;
      /** Whether `class` is a function that is called, as an action creator is. */
      readonly called?: boolean;
      readonly args: readonly Sample[];
    }
    /** A member of an enum that the spec cannot import. */
    | { readonly kind: "unnamed"; readonly value: Primitive }
    | { readonly kind: "json"; readonly value: Sample }
    /** An instance of a built-in class, such as `Date`, or an element, such as `<div>`. */
    | {
      readonly kind: "built";
      readonly class: string;
      readonly text?: string;
      /** For a date: whether the code looks at its time. */
      readonly timed?: boolean;
      /** For a `Map` that is not empty, its key and its value; for a `Set`, its item. */
      readonly entry?: readonly Sample[];
    }
  );

export type Live = "form" | "component" | "directive";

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
  /** A `Set` of these items, or a `Map` of these pairs. */
  | { readonly kind: "collection"; readonly class: string; readonly items: readonly Observed[] }
  /** The text from which `new Date` makes it. */
  | { readonly kind: "date"; readonly text: string }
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
