import ts from "typescript";
import type { Reference } from "../../../analysis/reference.ts";
import { partsOf } from "../../../plan/code_parts.ts";
import type { SpecPlan, Test } from "../../../plan/spec_plan.ts";
import type { Doc } from "../../print/doc.ts";
import type { ExistingImport } from "../../print/imports.ts";
import { helperExport, type Printer, printerFor, type SpecTarget } from "../../print/printer.ts";
import type { Scope } from "../../print/spec_scope.ts";
import type { Leftover } from "../read/leftovers.ts";
import type { SpecFile } from "../read/spec_file.ts";
import { callsTo, isValueUse, stringOf } from "../read/syntax.ts";
import { declarationOf, declarationsIn, scopeOf } from "../read/variables.ts";
import { type Edit, Edits } from "./edits.ts";
import { joinImports } from "./join_imports.ts";

/** Names that printed code may import although no plan refers to them. */
const PRINTED = /^(autoSpy|stub|inTurn|collect\w*|settle|implement|stubClass|signal|[A-Z].*)$/;

/** One step's changes to one version of a spec, with the imports that they need. */
export class Revision {
  readonly edits: Edits;
  /** What was lacking, in words for `--check`. */
  readonly reasons: string[] = [];
  /** The planned tests that it adds. */
  readonly tests: Test[] = [];
  /** What to tell the user of it, by offset. */
  readonly notes: Leftover[] = [];
  #printer?: Printer;
  readonly #claimed = new Set<string>();

  constructor(readonly spec: SpecFile, readonly plan: SpecPlan, readonly target: SpecTarget) {
    this.edits = new Edits(spec.file, target.style);
  }

  get printer(): Printer {
    return this.#printer ??= this.#newPrinter();
  }

  /** A scope for code that names neither the subject nor, unless given here, a double. */
  scope(variable?: string, isSpy = false): Scope {
    const missing = (): never => {
      throw new Error("The set-up names something that only a test has.");
    };
    return this.printer.scope({
      subject: missing,
      double: () => variable ?? missing(),
      isSpy: () => isSpy,
    });
  }

  /** A name for a variable in `block`, which hides nothing that is used there. */
  freeName(wanted: string, block: ts.Node): string {
    const names = this.printer.names.block();
    const inBlock = this.spec.nodes.filter(({ pos, end }) => pos >= block.pos && end <= block.end);
    names.reserve(inBlock.filter(isValueUse).map(({ text }) => text));
    names.reserve(this.namesAt(block));
    const own = declarationsIn(this.spec.file).filter((each) => inBlock.includes(each));
    names.reserve(own.map(({ name }) => name.text));
    names.reserve([...this.#claimed].flatMap((key) => key.split(`${block.pos}:`).slice(1)));
    const name = names.claim(wanted, "Double");
    this.#claimed.add(`${block.pos}:${name}`);
    return name;
  }

  /** The spec's own names that can be seen from a node. */
  namesAt(node: ts.Node): string[] {
    return declarationsIn(this.spec.file)
      .filter((each) => ts.findAncestor(node, (outer) => outer === scopeOf(each)))
      .map(({ name }) => name.text);
  }

  /** The edits with their imports, and whether one of those is of the helper. */
  finish(): { edits: Edit[]; usesHelper: boolean } {
    const written = this.edits.all().map(({ text }) => text).join("\n");
    if (!this.#printer || written === "") return { edits: this.edits.all(), usesHelper: false };
    // Code is also printed to be compared, or for a place that turns out not to suit it.
    const words = identifiersIn(written);
    const { imports } = this.#printer;
    const mocks = this.#missingMocks(written, words);
    for (const word of identifiersIn(this.#printer.text(mocks))) words.add(word);
    const first = this.spec.file.statements.find((each) => !ts.isImportDeclaration(each));
    if (first && mocks.length > 0) this.edits.ahead(() => this.edits.before(first, [...mocks, ""]));
    const needed = imports.needed().filter(({ local }) => words.has(local));
    this.edits.ahead(() => joinImports(this.spec, this.edits, needed));
    const helper = imports.specifier(helperExport(this.target, "").module);
    return { edits: this.edits.all(), usesHelper: needed.some((n) => n.specifier === helper) };
  }

  /** The mocks of the modules that the new code names, and that the spec does not mock yet. */
  #missingMocks(written: string, words: ReadonlySet<string>): Doc[] {
    const present = callsTo(this.spec.nodes, /^mock$/).map((mock) => stringOf(mock.arguments[0]));
    const missing = [...this.printer.imports.mocked]
      .filter(([specifier, local]) =>
        !present.includes(specifier) &&
        (words.has(local ?? "") || written.includes(this.printer.string(specifier)))
      );
    return this.printer.moduleMocks(missing.map(([specifier]) => specifier));
  }

  #newPrinter(): Printer {
    const { spec, plan, target } = this;
    const helpers = spec.imports.map(({ exported }) => helperExport(target, exported));
    const references = partsOf(plan)
      .filter((part): part is Reference & typeof part => "exported" in part && "module" in part);
    const existing = spec.imports.flatMap((entry): ExistingImport[] => {
      const { declaration: { name }, specifier, exported, typeOnly } = entry;
      const same = [...references, ...helpers].filter((each) => spec.names(name, each));
      // Vitest exports `vi` under a second name.
      const alias = specifier === "vitest" && exported === "vitest" ? ["vi"] : [];
      const own = [exported, ...alias].map((exported) => ({ exported, module: { specifier } }));
      return [...own, ...same].map((each) => ({
        reference: { ...each, name: name.text },
        typeOnly,
      }));
    });
    const imported = new Set(references.map(({ name }) => name));
    const declared = declarationsIn(spec.file).filter((each) =>
      scopeOf(each) === spec.file || PRINTED.test(each.name.text) || imported.has(each.name.text)
    );
    const globals = spec.nodes.filter(isValueUse).filter((use) => !declarationOf(use));
    const own = [...declared.map(({ name }) => name), ...globals].map(({ text }) => text);
    const taken = [...own, "localStorage", "sessionStorage", "build", "builder"];
    const printer = printerFor(plan, target, taken, existing);
    if (declared.some(({ name }) => name.text === "autoSpy")) {
      printer.imports.name({ ...helperExport(target, "autoSpy"), name: "scuriAutoSpy" });
    }
    return printer;
  }
}

function identifiersIn(code: string): Set<string> {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, undefined, code);
  const words = new Set<string>();
  const {
    CloseBraceToken,
    DotToken,
    EndOfFileToken,
    OpenBraceToken,
    TemplateHead,
    TemplateMiddle,
  } = ts.SyntaxKind;
  const opened: ts.SyntaxKind[] = [];
  let previous = ts.SyntaxKind.Unknown;
  for (let kind = scanner.scan(); kind !== EndOfFileToken; kind = scanner.scan()) {
    // The scanner cannot tell by itself which brace goes back into a template.
    if (kind === CloseBraceToken && (opened.pop() ?? OpenBraceToken) !== OpenBraceToken) {
      kind = scanner.reScanTemplateToken(false);
    }
    if (kind === OpenBraceToken || kind === TemplateHead || kind === TemplateMiddle) {
      opened.push(kind);
    }
    if (previous !== DotToken) words.add(scanner.getTokenText());
    previous = kind;
  }
  return words;
}
