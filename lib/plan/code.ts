import type { Reference, TypeText } from "../analysis/reference.ts";
import type { Primitive } from "../analysis/test_values.ts";

export type { Primitive };

export type HelperName =
  | "autoSpy"
  | "stub"
  | "inTurn"
  | "collect"
  | "collectErrors"
  | "settle"
  | "implement"
  | "stubClass";

/**
 * `find(fixture, selector, text?, index?)` gives an element, and `enter(element, value)` types into
 * it. `blanksIn(data)` gives the paths of what is empty within plain data.
 */
export type SpecFunction = "find" | "enter" | "blanksIn";

/** An expression of a spec, free of any runner's dialect. Only `lib/spec/` turns it into text. */
export type Code =
  | { readonly kind: "literal"; readonly value: Primitive }
  /** A name that needs no declaration, such as `Date`. */
  | { readonly kind: "global"; readonly name: string }
  /** A variable that a statement of the same test declares. */
  | { readonly kind: "local"; readonly name: string }
  | { readonly kind: "import"; readonly reference: Reference }
  /** An export of the `autoSpy` helper. */
  | { readonly kind: "helper"; readonly name: HelperName }
  /** An expression from the user's config, with the imports that it needs under their own names. */
  | { readonly kind: "verbatim"; readonly text: string; readonly imports: readonly Reference[] }
  /** The double of the dependency with this name. */
  | { readonly kind: "double"; readonly name: string }
  /** The instance under test. */
  | { readonly kind: "subject" }
  /** The fixture of a test that renders, or the controller of Angular's testing backend. */
  | { readonly kind: "provided"; readonly name: "fixture" | "backend" }
  | { readonly kind: "specFunction"; readonly name: SpecFunction }
  /** A function of the spec that makes a value of a type, from these defaults and any changes. */
  | {
    readonly kind: "factory";
    readonly type: Reference;
    readonly defaults: readonly (readonly [string, Code])[];
  }
  /** The function that runs a callback in the test's injection context. */
  | { readonly kind: "contextRunner" }
  /** `target.name`, or `target['name']` for a member that is not public. */
  | {
    readonly kind: "member";
    readonly target: Code;
    readonly name: string | number;
    readonly hidden?: boolean;
    /** `target?.name`. */
    readonly optional?: boolean;
  }
  | {
    readonly kind: "call" | "new";
    readonly callee: Code;
    readonly typeArguments?: readonly TypeText[];
    readonly args: readonly Code[];
  }
  /** A template literal: texts, and the expressions between them. */
  | { readonly kind: "template"; readonly parts: readonly (string | Code)[] }
  | { readonly kind: "array"; readonly items: readonly Code[] }
  | { readonly kind: "object"; readonly entries: readonly (readonly [string, Code])[] }
  | { readonly kind: "arrow"; readonly parameters: readonly string[]; readonly body: Code }
  | { readonly kind: "await"; readonly value: Code }
  /** A new spy function. `this` makes it return its receiver, for chained calls. */
  | { readonly kind: "spy"; readonly returns?: Code | "this"; readonly implementation?: Code }
  /** The arguments of one call of a spy, counted from 0. */
  | { readonly kind: "argsOf"; readonly spy: Code; readonly call: number }
  /** An asymmetric matcher, such as `expect.any(String)`. */
  | {
    readonly kind: "matcher";
    readonly name: "any" | "anything" | "arrayContaining" | "objectContaining" | "stringContaining";
    readonly args: readonly Code[];
  };

/** What a spy does when it is called. */
export interface Behaviour {
  readonly kind: "returns" | "resolves" | "rejects" | "implementation";
  readonly value: Code;
}

export type Matcher =
  | "toBe"
  | "toEqual"
  | "toBeCloseTo"
  | "toContain"
  | "toBeInstanceOf"
  | "toBeNull"
  | "toBeUndefined"
  | "toBeDefined"
  | "toHaveBeenCalled"
  | "toHaveBeenCalledWith"
  | "toHaveBeenCalledTimes"
  | "toThrow";

/** A line of a test. */
export type Statement =
  | {
    readonly kind: "const";
    readonly name: string;
    readonly type?: TypeText;
    readonly value: Code;
    /** Whether it is a sample that the test leaves as it is. */
    readonly constant?: boolean;
  }
  | { readonly kind: "do"; readonly value: Code }
  | { readonly kind: "assign"; readonly target: Code; readonly value: Code }
  /** Tells a spy what to do. */
  | { readonly kind: "behave"; readonly spy: Code; readonly behaviour: Behaviour }
  /** Replaces a method of a real object by a spy, kept in the variable `name` if there is one. */
  | {
    readonly kind: "spyOn";
    readonly name?: string;
    readonly target: Code;
    readonly method: string;
    readonly returns?: Code;
    /** Another spy to hand each call to, where the method's own types would refuse `returns`. */
    readonly implementation?: Code;
  }
  /** Makes a global that the runner lacks. */
  | { readonly kind: "defineGlobal"; readonly name: string; readonly value: Code }
  /** Stops the clock at an ISO time. */
  | { readonly kind: "setClock"; readonly time: string }
  /** Moves the fake clock forward. */
  | { readonly kind: "advance"; readonly milliseconds: number }
  | {
    readonly kind: "expect";
    readonly actual: Code;
    readonly not?: boolean;
    /** Whether the expected value may not fit the declared type of `actual`. */
    readonly untyped?: boolean;
    /** Whether it is known not to fit. */
    readonly misfit?: boolean;
    readonly matcher: Matcher;
    readonly args: readonly Code[];
  }
  /** Awaits a promise and expects that it resolves, or rejects (with an instance or a match of `error`). */
  | {
    readonly kind: "settles";
    readonly promise: Code;
    readonly outcome: "resolves" | "rejects";
    readonly error?: Code;
  };
