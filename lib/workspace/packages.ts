import { join } from "../tree/path.ts";
import { foldersUp } from "./folders_up.ts";
import { stringAt } from "./json.ts";
import type { ProjectFiles } from "./project_files.ts";

const SECTIONS = ["dependencies", "devDependencies", "peerDependencies", "optionalDependencies"];

/** The range that the nearest `package.json` to name a package asks for. */
export function declaredRange(
  files: ProjectFiles,
  folder: string,
  name: string,
): string | undefined {
  return foldersUp(folder)
    .map((above) => files.manifest(above, "package.json"))
    .flatMap((manifest) => SECTIONS.map((section) => stringAt(manifest, section, name)))
    .find((range) => range !== undefined);
}

export function installedVersion(
  files: ProjectFiles,
  folder: string,
  name: string,
): string | undefined {
  return foldersUp(folder)
    .filter((above) => files.has(above, "node_modules/"))
    .map((above) => files.json(join(above, "node_modules", name, "package.json")))
    .map((manifest) => stringAt(manifest, "version"))
    .find((version) => version !== undefined);
}

/** The installed version of a package, else the lowest that `package.json` allows. */
export function packageVersion(
  files: ProjectFiles,
  folder: string,
  name: string,
): string | undefined {
  return installedVersion(files, folder, name) ??
    lowestVersion(declaredRange(files, folder, name) ?? "");
}

/** Reads the ranges that manifests use. Tags, URLs and `workspace:*` name no version. */
function lowestVersion(range: string): string | undefined {
  return range.replace(/^(npm:.+@|workspace:)/, "").split("||")
    .map((part) => /^\s*(?:[\^~=v]|>=?)?\s*(\d+)(?:\.(\d+))?(?:\.(\d+))?(-[\w.]+)?/.exec(part))
    .filter((match) => match !== null)
    .map(([, major, minor = "0", patch = "0", tag = ""]) => `${major}.${minor}.${patch}${tag}`)
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))[0];
}

export function majorOf(version: string | undefined): number | undefined {
  return version === undefined ? undefined : Number.parseInt(version, 10);
}
