/** An exported name, and the module that a spec imports it from. */
export interface Reference {
  /** The name that the spec prefers to call it. */
  readonly name: string;
  /** The exported name, `default`, or `*` for the whole module. */
  readonly exported: string;
  /** A bare specifier (a package or a path alias), or the absolute path of a project file. */
  readonly module: { readonly specifier: string } | { readonly path: string };
  /** The member of that export which is meant, as in `Prisma.Decimal`. */
  readonly member?: string;
  /** For a whole module that the spec mocks: whether it imports that mock or asks its runner. */
  readonly mocked?: "imported" | "asked";
}

/** A type as text, with the names that need an import kept apart. */
export type TypeText = readonly (string | Reference)[];

/** Equal for two references to the same export. */
export function referenceKey(reference: Reference): string {
  return `${moduleKey(reference)}#${reference.exported}`;
}

/** The path or the specifier of a reference's module. */
export function moduleKey({ module }: Reference): string {
  return "path" in module ? module.path : module.specifier;
}
