/** `shopConfig`, for `SHOP_CONFIG` or `ShopConfig`. */
export function variableName(name: string): string {
  if (!/[a-z]/.test(name)) {
    return name.toLowerCase().replace(
      /(?<=[^_])_+([a-z\d])/g,
      (_, next: string) => next.toUpperCase(),
    );
  }
  return name.replace(/^\p{Lu}+(?=\p{Lu}\p{Ll})|^\p{Lu}/u, (start) => start.toLowerCase());
}
