import { stringAt } from "../../workspace/json.ts";

export const OLD_PACKAGE = "scuri";
export const NEW_PACKAGE = "@scuri/cli";

export const DEPENDENCY_SECTIONS = ["dependencies", "devDependencies", "optionalDependencies"];

/** What a `package.json` asks for under a name, in any of its lists. */
export function declaredRange(manifest: unknown, name: string): string | undefined {
  return DEPENDENCY_SECTIONS.map((section) => stringAt(manifest, section, name))
    .find((range) => range !== undefined);
}

/** Whether `scuri` is our own package under an alias, so that `scuri:spec` has to stay. */
export function isAliased(manifest: unknown): boolean {
  return declaredRange(manifest, OLD_PACKAGE)?.startsWith(`npm:${NEW_PACKAGE}`) ?? false;
}
