import type { Reference } from "./reference.ts";

/** What a subject declares, whatever its code does. */
export interface Outline {
  readonly kind: "class" | "function";
  readonly role: "plain" | "service" | "component" | "directive" | "pipe" | "module" | "nest";
  readonly name: string;
  readonly reference: Reference;
  /** Constructor parameters in order, then what `inject()` asks for. */
  readonly dependencies: readonly DependencyOutline[];
  /** Public members that get tests. A function is its own single member. */
  readonly members: readonly MemberOutline[];
  /** Every member name, of any visibility, inherited ones too. */
  readonly memberNames: readonly string[];
  readonly inputs: readonly InputOutline[];
  readonly outputs: readonly string[];
}

export interface DependencyOutline {
  /** The name of its parameter or field; unique within the subject. */
  readonly name: string;
  /** Its place among the constructor's parameters; absent when it comes from `inject()`. */
  readonly position?: number;
  /** Its type as the source writes it. */
  readonly type: string;
  /** The specifier through which the source imports its token or type. */
  readonly importPath?: string;
  /** The class or injection token that identifies it, when that is an export. */
  readonly token?: Reference;
  readonly optional: boolean;
  /** Whether Angular makes a real one when no provider names it. */
  readonly providedInRoot: boolean;
  /** Whether the subject's own `providers` list it. */
  readonly providedBySubject: boolean;
}

export interface MemberOutline {
  readonly name: string;
  /** A `property` is a getter, a derived signal or an Observable. */
  readonly kind: "method" | "property";
  readonly static: boolean;
  /** Whether it is protected, and tested because the component's template uses it. */
  readonly hidden?: boolean;
  readonly async: boolean;
  readonly parameters: readonly { readonly name: string; readonly type: string }[];
  readonly returnType: string;
}

export interface InputOutline {
  readonly name: string;
  /** The name that templates and `setInput` use. */
  readonly alias: string;
  readonly required: boolean;
  readonly form: "signal" | "decorator";
}
