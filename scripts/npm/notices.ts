import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const NOTICE = /^(licen[cs]e|copying|notice|third-?party-?notice)/i;

/** The licences and notices of the packages in some folders, which a copy of them must carry. */
export function notices(folders: readonly string[]): string {
  const sections = folders.map((folder) => {
    const read = (name: string): string => readFileSync(join(folder, name), "utf8");
    const { name, version, license } = JSON.parse(read("package.json"));
    const texts = readdirSync(folder).filter((file) => NOTICE.test(file)).sort().map(read);
    if (texts.length === 0) throw new Error(`${folder}: no licence file, so it cannot be bundled.`);
    return [`${"=".repeat(80)}\n${name} ${version} (${license})`, ...texts].join("\n\n");
  });
  return ["SCuri includes these packages.", ...sections].join("\n\n");
}
