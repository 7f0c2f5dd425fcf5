import type ts from "typescript";
import type { Variant } from "../shape.ts";
import type { Primitive } from "../subject.ts";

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
  | { readonly kind: "present" | "empty" | "fails" | "silent" | "filled" }
  | { readonly kind: "variant"; readonly variant: Variant }
  | { readonly kind: "instance"; readonly class: ts.Node; readonly type: ts.Type }
  /** Calls another member first. */
  | { readonly kind: "after"; readonly member: string };

/** A choice that another run could make to take another path. */
export interface Flip {
  readonly key: string;
  readonly pick: Pick;
  /** The condition, in words; empty if a title need not mention it. */
  readonly label: string;
  /** Whether it is worth trying only to get past a crash. */
  readonly repair?: boolean;
}

/** What a use of an origin showed about the sample that it needs. It holds for all later runs. */
export interface Hint {
  readonly type?: ts.Type;
  readonly variant?: Variant;
  readonly value?: Primitive;
  readonly json?: boolean;
  /** For a list: how many items the code counts on. */
  readonly length?: number;
  /** For a dictionary: the entries that the code asks for after it has listed the keys. */
  readonly keys?: readonly string[];
  /** Whether it must be an object, as its `any` stands for a type parameter that says so. */
  readonly constrained?: boolean;
  readonly instance?: ts.Node;
  /** For a field: it must be set. */
  readonly needed?: boolean;
}

export function flip(origin: Origin, pick: Pick, words?: string): Flip {
  return { key: origin.key, pick, label: `${origin.label} ${words ?? describe(origin, pick)}` };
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
    case "after":
      return `follows ${pick.member}`;
  }
}

function withArticle(noun: string): string {
  return `${/^[aeiou]/i.test(noun) ? "an" : "a"} ${noun}`;
}
