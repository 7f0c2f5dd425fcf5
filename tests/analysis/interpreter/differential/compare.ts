import { join } from "node:path";
import fc from "fast-check";
import ts from "typescript";
import { disagreement, knownCount } from "./agreement.ts";
import { type Domain, PARAMETERS } from "./domain.ts";
import { followAll } from "./follow.ts";
import { type Libraries, loadLibraries, runForReal } from "./real.ts";

/** Programs that share one compiler program. */
const BATCH = 1000;
/** Disagreements that are shortened and shown. */
const SHOWN = 2;

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  types: [],
};

interface Verdict {
  readonly program: string;
  readonly fault?: string;
  readonly events: number;
  readonly known: number;
}

export interface Report {
  /** How many programs were valid, and ran. */
  readonly programs: number;
  /** The share of real events that the interpreter states for certain, with their whole value. */
  readonly known: number;
  readonly disagreements: number;
  /** Short programs on which it is wrong, each with what is wrong. */
  readonly examples: readonly string[];
}

/** Runs a domain's programs both ways. `folder` is the project whose packages they import. */
export async function compare(
  domain: Domain,
  { folder, count, seed }: { folder: string; count: number; seed: number },
): Promise<Report> {
  const judge = judgeOf(domain, folder, await loadLibraries(folder, domain));
  const verdicts: Verdict[] = [];
  for (let done = 0; done < count; done += BATCH) {
    const numRuns = Math.min(BATCH, count - done);
    const programs = fc.sample(domain.programs, { seed: seed + done, numRuns, unbiased: true });
    verdicts.push(...await judge(programs));
  }
  const wrong = verdicts.filter(({ fault }) => fault).sort(byLength);
  const examples = new Set<string>();
  for (const verdict of wrong.slice(0, SHOWN)) {
    const { program, fault } = await shorten(verdict, judge);
    examples.add(`${program}\n// ${fault}`);
  }
  const sum = (part: "events" | "known") => verdicts.reduce((all, each) => all + each[part], 0);
  return {
    programs: verdicts.length,
    known: sum("known") / sum("events"),
    disagreements: wrong.length,
    examples: [...examples],
  };
}

const byLength = (a: Verdict, b: Verdict) => a.program.length - b.program.length;

type Judge = (programs: readonly string[]) => Promise<Verdict[]>;

function judgeOf(
  { imports = {}, cameWith = {} }: Domain,
  folder: string,
  libraries: Libraries,
): Judge {
  const header = Object.entries(imports)
    .map(([from, names]) => `import { ${names.join(", ")} } from "${from}";\n`).join("");
  const declare = (program: string, index: number) =>
    `export function program${index}(${PARAMETERS}) {\n${program}\n}\n`;
  // Another version of a library may lack some.
  const missing = Object.keys(libraries).filter((name) => libraries[name] === undefined)
    .flatMap((name) => [name, ...cameWith[name] ?? []]);
  return async (given) => {
    const programs = given.filter((program) =>
      !missing.some((name) => program.includes(name)) && parses(declare(program, 0))
    );
    const { checker, source } = compiled(folder, header + programs.map(declare).join(""));
    const verdicts: Verdict[] = [];
    for (const [index, claim] of followAll(checker, source).entries()) {
      const program = programs[index];
      const real = await runForReal(program, libraries, claim.advance);
      if (!real) continue;
      const fault = disagreement(claim, real);
      verdicts.push({ program, fault, events: real.events.length, known: knownCount(claim) });
    }
    return verdicts;
  };
}

/** A program with a syntax error would spoil the others in its file. */
function parses(text: string): boolean {
  const file = ts.createSourceFile("program.ts", text, ts.ScriptTarget.ESNext);
  const { parseDiagnostics } = file as ts.SourceFile & { parseDiagnostics: unknown[] };
  return parseDiagnostics.length === 0 && file.statements.length === 1;
}

const declarations = new Map<string, ts.SourceFile | undefined>();
const resolutions = ts.createModuleResolutionCache("/", (name) => name, OPTIONS);

function compiled(folder: string, text: string) {
  const path = join(folder, "programs.ts").replaceAll("\\", "/");
  const host = ts.createCompilerHost(OPTIONS, true);
  const { getSourceFile } = host;
  host.getSourceFile = (name, version) => {
    if (name === path) return ts.createSourceFile(name, text, version, true);
    if (!declarations.has(name)) declarations.set(name, getSourceFile(name, version));
    return declarations.get(name);
  };
  host.resolveModuleNameLiterals = (names, from) =>
    names.map(({ text }) => ts.resolveModuleName(text, from, OPTIONS, host, resolutions));
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseNone;
  const program = ts.createProgram([path], OPTIONS, host);
  return { checker: program.getTypeChecker(), source: program.getSourceFile(path)! };
}

/** Drops runs of lines for as long as the interpreter stays wrong. */
async function shorten(verdict: Verdict, judge: Judge): Promise<Verdict> {
  const lines = verdict.program.split("\n");
  const shorter = lines.flatMap((_, start) =>
    [1, 2, 3, 4, 6, 9].map((count) => lines.toSpliced(start, count).join("\n"))
  );
  const channel = ({ fault }: Verdict) => fault?.split(":")[0];
  const verdicts = await judge([...new Set(shorter)]);
  const [best] = verdicts.filter((each) => channel(each) === channel(verdict)).sort(byLength);
  return best && byLength(best, verdict) < 0 ? shorten(best, judge) : verdict;
}
