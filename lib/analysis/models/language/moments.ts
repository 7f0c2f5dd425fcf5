/** A time in milliseconds. A `local` one is what the clock on the wall shows, counted as if in UTC. */
export interface Moment {
  readonly time: number;
  readonly local: boolean;
}

const ISO = /^\d{4}-\d\d-(\d\d)(T\d\d:\d\d(?::\d\d(?:\.\d{3})?)?(Z|[+-]\d\d:\d\d)?)?$/;

/** Only the ISO format means the same to every engine. Without a zone, its time of day is local. */
export function momentOf(text: string): Moment | undefined {
  const [whole, day, timeOfDay, zone] = ISO.exec(text) ?? [];
  const local = !!timeOfDay && !zone;
  const time = whole ? Date.parse(local ? `${text}Z` : text) : NaN;
  const isReal = new Date(text.slice(0, 10)).getUTCDate() === Number(day);
  return Number.isNaN(time) || !isReal ? undefined : { time, local };
}

/** The text from which `new Date` makes that moment, if it has one with a year of four digits. */
export function textOf({ time, local }: Moment): string | undefined {
  const date = new Date(time);
  const year = date.getUTCFullYear();
  if (!Number.isInteger(time) || !(year >= 1000 && year <= 9999)) return undefined;
  return local ? date.toISOString().replace(/(\.000)?Z$/, "") : date.toISOString();
}
