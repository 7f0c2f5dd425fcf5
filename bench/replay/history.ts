import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path/posix";
import { isSpec } from "../field/files.ts";
import { runProcess } from "../field/process.ts";
import { besidePath, type Change, TEMPLATE_URL, type Version } from "./change.ts";

const MOST_READ = 500;
const HAS_SUBJECT = /^@(Component|Directive|Injectable|Pipe)\b|^export (const \w+.* =>|function )/m;

/**
 * Changes to single sources, in a seeded order. One that only touches imports, comments or layout
 * is left out, and so is one in a folder that is gone.
 */
export async function changesInHistory(
  repository: string,
  folder: string,
  seed: string,
): Promise<Change[]> {
  const git = async (...args: string[]): Promise<string | undefined> => {
    const { code, stdout } = await runProcess("git", args, { cwd: repository });
    return code === 0 ? stdout : undefined;
  };
  const log = await git(
    "log",
    "--no-merges",
    "--diff-filter=M",
    "--name-only",
    "--format=%x00%h",
    "--",
    folder,
  );
  if (log === undefined) throw new Error(`${repository}: Git cannot read its history.`);
  const rank = (name: string): string => createHash("sha256").update(seed + name).digest("hex");
  const touched = log.split("\0").flatMap((entry) => {
    const [commit, ...paths] = entry.split("\n").filter((line) => line !== "");
    const sources = new Set(paths.map((path) => path.replace(/\.html$/, ".ts")));
    return [...sources].filter((path) =>
      path.endsWith(".ts") && !isSpec(path) && !/[.-](module|routes?)\.ts$/.test(path) &&
      existsSync(join(repository, dirname(path)))
    ).map((path) => ({ commit, path, rank: rank(commit + path) }));
  }).sort((a, b) => a.rank.localeCompare(b.rank));

  const versionAt = async (commit: string, path: string): Promise<Version | undefined> => {
    const code = await git("show", `${commit}:${path}`);
    const url = code && TEMPLATE_URL.exec(code)?.[2];
    if (code === undefined || !HAS_SUBJECT.test(code)) return undefined;
    return {
      code,
      view: url ? await git("show", `${commit}:${join(dirname(path), url)}`) : undefined,
    };
  };
  const changes: Change[] = [];
  for (const { commit, path } of touched) {
    if (changes.length >= MOST_READ) break;
    const after = await versionAt(commit, path);
    const before = after && await versionAt(`${commit}^`, path);
    if (!before || essenceOf(before) === essenceOf(after)) continue;
    changes.push({
      name: `${commit} ${path}`,
      path: besidePath(path, changes.length),
      before,
      after,
    });
  }
  return changes;
}

function essenceOf({ code, view = "" }: Version): string {
  return (code + view).replace(/^import [^;]*;|\/\*[^]*?\*\/|^\s*\/\/.*/gm, "").replace(
    /[\s,;'"()]/g,
    "",
  );
}
