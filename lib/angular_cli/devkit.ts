import type { Buffer } from "node:buffer";

/**
 * What we use of `@angular-devkit/schematics`. The package does not depend on it, so the collection
 * runs in whichever version the host has.
 */
export interface DevkitTree {
  readonly actions: readonly {
    readonly kind: string;
    readonly path: string;
    readonly to?: string;
  }[];
  exists(path: string): boolean;
  read(path: string): Uint8Array | null;
  getDir(
    path: string,
  ): { readonly subfiles: readonly string[]; readonly subdirs: readonly string[] };
  create(path: string, content: Buffer): void;
  overwrite(path: string, content: Buffer): void;
  rename(from: string, to: string): void;
  delete(path: string): void;
}

export interface DevkitContext {
  readonly logger: { warn(message: string): void };
  readonly engine: { readonly workflow: object | null };
  readonly schematic: { readonly collection: { readonly description: { readonly name: string } } };
}

/** The hosts keep `--force` from a schematic's options, and give it only to their workflow. */
export function isForced({ engine: { workflow } }: DevkitContext): boolean {
  return workflow !== null && Reflect.get(workflow, "_force") === true;
}
