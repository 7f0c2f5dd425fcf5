/** Equal for two pieces of plain data that hold the same. */
export function fingerprint(data: unknown): string {
  // A replacer is several times slower, and is needed only for a bigint or what turns into `null`.
  try {
    const text = JSON.stringify(data);
    if (!text?.includes("null")) return text;
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
  }
  return JSON.stringify(data, (_, part) => {
    const lossy = typeof part === "bigint" || (typeof part === "number" && !Number.isFinite(part));
    return lossy ? `${typeof part} ${part}` : part;
  });
}
