/** A test that passes, with the branches that it runs and the suite does not. */
export interface Offer<Item> {
  readonly item: Item;
  readonly gains: readonly string[];
  /** Those of them that are in its own subject. */
  readonly own: readonly string[];
}

/**
 * Few tests that gain all that the offers gain in their own subjects. Each runs a branch that no
 * other does. Of two that gain alike, the earlier is taken.
 */
export function chooseTests<Item>(offers: readonly Offer<Item>[]): Set<Item> {
  const chosen: Offer<Item>[] = [];
  const covered = new Set<string>();
  for (;;) {
    const counts = offers.map(({ own }) => own.filter((branch) => !covered.has(branch)).length);
    const most = counts.reduce((a, b) => Math.max(a, b), 0);
    if (most === 0) break;
    const best = offers[counts.indexOf(most)];
    chosen.push(best);
    for (const branch of best.own) covered.add(branch);
  }
  const runs = new Map<string, number>();
  const count = ({ gains }: Offer<Item>, step: number): void =>
    gains.forEach((branch) => runs.set(branch, (runs.get(branch) ?? 0) + step));
  for (const offer of chosen) count(offer, 1);
  return new Set(chosen.flatMap((offer) => {
    if (offer.gains.some((branch) => runs.get(branch) === 1)) return [offer.item];
    count(offer, -1);
    return [];
  }));
}
