/** Equal for two pieces of plain data that hold the same. */
export function fingerprint(data: unknown): string {
  return JSON.stringify(data, (_, part) => {
    const lossy = typeof part === "bigint" || (typeof part === "number" && !Number.isFinite(part));
    return lossy ? `${typeof part} ${part}` : part;
  });
}
