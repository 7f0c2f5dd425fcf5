export const PLAIN_DATE = "2020-01-15T12:00:00.000Z";
export const PLAIN_URL = "https://example.com";
export const PLAIN_EMAIL = "user@example.com";

/** The sample of a string: its own name, unless the name promises a format. */
export function plainString(name: string): string {
  if (/e-?mail(Address)?$/i.test(name)) return PLAIN_EMAIL;
  if (/^date$|[a-z](Date|At)$|_(date|at)$/.test(name)) return PLAIN_DATE;
  return name;
}
