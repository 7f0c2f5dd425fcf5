// Every test of the spec shares this state, and some change it.
const seen = new Map<string, number>();
const tickets = (() => {
  let last = 0;
  return { next: () => ++last, last: () => last };
})();

export function visit(page: string): void {
  seen.set(page, tickets.next());
}

export function wasSeen(page: string): boolean {
  return seen.has(page);
}

export function lastTicket(): number {
  return tickets.last();
}
