import { frameworkPluginsFileUrl, Instrumenter } from "@stryker-mutator/instrumenter";
import { createHash } from "node:crypto";
import ts from "typescript";
import { hasModifier } from "./syntax.ts";

/** One of StrykerJS's mutants, behind a switch in its source; or a break in a view. */
export interface Mutant {
  readonly id: string;
  readonly file: string;
  readonly line: number;
  readonly mutator: string;
  readonly original: string;
  readonly replacement: string;
  /** The component, with its view as it is and as it is broken. */
  readonly view?: { readonly name: string; readonly text: string; readonly broken: string };
}

export interface Mutated {
  readonly mutants: readonly Mutant[];
  /** The sources with the mutants in them, by path. */
  readonly texts: ReadonlyMap<string, string>;
}

type Instrumented = Awaited<ReturnType<Instrumenter["instrument"]>>;
type Found = Instrumented["mutants"][number];
type Files = Parameters<Instrumenter["instrument"]>[0];
type Ignorer = Parameters<Instrumenter["instrument"]>[1]["ignorers"][number];

/** A sample that depends only on the seed and the sources, so that any two suites can be compared. */
export async function mutate(
  sources: readonly ts.SourceFile[],
  size: number,
  seed: string,
): Promise<Mutated> {
  const byName = new Map(sources.map((source) => [source.fileName, source]));
  const whole = await instrument(
    sources.map(({ fileName: name, text: content }) => ({ name, content, mutate: true })),
  );
  const usable = whole.mutants
    .filter((found) => found.status !== "Ignored")
    .filter((found) => canBeSwitched(byName.get(found.fileName)!, found));
  const sample = seededSample(usable, size, (found) => seed + identity(found));

  // Switches change the types around them, so only the sampled places get one.
  const { files, mutants } = await instrument(
    [...Map.groupBy(sample, ({ fileName }) => fileName)].map(([name, own]) => (
      { name, content: byName.get(name)!.text, mutate: own.map(({ location }) => location) }
    )),
  );
  const wanted = new Set(sample.map(identity));
  return {
    texts: new Map(files.map(({ name, content }) => [name, `// @ts-nocheck\n${content}`])),
    mutants: mutants.filter((found) => wanted.delete(identity(found))).map((found) => {
      const source = byName.get(found.fileName)!;
      return {
        id: found.id,
        file: found.fileName,
        line: found.location.start.line + 1,
        mutator: found.mutatorName,
        original: source.text.slice(...rangeOf(source, found)),
        replacement: found.replacement,
      };
    }),
  };
}

/** The items whose keys have the lowest hashes. */
export function seededSample<T>(
  items: readonly T[],
  size: number,
  keyOf: (item: T) => string,
): T[] {
  return items.map((item) => ({ item, rank: createHash("sha1").update(keyOf(item)).digest("hex") }))
    .sort((a, b) => a.rank < b.rank ? -1 : 1).slice(0, size).map(({ item }) => item);
}

async function instrument(files: Files): Promise<Instrumented> {
  const { strykerPlugins: [{ injectableClass: Angular }] } = await import(frameworkPluginsFileUrl);
  const silent = new Proxy({}, { get: () => (): boolean => false });
  return new Instrumenter(silent as ConstructorParameters<typeof Instrumenter>[0])
    .instrument(files, { plugins: null, excludedMutations: [], ignorers: [new Angular(), NAMES] });
}

/** The key of a member and the name of a query must stay literals. */
const NAMES: Ignorer = {
  shouldIgnore(path): string | undefined {
    const { key, type, parentPath } = path as { key: unknown; type: string; parentPath: unknown };
    const isName = type === "StringLiteral" &&
      (key === "key" || /^(view|content)Child\w*(\.required)?[<(]/.test(`${parentPath}`));
    return isName ? "it is a name" : undefined;
  },
};

function identity({ fileName, location: { start, end }, replacement }: Found): string {
  return [fileName, start.line + 1, start.column, end.line, end.column, replacement].join(":");
}

function rangeOf(source: ts.SourceFile, { location: { start, end } }: Found): [number, number] {
  const lines = source.getLineStarts();
  return [lines[start.line] + start.column, lines[end.line] + end.column];
}

/** What runs as its module loads has run before any test can switch a mutant on. */
function canBeSwitched(source: ts.SourceFile, found: Found): boolean {
  const [from, to] = rangeOf(source, found);
  const around = (parent: ts.Node): ts.Node | undefined =>
    ts.forEachChild(parent, (node) => {
      const surrounds = node.getStart() <= from && to <= node.end && node.getWidth() > to - from;
      return surrounds ? node : undefined;
    });
  for (let node = around(source); node; node = around(node)) {
    if (ts.isFunctionLike(node)) return true;
    if (ts.isPropertyDeclaration(node) && !hasModifier(node, ts.ModifierFlags.Static)) return true;
  }
  return false;
}
