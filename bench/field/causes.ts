/** Something that keeps a measure down. */
export interface Miss {
  readonly file: string;
  /** The class, test or line within the file. */
  readonly where: string;
  readonly message: string;
}

export interface Cause {
  readonly cause: string;
  readonly misses: readonly Miss[];
}

/** Groups misses whose messages differ only in names and values, the most widespread first. */
export function groupByCause(misses: readonly Miss[]): Cause[] {
  return [...Map.groupBy(misses, ({ message }) => causeOf(message))]
    .map(([cause, group]) => ({ cause, misses: group }))
    .sort((a, b) => filesOf(b).length - filesOf(a).length);
}

export function filesOf({ misses }: Cause): string[] {
  return [...new Set(misses.map(({ file }) => file))];
}

function causeOf(message: string): string {
  return message.trim().split("\n")[0]
    .replace(/^\S+:\d+:\d+ - error /, "")
    .replace(/^(TS\d+: )(.*)/, (_, code, text) => code + text.replace(/'.*'/, "…"))
    .replace(/(?<!\w)'[^']*'|"[^"]*"|`[^`]*`|\[.*\]|\{.*\}/g, "…")
    .replace(/\S+ is not (a function|iterable|defined)/, "… is not $1")
    .replace(/(Expected spy|No provider for|Source:|Path:) \S+/g, "$1 …")
    .replace(/\b\d+\b/g, "N")
    .slice(0, 140);
}
