import * as fs from "node:fs";
import { ScuriError } from "../../errors.ts";
import {
  ancestors,
  basename,
  dirname,
  isInside,
  join,
  normalize,
  relative,
} from "../../tree/path.ts";
import { mirrorPackages } from "./mirror_packages.ts";

const SPEC = /\.(spec|test)\.[cm]?[jt]sx?$/;
const SOURCE = /\.[cm]?tsx?$/;
const CODE = /\.([cm]?[jt]sx?|json|html|s?css|less)$/;
const LEFT_OUT = /^\.(git|hg|svn|angular|nx|cache|venv|scuri-lock)$/;
const ENV_FILE = /^\.env($|[.-])|\.env$|^\.envrc$/;
const EXAMPLE = /example|sample|template|dist/;
/** A larger file that is not code is linked. */
const LARGEST_COPY = 1024 * 1024;

export function isSpec(path: string): boolean {
  return SPEC.test(path);
}

/** Its name is not enough: `environment.test.ts` is a common name for settings. */
export function holdsTests(path: string): boolean {
  if (!isSpec(path) || /\.spec\.\w+$/.test(path)) return isSpec(path);
  return /\b(describe|it|test)\s*[.(]/.test(readable(() => fs.readFileSync(path, "utf8")) ?? "it(");
}

/**
 * A copy of a workspace, with links to its packages. Specs lie in it only while they run, because
 * Angular's builders compile even those that they do not run. Its methods take the user's paths.
 */
export class Mirror {
  /** The files that were put in, over the user's own. */
  readonly written: Map<string, string> = new Map();
  /** The user's TypeScript files, without the specs. */
  readonly sources: string[] = [];
  /** The user's specs. */
  readonly specs: string[] = [];
  /** The real folders that links lead to, and that nothing may write in. */
  readonly fenced: Set<string> = new Set();
  readonly #realRoot: string;
  readonly #home: string;
  #folder: string;

  constructor(readonly root: string, private readonly scratch: string) {
    this.#realRoot = normalize(fs.realpathSync(root));
    this.#folder = this.#home = join(scratch, "plain", basename(root) || "project");
    this.fenced.add(this.#realRoot);
    this.#copy(root);
    const above = [...ancestors(root)].map((folder) => join(folder, "node_modules"))
      .find((path) => fs.existsSync(path));
    if (above !== undefined) this.#packages(above, join(scratch, "node_modules"));
  }

  /** Where a path of the user's project lies in the mirror. */
  place(path: string): string {
    if (isInside(this.root, path)) return join(this.#folder, relative(this.root, path));
    throw new ScuriError(`It lies outside ${this.root}, so it cannot be verified.`, { path });
  }

  /** The user's path for one in the mirror. */
  original(path: string): string {
    const placed = normalize(path);
    return isInside(this.#folder, placed)
      ? join(this.root, relative(this.#folder, placed))
      : placed;
  }

  /** A message whose paths are relative to the project, and say nothing of the mirror. */
  tidy(message: string): string {
    const roots = [this.#folder, this.#home, this.#realRoot, this.root]
      .flatMap((folder) => [folder, folder.replaceAll("/", "\\")]);
    const local = message.replace(/(?:\.\.\/)+(?:[^\s"'`(]*?\/)?(?=node_modules\/)/g, "");
    return roots.reduce(
      (text, folder) =>
        text.replaceAll(`file://${folder}/`, "").replaceAll(`${folder}/`, "")
          .replaceAll(`${folder}\\`, "").replaceAll(folder, "."),
      local,
    ).replaceAll(this.scratch, "<scratch>");
  }

  read(path: string): string | undefined {
    const written = this.written.get(path);
    if (written !== undefined || !fs.statSync(path, { throwIfNoEntry: false })?.isFile()) {
      return written;
    }
    return fs.readFileSync(path, "utf8");
  }

  write(path: string, text: string): void {
    this.place(path);
    if (!isSpec(path)) this.#put(path, text);
    this.written.set(path, text);
  }

  /** Runs an action while the mirror also holds these files. */
  async holding<T>(files: ReadonlyMap<string, string>, action: () => Promise<T>): Promise<T> {
    try {
      files.forEach((text, path) => this.#put(path, text));
      return await action();
    } finally {
      for (const path of files.keys()) {
        const before = isSpec(path) ? undefined : this.read(path);
        if (before === undefined) fs.rmSync(this.place(path), { force: true });
        else this.#put(path, before);
      }
    }
  }

  /** Moves to a folder of another name and depth for a seed, and back for none. */
  moveFor(seed: number | undefined): void {
    const folder = seed === undefined
      ? this.#home
      : join(this.scratch, "varied", "deeper", `elsewhere-${seed}`);
    if (folder === this.#folder) return;
    fs.mkdirSync(dirname(folder), { recursive: true });
    if (folder === this.#home) fs.unlinkSync(folder);
    fs.renameSync(this.#folder, folder);
    if (this.#folder !== this.#home && folder !== this.#home) fs.unlinkSync(this.#home);
    // Links within the mirror lead through its first place.
    if (folder !== this.#home) fs.symlinkSync(folder, this.#home, "junction");
    this.#folder = folder;
  }

  #put(path: string, text: string): void {
    const placed = this.place(path);
    const existing = [...ancestors(placed)].find((folder) => fs.existsSync(folder)) ?? placed;
    if (!isInside(this.scratch, normalize(fs.realpathSync(existing)))) {
      throw new ScuriError("A link leads it out of the project, so it cannot be verified.", {
        path,
      });
    }
    fs.mkdirSync(dirname(placed), { recursive: true });
    // It may be a link to the user's file.
    fs.rmSync(placed, { force: true });
    fs.writeFileSync(placed, text);
  }

  #copy(folder: string): void {
    fs.mkdirSync(this.place(folder), { recursive: true });
    for (const entry of readable(() => fs.readdirSync(folder, { withFileTypes: true })) ?? []) {
      const { name } = entry;
      const path = join(folder, name);
      const isSecret = ENV_FILE.test(name) && !EXAMPLE.test(name) && !CODE.test(name);
      if (LEFT_OUT.test(name) || isSecret || path === this.scratch) continue;
      if (name === "node_modules") this.#packages(path, this.place(path));
      else if (entry.isDirectory()) this.#copy(path);
      else if (holdsTests(path)) this.specs.push(path);
      else if (entry.isSymbolicLink()) this.#link(path, this.place(path));
      else if (entry.isFile()) readable(() => this.#copyFile(path));
    }
  }

  #copyFile(path: string): void {
    if (SOURCE.test(path)) this.sources.push(path);
    if (!CODE.test(path) && fs.statSync(path).size > LARGEST_COPY) {
      this.#link(path, this.place(path));
    } else fs.copyFileSync(path, this.place(path), fs.constants.COPYFILE_FICLONE);
  }

  #packages(from: string, to: string): void {
    if (!fs.existsSync(from)) return;
    this.fenced.add(normalize(fs.realpathSync(from)));
    mirrorPackages(from, to, (path, link) => this.#link(path, link));
  }

  /** A link to one of the workspace's own files, such as a sibling package, stays in the mirror. */
  #link(path: string, link: string): void {
    if (!fs.existsSync(path)) return;
    const real = normalize(fs.realpathSync(path));
    const local = relative(this.#realRoot, real);
    const isOwn = isInside(this.#realRoot, real) && !local.split("/").includes("node_modules") &&
      join(this.#home, local) !== link;
    if (!isInside(this.#realRoot, real)) this.fenced.add(real);
    const target = isOwn ? join(this.#home, local) : real;
    if (fs.statSync(real).isDirectory()) return fs.symlinkSync(target, link, "junction");
    // Windows lets few users link to a file.
    if (readable(() => (fs.symlinkSync(target, link), true)) !== true) fs.copyFileSync(real, link);
  }
}

/** What this user may not read, such as a database's volume, is no part of a test either. */
function readable<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (/^(EACCES|EPERM|ENOENT)$/.test((error as { code?: string }).code ?? "")) return undefined;
    throw error;
  }
}
