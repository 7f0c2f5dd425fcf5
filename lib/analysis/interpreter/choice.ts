import type ts from "typescript";
import type { Variant } from "../shape.ts";
import type { Primitive } from "../test_values.ts";
import type { Handed } from "../trace.ts";

/** An input that the test controls: an argument, a double's result, a field, or a part of one. */
export interface Origin {
  /** The same in every run. */
  readonly key: string;
  /** A word for it, which is also its sample if it is a string. */
  readonly name: string;
  /** What a test's title calls it. */
  readonly label: string;
  /** Absent when it is `any`. */
  readonly type?: ts.Type;
  readonly optional?: boolean;
  /** Whether its owner has it through an index signature. */
  readonly indexed?: boolean;
  readonly parent?: Origin;
  /** Whether it is the result of a call or an emission, which a title words differently. */
  readonly verb?: "returns" | "emits";
}

/** A departure from an origin's plain sample. */
export type Pick =
  | { readonly kind: "value"; readonly value: Primitive }
  | { readonly kind: "present" | "empty" | "fails" | "silent" | "filled" | "reset" }
  /** Gives each control of a form the nth of the values that its validators refuse. */
  | { readonly kind: "misfilled"; readonly value: number; readonly touched?: boolean }
  /** Gives one control of a form a value. */
  | { readonly kind: "typed"; readonly path: readonly string[]; readonly value: Primitive }
  /** A stream that emits and does not complete. */
  | { readonly kind: "open" }
  | { readonly kind: "items"; readonly value: number }
  | { readonly kind: "variant"; readonly variant: Variant }
  | { readonly kind: "instance"; readonly class: ts.Node; readonly type: ts.Type }
  /** What a function of the project's makes of samples, as an action creator does. */
  | { readonly kind: "made"; readonly creator: ts.Expression }
  /** The very object that another origin is. */
  | { readonly kind: "same"; readonly origin: Origin }
  /** A stream that emits a second value. */
  | { readonly kind: "again" }
  /** Calls another member first, or subscribes to it. */
  | { readonly kind: "after"; readonly member: string }
  /** Reads or calls another member afterwards. */
  | { readonly kind: "asks"; readonly member: string }
  /** Enters a value into a form's control afterwards. */
  | { readonly kind: "enters"; readonly control: string }
  | { readonly kind: "callsBack"; readonly handed: Handed };

/** A choice that another run could make to take another path. */
export interface Flip {
  readonly key: string;
  readonly pick: Pick;
  /** The condition, in words; empty if a title need not mention it. */
  readonly label: string;
  /** Whether it is worth trying only to get past a crash. */
  readonly repair?: boolean;
  /** Whether it takes no other branch, and is worth trying only to kill a mutant. */
  readonly variation?: boolean;
  /** For a choice without a label: its words, should nothing else set a test apart. */
  readonly aside?: string;
}

/** What a use of an origin showed about the sample that it needs. It holds for all later runs. */
export interface Hint {
  readonly type?: ts.Type;
  readonly variant?: Variant;
  readonly value?: Primitive;
  readonly json?: boolean;
  /** For a list: how many items the code counts on. */
  readonly length?: number;
  /** For a list: whether its two items change places. */
  readonly swapped?: boolean;
  /** For a list: the argument that is its first item. */
  readonly holds?: Origin;
  /** For a string: spaces around it, a capital, and texts within it. */
  readonly wording?: {
    readonly padded?: boolean;
    readonly capital?: boolean;
    readonly inner?: readonly string[];
  };
  /** Entries that it must have, such as those that the code asks for after it has listed the keys. */
  readonly keys?: readonly string[];
  /** Whether it must be an object, as its `any` stands for a type parameter that says so. */
  readonly constrained?: boolean;
  readonly instance?: ts.Node;
  /** For a plain class: whether it is made by its constructor or a factory. */
  readonly real?: boolean;
  /** For a form: what the test has given its controls. */
  readonly typed?: readonly { readonly path: readonly string[]; readonly value: Primitive }[];
  /** For a date: whether the code reads it on the local clock. */
  readonly local?: boolean;
  /** For a function: it does not run the callback that it is given. For the clock: it is not held. */
  readonly inert?: boolean;
  /** For what a stream emits: the class that a constructor filters for. */
  readonly filtered?: { readonly class: ts.Node; readonly type: ts.Type };
  /** For a field: it must be set. */
  readonly needed?: boolean;
}

export function flip(origin: Origin, pick: Pick, words?: string): Flip {
  return { key: origin.key, pick, label: `${origin.label} ${words ?? describe(origin, pick)}` };
}

export function varied(choice: Flip): Flip {
  return { ...choice, variation: true };
}

/** A choice that a title mentions only if it must. */
export function quiet(choice: Flip): Flip {
  return { ...choice, label: "", aside: choice.aside ?? choice.label };
}

function describe({ verb }: Origin, pick: Pick): string {
  const is = verb ?? "is";
  switch (pick.kind) {
    case "value":
      if (pick.value === "") return verb ? `${verb} an empty string` : "is empty";
      return `${is} ${String(pick.value).slice(0, 40)}`;
    case "present":
      return "is set";
    case "empty":
      return verb ? `${verb} an empty list` : "is empty";
    case "fails":
      return "fails";
    case "silent":
      return "does not emit";
    case "filled":
      return "is filled in";
    case "variant":
      return `${is} ${withArticle(pick.variant.type?.aliasSymbol?.name ?? pick.variant.kind)}`;
    case "instance":
      return `${is} ${withArticle(pick.class.getText())}`;
    case "items":
      return `has ${pick.value} ${pick.value === 1 ? "item" : "items"}`;
    default:
      return `is ${pick.kind}`;
  }
}

function withArticle(noun: string): string {
  return `${/^[aeiou]/i.test(noun) ? "an" : "a"} ${noun}`;
}
