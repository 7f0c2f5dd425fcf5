import { fingerprint } from "../../fingerprint.ts";
import type { Viewing } from "../explore/viewing.ts";
import { Dead, type Run } from "../interpreter/run.ts";
import type { Slot } from "../interpreter/slot.ts";
import type { Value } from "../interpreter/value.ts";
import { followTouches } from "../models/libraries/forms/touches.ts";
import type { Firing, Sight, ViewEvent } from "../page_facts.ts";
import { fire, mannerOf, type Reachable, reachable } from "./firing.ts";
import { Host } from "./host_element.ts";
import { locate } from "./locators.ts";
import type { Page } from "./page.ts";
import { typeInto } from "./real_forms.ts";
import { check, refresh, render, type Viewed } from "./render_view.ts";
import { quoted, Sights } from "./sights.ts";

/** The key of the choice to submit a form as it is. */
const UNTYPED = "untyped";

export class ViewRendering implements Viewing {
  firing?: Firing;
  sights: ReadonlyMap<string, Sight | undefined> = new Map();
  readonly #host?: Host;
  #page?: Page;
  #target?: Reachable;
  /** How many writes the page has seen. */
  #writes = 0;

  constructor(readonly run: Run, readonly viewed: Viewed) {
    if (viewed.view.host) this.#host = new Host(run);
    followTouches(run, true);
  }

  part(name: string): Value | undefined {
    return this.#host?.part(name);
  }

  render(inputs: readonly string[]): void {
    const { run, viewed } = this;
    this.#page = this.#page
      ? refresh(run, viewed, this.#writes, this.#host)
      : render(run, viewed, inputs, this.#host);
    this.#writes = run.writes.length;
  }

  look(): void {
    const sights = new Sights(this.run, this.#page!, this.viewed.facts);
    const { views } = this.#host ?? {};
    const { isStructural, content: text = "" } = this.viewed.view.host ?? {};
    const found = sights.all();
    if (isStructural && views !== undefined) {
      const shown = views > 0;
      found.set(`content ${shown}`, {
        kind: "text",
        text,
        shown,
        words: quoted(text),
        decides: true,
      });
    }
    const sign =
      this.#host || [...found.values()].some((each) => each && !("shown" in each && !each.shown))
        ? undefined
        : sights.sign();
    this.sights = sign ? found.set("sign", sign) : found;
  }

  events(): ViewEvent[] {
    return reachable(this.#page!, this.viewed.facts).map(({ site, handler }) => ({
      site,
      handler,
    }));
  }

  approach({ site }: ViewEvent): void {
    const { run } = this;
    const page = this.#page!;
    const target = this.#target = reachable(page, this.viewed.facts).find((each) =>
      each.site === site
    );
    if (!target) throw new Dead("its element is not on the page");
    followTouches(run, false);
    const manner = mannerOf(page, target);
    const typed = manner.how === "element" && !run.choices.has(UNTYPED)
      ? typeInto(run, target.element)
      : [];
    const entries = typed.map(({ element, text }) => ({ on: locate(page, element)!, text }));
    if (entries.some(({ on }) => !on)) throw new Dead("a field of its form cannot be found");
    this.firing = { ...manner, on: locate(page, target.element)!, entries };
    if (this.#host) this.look();
  }

  fire(): { args: Slot[]; result: Value } {
    if (this.firing!.entries.length > 0) {
      this.run.offer([{ key: UNTYPED, pick: { kind: "silent" }, label: "nothing was entered" }]);
    }
    return fire(this.run, this.#target!, this.viewed.facts);
  }

  finish(waits: boolean): void {
    const { run, sights: before } = this;
    this.sights = new Map();
    if (waits) return void run.maybe(() => void check(run, this.viewed, this.#host));
    if (!this.#host) return;
    this.#page = check(run, this.viewed, this.#host);
    this.look();
    this.sights = new Map(
      [...this.sights].filter(([site, sight]) =>
        fingerprint(before.get(site)) !== fingerprint(sight)
      ),
    );
  }
}
