import type { Slot } from "../interpreter/slot.ts";
import type { Value } from "../interpreter/value.ts";
import type { Firing, Sight, ViewEvent } from "../page_facts.ts";

/** A view in one run: rendered once, and then looked at or acted on. */
export interface Viewing {
  readonly firing?: Firing;
  /** What a test can expect, by the place in the view that each would guard. */
  readonly sights: ReadonlyMap<string, Sight | undefined>;
  /** What a directive gets for a class that Angular takes from its element. */
  part(name: string): Value | undefined;
  /** Follows a change detection. `inputs` are those that Angular was given. */
  render(inputs: readonly string[]): void;
  /** Fills `sights`. */
  look(): void;
  /** The events that a user could fire on the page. */
  events(): ViewEvent[];
  /** Finds an event's element, and fills in its form. */
  approach(event: ViewEvent): void;
  /** Gives the sample of the event, if its listener reads that, and what the listener returns. */
  fire(): { args: Slot[]; result: Value };
  /** Ends a test that has fired an event. One that `waits` may let Angular check the view again. */
  finish(waits: boolean): void;
}
