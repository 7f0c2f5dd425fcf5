import { type Attempt, type Player, withFlip } from "../explore/attempt.ts";
import type { Chosen } from "../explore/chooser.ts";
import { contrasted } from "../explore/contrast.ts";
import type { Start } from "../explore/explore.ts";
import { type Flip, quiet } from "../interpreter/choice.ts";
import type { Sight, ViewEvent } from "../page_facts.ts";
import type { Trigger } from "../subject.ts";

const MAX_RUNS = 60;
/** Runs after which a view that only crashes is given up, and repairs that one crash is offered. */
const MAX_REPAIRS = 14;
const REPAIRS_EACH = 3;
const MAX_EFFORT = 60_000;
const MAX_CHOICES = 6;
const MAX_TESTS = 14;

export interface ViewPaths {
  /** The main rendering, then one for each side that it does not show; or a dead one. */
  readonly paths: readonly Chosen[];
  /** Each event that a user could fire, with the choices that put its element on the page. */
  readonly events: readonly { readonly event: ViewEvent; readonly start: Start }[];
}

/** Finds the renderings that together show all that a view can. */
export function viewPaths(player: Player, trigger: Trigger, start: Start): ViewPaths {
  const attempts = search(player, trigger, start);
  const sound = attempts.filter(isSound);
  if (sound.length === 0) {
    const [{ dead, scenario: { run } }] = attempts;
    const reason = dead ?? run.flow.risk ??
      "it may throw, depending on a value that cannot be arranged";
    return { paths: [{ ...attempts[0], dead: reason, worth: "main" }], events: [] };
  }
  const seen = new Set<string>();
  const events = new Map<string, ViewPaths["events"][number]>();
  const paths: Chosen[] = [];
  for (const attempt of sound) {
    const { flips, scenario: { viewing, run } } = attempt;
    for (const event of viewing!.events()) {
      if (!events.has(event.site)) {
        events.set(event.site, { event, start: { flips: flips.map(quiet), hints: run.hints } });
      }
    }
    const fresh = [...viewing!.sights].filter(([site]) =>
      !seen.has(site) && (site !== "sign" || paths.length === 0)
    );
    const sights = fresh.flatMap(([, sight]): Sight[] => sight ? [sight] : []);
    // That something is off is worth a line, and only a hidden side a test of its own.
    const isWorthATest = fresh.some(([site, sight]) => sight && !site.endsWith(" off"));
    if (paths.length > 0 && (!isWorthATest || paths.length === MAX_TESTS)) continue;
    for (const [site] of fresh) seen.add(site);
    const conditions = paths.length > 0 ? contrasted(attempt, sound[0]) : undefined;
    paths.push({ ...attempt, worth: paths.length > 0 ? "kills" : "main", conditions, sights });
  }
  return { paths, events: [...events.values()] };
}

function isSound({ dead, scenario: { run } }: Attempt): boolean {
  return !dead && !run.flow.risk && !run.flow.mayHaveThrown;
}

/** Tries each choice that the view offers once, breadth first, from the first run that offers it. */
function search(player: Player, trigger: Trigger, start: Start): Attempt[] {
  const attempts: Attempt[] = [];
  const made = new Set<string>();
  const tried = new Set<string>();
  const limit = player.effort + MAX_EFFORT;
  const queue: [Start, boolean][] = [[start, false]];
  for (const [{ flips, hints }, isRepair] of queue) {
    const hasSound = attempts.some(isSound);
    if (hasSound && isRepair && flips.every(({ label }) => !label)) continue;
    if (
      attempts.length >= (hasSound ? MAX_RUNS : MAX_REPAIRS) ||
      (attempts.length > 0 && player.effort > limit)
    ) break;
    const attempt = player.attempt(trigger, flips, new Map(hints));
    attempts.push(attempt);
    const { run } = attempt.scenario;
    if (flips.length - start.flips.length >= MAX_CHOICES) continue;
    const isNew = (flip: Flip): boolean => withFlip([], flip, tried) !== undefined;
    const usable = run.flips.filter(({ pick }) =>
      pick.kind !== "after" || !/^ng[A-Z]/.test(pick.member)
    );
    // The cause of a crash is most likely the last thing that was read.
    const offered = isSound(attempt)
      ? usable.filter((flip) => !flip.repair && !flip.variation && isNew(flip))
      : usable.filter(({ repair, variation }) => repair || !variation).reverse().slice(
        0,
        hasSound ? 1 : REPAIRS_EACH,
      ).map(quiet);
    for (const flip of hasSound && isRepair && !isSound(attempt) ? [] : offered) {
      const next = withFlip(flips, flip, made);
      if (next) queue.push([{ flips: next, hints: run.hints }, !isSound(attempt)]);
    }
  }
  return attempts;
}
