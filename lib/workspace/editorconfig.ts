import { dirname, join, relative } from "../tree/path.ts";
import { foldersUp } from "./folders_up.ts";
import { globMatcher } from "./glob.ts";
import { memoize } from "./memoize.ts";
import type { ProjectFiles } from "./project_files.ts";

export type EditorSettings = Readonly<Record<string, string | undefined>>;

interface Section {
  readonly matches: (path: string) => boolean;
  readonly settings: Record<string, string>;
}

/**
 * Gives the EditorConfig settings of a path. The `editorconfig` package is not used, because it
 * compiles a WebAssembly parser as it loads, which every single-file run would pay for.
 */
export function editorconfigReader(files: ProjectFiles): (path: string) => EditorSettings {
  const read = memoize((folder: string) =>
    parse(files.tree.readText(join(folder, ".editorconfig")) ?? "")
  );
  return (path) => {
    let settings: EditorSettings = {};
    for (const folder of foldersUp(dirname(path)).filter((f) => files.has(f, ".editorconfig"))) {
      const { root, sections } = read(folder);
      const matching = sections.filter((section) => section.matches(relative(folder, path)));
      settings = Object.assign({}, ...matching.map((section) => section.settings), settings);
      if (root) break;
    }
    return settings;
  };
}

function parse(text: string): { root: boolean; sections: Section[] } {
  const preamble: Record<string, string> = {};
  const sections: Section[] = [];
  for (const line of text.split(/\r\n|\r|\n/)) {
    const glob = /^\s*\[(.+)\]\s*$/.exec(line)?.[1];
    const pair = /^\s*(\w+)\s*[=:]\s*([^\s#;]*)/.exec(line.toLowerCase());
    if (glob !== undefined) sections.push({ matches: sectionMatcher(glob), settings: {} });
    else if (pair !== null) (sections.at(-1)?.settings ?? preamble)[pair[1]] = pair[2];
  }
  return { root: preamble.root === "true", sections };
}

function sectionMatcher(glob: string): (path: string) => boolean {
  const anchored = glob.includes("/") ? glob.replace(/^\//, "") : `**/${glob}`;
  // Here `**` crosses folders even within a name, as in `src/**.ts`.
  return globMatcher([anchored.replace(/\*\*(?=[^/])/g, "**/*")]);
}
