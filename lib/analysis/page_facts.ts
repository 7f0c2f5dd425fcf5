/** What a test does to a rendered view and sees of it, as plain data. */
import type { Observed } from "./test_values.ts";
import type { Field } from "./trace.ts";

/** What a shallow rendering keeps real, and what it stands in for. */
export interface ViewFacts {
  /** Exports of `@angular/common`. */
  readonly common: readonly string[];
  /** Whether the directives of reactive forms are real. */
  readonly forms: boolean;
  readonly animates: boolean;
  /** Names of pipes that are replaced by one that returns its input. */
  readonly pipes: readonly string[];
  /** Those of them whose result always goes to `async`. Their stand-in emits its input. */
  readonly awaited: readonly string[];
  /** Attributes of structural directives that are replaced by one that shows its content. */
  readonly structural: readonly string[];
  readonly exported: readonly Exported[];
  /** Whether a directive takes the address from each image, so that a browser loads none. */
  readonly blanksImages: boolean;
  readonly standalone: boolean;
  /** A component's own selector. */
  readonly selector?: string;
  /** For a directive: the element that holds it. */
  readonly host?: HostElement;
}

/** A name that references ask for. The elements with these selectors get a directive of that name. */
export interface Exported {
  readonly name: string;
  readonly selectors: readonly string[];
  /** Those that the view calls. Each returns `false`. */
  readonly methods: readonly string[];
}

export interface HostElement {
  readonly tag: string;
  /** Those that the directive's selector asks for. */
  readonly attributes: readonly (readonly [string, string])[];
  readonly isStructural: boolean;
  readonly content: string;
}

/** An event binding of a view, or a host listener. */
export interface ViewEvent {
  readonly site: string;
  /** The member that it calls first. */
  readonly handler?: string;
}

/** How a test finds an element: the first match that holds `text`, or the one at `index`. */
export interface Locator {
  /** Empty for the fixture's own element. */
  readonly selector: string;
  readonly text?: string;
  readonly index?: number;
  /** What a title calls it. */
  readonly words: string;
}

/** Something that a test can expect of a page. */
export type Sight =
  & {
    readonly words: string;
    /** Whether it shows which side of a condition was taken. */
    readonly decides?: boolean;
  }
  & (
    | {
      readonly kind: "text";
      readonly text: string;
      readonly shown: boolean;
      readonly within?: Locator;
    }
    | { readonly kind: "element"; readonly selector: string; readonly shown: boolean }
    /** How many elements have a tag, where nothing tells one of them from the others. */
    | {
      readonly kind: "count";
      readonly selector: string;
      readonly count: number;
      readonly shown: boolean;
    }
    /** A property that is given a reference of the view. */
    | { readonly kind: "link"; readonly on: Locator; readonly name: string }
    | {
      readonly kind: "property" | "attribute" | "class" | "style";
      readonly on: Locator;
      readonly name: string;
      readonly value: Observed;
      /** The member that holds the very value, for one that is not worth spelling out. */
      readonly held?: { readonly field: Field; readonly isSignal: boolean };
    }
  );

/** An event that a test fires. */
export interface Firing {
  readonly on: Locator;
  readonly event: string;
  /** As a user's click, as an event of the element or of a global, or straight to its listener. */
  readonly how: "click" | "element" | "window" | "document" | "listener";
  /** What is typed into the page first. */
  readonly entries: readonly { readonly on: Locator; readonly text: string }[];
}
