/** A team's own stand-in for a class or token, from the `recipes` key of its config. */
export interface UserRecipe {
  /** The name of the class or token. */
  readonly type: string;
  /** The package that exports it, where the name alone is not enough. */
  readonly from?: string;
  /** A TypeScript expression for the stand-in. */
  readonly value: string;
  /** What `value` needs: each name, and its module specifier or absolute path. */
  readonly imports?: Readonly<Record<string, string>>;
}
