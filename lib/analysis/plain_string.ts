export const PLAIN_DATE = "2020-01-15T12:00:00.000Z";
export const PLAIN_URL = "https://example.com";
export const PLAIN_EMAIL = "user@example.com";

const DAY = 24 * 60 * 60 * 1000;

const EMAIL = /e-?mail(Address)?$/i;
const DATE = /^date$|[a-z](Date|At)$|_(date|at)$/;

export function hasFormat(name: string): boolean {
  return EMAIL.test(name) || DATE.test(name);
}

/** The `nth` sample of a string: its own name, unless the name promises a format. */
export function plainString(name: string, nth = 0): string {
  const count = nth ? nth + 1 : "";
  if (EMAIL.test(name)) return PLAIN_EMAIL.replace("@", `${count}@`);
  if (DATE.test(name)) return plainDate(nth);
  // One letter is the same backwards, and no word.
  return `${name.length === 1 ? "text" : name}${count}`;
}

export function plainDate(nth: number): string {
  return new Date(Date.parse(PLAIN_DATE) + 3 * nth * DAY).toISOString();
}

/** The `nth` sample of a number. None is 0, 1 or 2, for which many operations agree. */
export function plainNumber(name: string, nth = 0): number {
  if (/^id$|[a-z](Id|ID)$|_id$/.test(name)) return 11 + nth;
  return /price|amount|total|cost|balance/i.test(name) ? 20 + 10 * nth : 3 + nth;
}
