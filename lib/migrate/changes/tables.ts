/** A new name, or `null` for something that is removed. */
export type Replacement = string | null;

/** Old names and what becomes of them. */
export type Renames = ReadonlyMap<string, Replacement>;

export interface ClassChange {
  readonly replaceWith: string;
  /** The package that exports the class, when the table says. */
  readonly from?: string;
}

/** A folder of change tables, checked and indexed. */
export interface Tables {
  readonly classes: ReadonlyMap<string, ClassChange>;
  /** By selector, as CSS writes it: `app-tab` or `[appTip]`. The new name has no brackets. */
  readonly selectors: Renames;
  /** By the owner's selector. */
  readonly inputs: ReadonlyMap<string, Renames>;
  readonly outputs: ReadonlyMap<string, Renames>;
  /** By the owner's name. Keys have been through `sassKey`. */
  readonly themeProps: ReadonlyMap<string, Renames>;
}

/** A Sass name as Sass compares it, to which `_` and `-` are the same. */
export function sassKey(name: string): string {
  return name.replace(/^\$/, "").replaceAll("_", "-");
}

export function withoutBrackets(selector: string): string {
  return selector.replace(/^\[|\]$/g, "");
}
