import { basename } from "node:path/posix";

/** One version of a source, with its view if that has a file of its own. */
export interface Version {
  readonly code: string;
  readonly view?: string;
}

export interface Change {
  /** Where it is from, for the list of misses. */
  readonly name: string;
  /** Where it is tried: beside the real file, so that its imports lead where they did. */
  readonly path: string;
  readonly before: Version;
  readonly after: Version;
}

export const TEMPLATE_URL = /(templateUrl\s*:\s*['"])(.+?)(?=['"])/;

export function besidePath(source: string, index: number): string {
  return source.replace(/\.ts$/, `-r${index}.ts`);
}

/** The files of a version. Its styles are left out, as they may be long gone. */
export function filesOf(path: string, { code, view }: Version): [string, string][] {
  const viewPath = path.replace(/\.ts$/, ".html");
  const text = code.replace(/^\s*styleUrls?\s*:\s*(\[[^\]]*\]|'.*?'|".*?"),?/gm, "")
    .replace(TEMPLATE_URL, `$1./${basename(viewPath)}`);
  return view === undefined ? [[path, text]] : [[path, text], [viewPath, view]];
}
