const CAUSES: Readonly<Record<string, string>> = {
  EACCES: "permission is denied",
  EBUSY: "another program is using it",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file is too large",
  EIO: "the disk reported an error",
  ELOOP: "its symlinks form a loop",
  ENAMETOOLONG: "the name is too long",
  ENOSPC: "the disk is full",
  EPERM: "permission is denied",
  EROFS: "the disk is read-only",
};

/** The code of an error from the operating system, such as `ENOENT`. */
export function systemCode(error: unknown): string | undefined {
  const code = error instanceof Error && "code" in error ? error.code : undefined;
  return typeof code === "string" && /^E[A-Z0-9]+$/.test(code) ? code : undefined;
}

/** An error code in words, to follow a colon. */
export function describeCode(code: string): string {
  return CAUSES[code] ?? `the system reported ${code}`;
}

/** The result of a look at the disk, or `undefined` when the system says that it has none. */
export function unlessRefused<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    if (systemCode(error) === undefined) throw error;
    return undefined;
  }
}
