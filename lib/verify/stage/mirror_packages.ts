import * as fs from "node:fs";
import { join } from "../../tree/path.ts";
import { objectAt, stringAt } from "../../workspace/json.ts";
import { majorOf } from "../../workspace/packages.ts";

/** The dot entries of `node_modules` that hold code. The others are caches. */
const KEPT = /^\.(bin|pnpm|prisma|store)$/;
const FIRST_WITHOUT_NGCC = 16;

/**
 * Fills a `node_modules` with a link for each package, so that caches land in the new folder.
 * Before version 16, Angular's ngcc rewrites the packages that use Angular, so those are copied.
 */
export function mirrorPackages(
  from: string,
  to: string,
  link: (path: string, link: string) => void,
): void {
  const angular = majorOf(stringAt(manifestOf(join(from, "@angular/compiler-cli")), "version"));
  const hasNgcc = angular !== undefined && angular < FIRST_WITHOUT_NGCC;
  const fill = (folder: string): void => {
    fs.mkdirSync(join(to, folder), { recursive: true });
    for (const name of fs.readdirSync(join(from, folder))) {
      const [source, target] = [join(from, folder, name), join(to, folder, name)];
      if (name.startsWith(".") && !KEPT.test(name)) continue;
      if (name.startsWith("@") && folder === ".") fill(name);
      else if (hasNgcc && usesAngular(manifestOf(source))) {
        fs.cpSync(fs.realpathSync(source), target, {
          recursive: true,
          mode: fs.constants.COPYFILE_FICLONE,
          filter: (path) => !path.endsWith(".bin"),
        });
      } else link(source, target);
    }
  };
  fill(".");
}

/** Some libraries name only another library as their peer, but all are in Angular's package format. */
function usesAngular(manifest: unknown): boolean {
  return stringAt(manifest, "fesm2015") !== undefined || [
    stringAt(manifest, "name") ?? "",
    ...Object.keys(objectAt(manifest, "peerDependencies")),
    ...Object.keys(objectAt(manifest, "dependencies")),
  ].some((name) => name.startsWith("@angular/"));
}

function manifestOf(folder: string): unknown {
  const path = join(folder, "package.json");
  return fs.existsSync(path) ? JSON.parse(fs.readFileSync(path, "utf8")) : undefined;
}
