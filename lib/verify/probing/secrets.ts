import process from "node:process";
import ts from "typescript";
import type { Tree } from "../../tree/tree.ts";
import { walk } from "../../workspace/walk.ts";

const ENVIRONMENT_FILE = /\/environment(\.\w+)?\.ts$/;
/** A shorter text turns up inside innocent words, so it counts only on its own. */
const SHORTEST = 6;

/** The texts that must not reach a spec: values of an environment, and names of the machine. */
export class Secrets {
  readonly #within = new Set<string>();
  readonly #whole = new Set<string>();

  /** Those of the workspace at `root`, and of this user. */
  constructor(tree: Tree, root: string) {
    const files = [...walk(tree, root, { enter: () => true, unreadable: () => {} })];
    this.addSettings(
      files.filter((path) => ENVIRONMENT_FILE.test(path))
        .flatMap((path) => stringsIn(tree.readText(path) ?? "")),
    );
    const { HOME, USERPROFILE, USER, USERNAME, HOSTNAME } = process.env;
    this.addMachine([root, HOME, USERPROFILE, USER, USERNAME, HOSTNAME].flatMap((t) => t || []));
  }

  /** A short setting, such as `dev` or `3000`, is as likely to be a constant of the code. */
  addSettings(values: readonly string[]): void {
    for (const value of values) if (value.length >= SHORTEST) this.#within.add(value);
  }

  addMachine(texts: readonly string[]): void {
    for (const text of texts) {
      (text.length >= SHORTEST || /^\/./.test(text) ? this.#within : this.#whole).add(text);
    }
  }

  /** The stretches of a text between its secrets: just the text, if it has none. */
  split(text: string): string[] {
    if (this.#whole.has(text)) return ["", ""];
    return [...this.#within].sort((a, b) => b.length - a.length)
      .reduce((parts, secret) => parts.flatMap((part) => part.split(secret)), [text]);
  }
}

function stringsIn(text: string): string[] {
  const found: string[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isStringLiteralLike(node) || ts.isTemplateLiteralToken(node)) found.push(node.text);
    else if (!ts.isImportDeclaration(node)) node.forEachChild(visit);
  };
  visit(ts.createSourceFile("environment.ts", text, ts.ScriptTarget.Latest));
  return found;
}
