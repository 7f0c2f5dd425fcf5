/**
 * A run asks about a few dozen of the ten thousand declarations in `lib.dom.d.ts`, Angular and
 * RxJS, and parsing the rest would be most of its time. So the compiler gets a declaration file
 * with a stub for each declaration, and the real one is parsed when its symbol is first looked into.
 *
 * This relies on the compiler's internals: its binder, and the fields below.
 * The tests compare every symbol of real declaration files with those of an ordinary parse.
 */
import ts from "typescript";
import { outlineDeclarations, type Piece } from "./declaration_outline.ts";

export const DECLARATION: RegExp = /\.d\.[cm]?ts$/;

interface BoundSymbol extends ts.Symbol {
  parent?: BoundSymbol;
}

interface BoundNode extends ts.Declaration {
  symbol?: BoundSymbol;
  localSymbol?: BoundSymbol;
}

interface Range {
  pos: number;
  end: number;
}

interface Stub {
  readonly statement: ts.Node;
  readonly piece: Piece;
}

const { bindSourceFile } = ts as typeof ts & {
  bindSourceFile(file: ts.SourceFile, options: ts.CompilerOptions): void;
};

/** What the binder derives from a symbol's declarations, apart from its name and flags. */
const CONTENTS = ["declarations", "valueDeclaration", "members", "exports"] as const;

const loaders = new WeakMap<ts.Symbol, () => void>();

const ON_DEMAND: PropertyDescriptorMap = Object.fromEntries(CONTENTS.map((key) => [key, {
  configurable: true,
  get(this: ts.Symbol): unknown {
    loaders.get(this)!();
    return this[key];
  },
  set(this: ts.Symbol, value: unknown): void {
    loaders.get(this)!();
    Reflect.set(this, key, value);
  },
}]));

/** A bound declaration file that a checker cannot tell from a fully parsed one, if one can be made. */
export function lazyDeclarationFile(
  path: string,
  text: string,
  parsing: ts.CreateSourceFileOptions,
  options: ts.CompilerOptions,
): ts.SourceFile | undefined {
  const pieces = outlineDeclarations(text, !DECLARATION.test(path));
  if (pieces === undefined || pieces.length === 1) return undefined;
  // The line break ends a statement that has no semicolon.
  const texts = pieces.map(({ start, end, stub }) => stub ? `\n${stub}` : text.slice(start, end));
  const file = ts.createSourceFile(path, texts.join(""), parsing);
  const stubs = moveIntoPlace(file, pieces, texts);
  file.text = text;
  bindSourceFile(file, options);

  const bySymbol = new Map<BoundSymbol, Stub[]>();
  for (const stub of stubs) {
    const { symbol } = declarationOf(stub.statement);
    if (symbol === undefined) return undefined;
    bySymbol.set(symbol, [...bySymbol.get(symbol) ?? [], stub]);
  }
  for (const [symbol, own] of bySymbol) {
    // Each block that exports a name has a local symbol for it too.
    const nodes = own.map(({ statement }) => declarationOf(statement));
    const load = (): void => fillIn(file, own, parsing, options);
    for (const each of new Set([symbol, ...nodes.map((node) => node.localSymbol ?? symbol)])) {
      // Something else, such as an import, has merged with the name.
      if (each.declarations?.some((node) => !nodes.includes(node))) return undefined;
      loaders.set(each, load);
      Object.defineProperties(each, ON_DEMAND);
    }
  }
  return file;
}

/** Parses and binds the real declarations of one symbol, and puts them where its stubs are. */
function fillIn(
  file: ts.SourceFile,
  stubs: readonly Stub[],
  parsing: ts.CreateSourceFileOptions,
  options: ts.CompilerOptions,
): void {
  const pieces = stubs.map(({ piece: { start, end } }) => ({ start, end }));
  const texts = pieces.map(({ start, end }) => file.text.slice(start, end));
  const part = ts.createSourceFile(file.fileName, texts.join(""), parsing);
  bindSourceFile(part, options);
  const real = declarationOf(part.statements[0]).symbol!;
  const { symbol } = declarationOf(stubs[0].statement);
  const locals = new Map<ts.Symbol, ts.Declaration[]>();

  let [index, offset] = [0, 0];
  for (const statement of part.statements) {
    while (statement.pos >= offset + texts[index].length) offset += texts[index++].length;
    const shift = pieces[index].start - offset;
    eachPart(statement, (range) => {
      range.pos += shift;
      range.end += shift;
      const member = (range as BoundNode).symbol;
      if (member?.parent === real) member.parent = symbol;
    });
    Object.assign(statement, { parent: stubs[index].statement.parent });
    const { localSymbol } = declarationOf(stubs[index].statement);
    const node = Object.assign(declarationOf(statement), { symbol, localSymbol });
    if (localSymbol) locals.set(localSymbol, [...locals.get(localSymbol) ?? [], node]);
  }
  // A class's `prototype` has no node.
  real.exports?.forEach((member: BoundSymbol) => member.parent = symbol);
  settle(symbol!, real);
  for (const [local, declarations] of locals) settle(local, { declarations });
}

function settle(symbol: ts.Symbol, contents: Partial<ts.Symbol>): void {
  loaders.delete(symbol);
  for (const key of CONTENTS) {
    Object.defineProperty(symbol, key, { value: contents[key], writable: true });
  }
}

/** Gives the nodes that were parsed from `texts` their offsets in the file, and finds the stubs. */
function moveIntoPlace(
  file: ts.SourceFile,
  pieces: readonly Piece[],
  texts: readonly string[],
): Stub[] {
  const starts = [0];
  for (const { length } of texts) starts.push(starts[starts.length - 1] + length);
  // The walk goes in the order of the text, so the next piece is never far from the last.
  let index = 0;
  const inFile = (offset: number): number => {
    while (offset < starts[index]) index--;
    while (index < pieces.length - 1 && offset >= starts[index + 1]) index++;
    return pieces[index].start + offset - starts[index];
  };
  const stubs: Stub[] = [];
  const move = (node: ts.Node): void => {
    (node as Range).pos = inFile(node.pos);
    const piece = pieces[index];
    if (piece.stub !== undefined) stubs.push({ statement: node, piece });
    else ts.forEachChild(node, move, moveAll);
    (node as Range).end = inFile(node.end);
  };
  const moveAll = (nodes: ts.NodeArray<ts.Node>): void => {
    (nodes as Range).pos = inFile(nodes.pos);
    nodes.forEach(move);
    (nodes as Range).end = inFile(nodes.end);
  };
  move(file);
  return stubs;
}

/** Visits a node, and every node and list of nodes within it. */
function eachPart(root: ts.Node, visit: (range: Range) => void): void {
  const onNode = (node: ts.Node): void => {
    visit(node);
    ts.forEachChild(node, onNode, onList);
  };
  const onList = (nodes: ts.NodeArray<ts.Node>): void => {
    visit(nodes);
    nodes.forEach(onNode);
  };
  onNode(root);
}

function declarationOf(statement: ts.Node): BoundNode {
  return ts.isVariableStatement(statement)
    ? statement.declarationList.declarations[0]
    : statement as ts.DeclarationStatement;
}
