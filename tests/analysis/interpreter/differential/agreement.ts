import type { Account, Claim, Datum, Event } from "./domain.ts";

/** Where a claim is wrong, if it is. What it does not know is never wrong. */
export function disagreement(claim: Claim, real: Account): string | undefined {
  if (claim.dead) return undefined;
  const allCertain = claim.events.every(({ certain }) => certain);
  if (real.crash && !claim.crash && allCertain) return `an unhandled error: ${real.crash}`;
  for (const channel of new Set([...claim.events, ...real.events].map((each) => each.channel))) {
    const [said, seen] = [claim, real].map(({ events }) => on(channel, events));
    if (!fits(said, seen)) return `${channel}: claimed ${list(said)}, really ${list(seen)}`;
  }
  const [said, seen] = [claim, real].map(({ events }) => events.map((each) => each.channel).join());
  return allCertain && said !== seen ? `order: claimed ${said}, really ${seen}` : undefined;
}

/** How many of the real events a sound claim states for certain, with their whole value. */
export function knownCount(claim: Claim): number {
  return claim.dead ? 0 : claim.events.filter((each) => each.certain && isWhole(each.value)).length;
}

const on = (channel: string, events: readonly Event[]) =>
  events.filter((each) => each.channel === channel);

/** Up to the first doubt events are exact. After it, the certain ones happen, in their order. */
function fits(said: readonly Event[], seen: readonly Event[]): boolean {
  let at = 0;
  let doubted = false;
  for (const { certain, value } of said) {
    doubted ||= !certain;
    if (!certain) continue;
    while (doubted && at < seen.length && !allows(value, seen[at].value)) at++;
    if (at === seen.length || !allows(value, seen[at++].value)) return false;
  }
  return doubted || at === seen.length;
}

function allows(said: Datum, seen: Datum): boolean {
  if (said.kind === "unknown") {
    return !said.present || seen.kind !== "primitive" || Boolean(seen.value);
  }
  if (said.kind === "primitive") {
    return seen.kind === "primitive" && Object.is(said.value, seen.value);
  }
  // It lies too deep to have been recorded, or is a function.
  if (seen.kind === "unknown") return true;
  if (said.kind === "array") {
    return seen.kind === "array" && said.items.length === seen.items.length &&
      said.items.every((item, index) => allows(item, seen.items[index]));
  }
  if (seen.kind !== "object") return !said.exact && seen.kind === "array";
  // As with `toEqual`, an absent entry is one that is undefined.
  const absent: Datum = { kind: "primitive", value: undefined };
  const names = [...said.entries.keys(), ...said.exact ? seen.entries.keys() : []];
  return names.every((name) =>
    (!seen.exact && !seen.entries.has(name)) ||
    allows(said.entries.get(name) ?? absent, seen.entries.get(name) ?? absent)
  );
}

function isWhole(datum: Datum): boolean {
  if (datum.kind === "array") return datum.items.every(isWhole);
  if (datum.kind === "object") return datum.exact && [...datum.entries.values()].every(isWhole);
  return datum.kind === "primitive";
}

function list(events: readonly Event[]): string {
  return `(${
    events.map(({ value, certain }) => (certain ? "" : "maybe ") + show(value)).join(", ")
  })`;
}

function show(datum: Datum): string {
  if (datum.kind === "primitive") return Deno.inspect(datum.value);
  if (datum.kind === "unknown") return datum.present ? "something" : "?";
  if (datum.kind === "array") return `[${datum.items.map(show).join(", ")}]`;
  const entries = [...datum.entries].map(([name, value]) => `${name}: ${show(value)}`);
  return `{${[...entries, ...datum.exact ? [] : ["…"]].join(", ").slice(0, 300)}}`;
}
