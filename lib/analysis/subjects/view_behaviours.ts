import type { Start } from "../explore/explore.ts";
import { snapshot } from "../explore/snapshot.ts";
import type { Trace } from "../trace.ts";
import type { ComponentView } from "../view/component_view.ts";
import { type ViewPaths, viewPaths } from "../view/view_paths.ts";
import type { Exploration } from "./exploration.ts";

/** Follows a view and its events. Gives the members that a test now reaches through it. */
export function followView(
  exploration: Exploration,
  { ways, obstacle }: ComponentView,
  start: Start,
): Set<string> {
  const { explorer, behaviours, dependencies, surroundings } = exploration;
  const reason = obstacle ??
    (dependencies.renderable ? undefined : "the injector cannot be given all of its dependencies");
  let found: ViewPaths | undefined;
  let trigger = { kind: "render", view: ways[0], obstacle: reason } as const;
  for (const view of reason ? ways.slice(0, 1) : ways) {
    trigger = { ...trigger, view };
    found = viewPaths(explorer.player, trigger, start);
    if (!found.paths[0].dead) break;
  }
  const { paths, events } = found!;
  const { view } = trigger;
  // A directive is tested by calls too, so its host is worth a test only if it shows something.
  const shown = paths.filter(({ sights }) => !view.host || sights?.length);
  behaviours.push({ trigger, traces: shown.map(snapshot), optional: true });
  const reached = new Set<string>();
  for (const { event, start } of surroundings.callsOnly ? [] : events) {
    const fired = { kind: "fire", view, event } as const;
    const traces = explorer.paths(fired, start).map(snapshot);
    if (!traces.some(isTelling)) continue;
    behaviours.push({ trigger: fired, traces, optional: event.handler === undefined });
    if (event.handler) reached.add(event.handler);
  }
  return reached;
}

function isTelling({ outcome, calls, changes, emissions, exchanges, sights }: Trace): boolean {
  return outcome.kind === "returns" &&
    (calls.some(({ logs }) => !logs) || exchanges.length + sights.length > 0 ||
      changes.some(({ unchanged, value }) => !unchanged && value.kind !== "unknown") ||
      emissions.some(({ unchanged }) => !unchanged));
}
