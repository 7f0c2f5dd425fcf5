export const PLAIN_DATE = "2020-01-15T12:00:00.000Z";
export const PLAIN_URL = "https://example.com";
export const PLAIN_EMAIL = "alice@example.com";

export const DAY = 24 * 60 * 60 * 1000;

const EMAIL = /e-?mail(Address)?$/i;
const DATE = /^date$|[a-z](Date|At)$|_(date|at)$/;

/** By the last words of a name, in kebab case. The first pattern that fits applies. */
const TEXTS: readonly (readonly [string, string])[] = [
  ["e-?mail(-address)?", `${PLAIN_EMAIL}|bruno@example.com|chloe@example.com`],
  ["(first|given)-?name", "Alice|Bruno|Chloe"],
  ["(last|family|sur)-?name", "Martin|Silva|Novak"],
  ["user-?name|login|author|owner|nickname", "alice|bruno|chloe"],
  ["file-?name|file", "report.pdf|photo.png|notes.txt"],
  ["(class|field|prop|property|column|event|key|control)-?name", "primary|secondary|extra"],
  ["(full|display)-?name", "Alice Martin|Bruno Silva|Chloe Novak"],
  ["name", "Aurora|Jasper|Hazel|Orion"],
  ["title|subject|heading|caption|label", "Autumn notes|Blue harbour|City lights"],
  [
    "description|summary|bio|body|content|comment|note|text",
    "A short note|A second note|More news",
  ],
  ["message|msg|reason", "Something happened|Please try again|All done"],
  ["password|secret", "s3cret-pass|0ther-pass|th1rd-pass"],
  ["token|jwt|hash", "a1b2c3|d4e5f6|g7h8i9"],
  ["slug", "autumn-notes|blue-harbour|city-lights"],
  ["search|query|term|keyword", "harbour|garden|bridge"],
  ["tag|category|genre", "travel|music|science"],
  ["city|town", "Lisbon|Oslo|Kyoto"],
  ["country", "Portugal|Norway|Japan"],
  ["street|address", "12 Rose Street|7 Mill Lane|3 Park Road"],
  ["zip|(zip|post|postal)-?code", "10115|75001|20121"],
  ["phone|telephone|mobile|phone-number", "555-0101|555-0102|555-0103"],
  ["image|avatar|photo|picture|thumbnail|logo", "cover.png|portrait.png|banner.png"],
  ["(base|api|server)-ur[il]", "https://example.com|https://example.org|https://example.net"],
  ["endpoint", "/api/books|/api/authors|/api/reviews"],
  ["url|uri|href|link|path|route", "/books|/authors|/reviews"],
  ["lang|language|lang-key", "fr|de|es"],
  ["locale", "en-US|en-GB|fr-FR"],
  ["currency|currency-code", "EUR|USD|GBP"],
  ["colou?r", "teal|coral|navy"],
  ["role|authority", "editor|viewer|auditor"],
  ["id|uuid", "a11|b12|c13|d14"],
  ["value|item|data|input|str|s|val|result", "apple|pear|plum|cherry"],
];

const NUMBERS: readonly (readonly [string, number, number])[] = [
  ["id", 11, 1],
  ["age", 34, 7],
  ["year", 2020, 1],
  ["width|height", 640, 160],
  ["(price|amount|total|cost|balance|salary)(-.*)?", 20, 10],
];

const ending = (words: string): RegExp => new RegExp(`(^|-)(${words})$`);
const TEXT_TABLE = TEXTS.map(([words, texts]) => [ending(words), texts.split("|")] as const);
const NUMBER_TABLE = NUMBERS.map(([words, ...steps]) => [ending(words), ...steps] as const);

/** `address-updated`, for `ADDRESS_UPDATED` or `addressUpdated`, without a trailing `Of`. */
function wordsOf(name: string): string {
  return name.replace(/(?<=[\p{Ll}\d])(?=\p{Lu})|[_$\s]+/gu, "-").toLowerCase()
    .replace(/^-|-(of|for|by)?$/g, "");
}

export function hasFormat(name: string): boolean {
  return EMAIL.test(name) || DATE.test(name);
}

/** The `nth` sample of a string. It looks like what its name says, or else is made of that name. */
export function plainString(name: string, nth = 0): string {
  if (DATE.test(name)) return plainDate(nth);
  const words = wordsOf(name) || "value";
  // One letter is the same backwards, and no word.
  const texts = TEXT_TABLE.find(([fits]) => fits.test(words.length === 1 ? "value" : words))?.[1] ??
    [words, `other-${words}`, `third-${words}`];
  const round = Math.floor(nth / texts.length);
  const text = texts[nth % texts.length];
  return round ? text.replace(/(?=@)|$/, `${round + 1}`) : text;
}

export function plainDate(nth: number): string {
  return new Date(Date.parse(PLAIN_DATE) + 3 * nth * DAY).toISOString();
}

/** The `nth` sample of a number. None is 0, 1 or 2, for which many operations agree. */
export function plainNumber(name: string, nth = 0): number {
  const words = wordsOf(name);
  const [, first = 3, step = 1] = NUMBER_TABLE.find(([fits]) => fits.test(words)) ?? [];
  return first + step * nth;
}
