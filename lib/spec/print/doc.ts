import { builders, printer, utils } from "prettier/doc";
import type { CodeStyle } from "../../workspace/project.ts";

/** Text whose line breaks are not chosen yet. */
export type Doc = builders.Doc;

const { breakParent, conditionalGroup, group, hardline, ifBreak, indent, join, line, softline } =
  builders;

/** Docs that may open on the line of the call whose last argument they are. */
const shapes = new WeakMap<object, "object" | "array" | "function">();

function shaped(shape: "object" | "array" | "function", doc: Doc & object): Doc {
  shapes.set(doc, shape);
  return doc;
}

function shapeOf(doc: Doc | undefined): string | undefined {
  return typeof doc === "object" ? shapes.get(doc) : undefined;
}

function list(open: string, items: readonly Doc[], close: string, broken = false): Doc & object {
  const edge = open === "{" ? line : softline;
  const inside = indent([edge, join([",", line], [...items]), ifBreak(",")]);
  return group([open, inside, edge, close], { shouldBreak: broken });
}

export function object(entries: readonly Doc[], broken = false): Doc {
  return entries.length === 0 ? "{}" : shaped("object", list("{", entries, "}", broken));
}

export function array(items: readonly Doc[], broken = false): Doc {
  const isTable = broken || (items.length > 1 && items.every((item) => shapeOf(item) === "object"));
  return items.length === 0 ? "[]" : shaped("array", list("[", items, "]", isTable));
}

export function call(callee: Doc, ...args: readonly Doc[]): Doc {
  if (args.length === 0) return [callee, "()"];
  const last = args[args.length - 1];
  const before = args.slice(0, -1);
  if (!shapeOf(last) || shapeOf(last) === shapeOf(before.at(-1)) || before.some(utils.willBreak)) {
    return [callee, list("(", args, ")")];
  }
  const hugging = (end: Doc): Doc => ["(", join(", ", [...before, end]), ")"];
  return [
    callee,
    utils.willBreak(last) ? breakParent : "",
    conditionalGroup([
      hugging(last),
      hugging(group(last, { shouldBreak: true })),
      list("(", args, ")", true),
    ]),
  ];
}

/** `head.a().b()`, with one link on each line when a chain of several does not fit. */
export function chain(head: Doc, links: readonly Doc[]): Doc {
  if (links.length < 2) return [head, ...links];
  return group([head, indent(links.map((link) => [softline, link]))]);
}

export function arrow(parameters: readonly Doc[], body: Doc): Doc {
  const head = ["(", join(", ", [...parameters]), ") =>"];
  const value = firstCharacter(body) === "{" ? ["(", body, ")"] : body;
  return shapeOf(body)
    ? shaped("function", [head, " ", value])
    : group([head, indent([line, value])]);
}

/** `head { … }`, with one statement on each line. */
export function block(head: Doc, statements: readonly Doc[]): Doc {
  const body = statements.length === 0 ? "" : [indent([hardline, lines(statements)]), hardline];
  return shaped("function", group([head, " {", body, "}"]));
}

export function lines(docs: readonly Doc[]): Doc {
  return join(hardline, [...docs]);
}

/** Ends a statement. Without semicolons, it guards one that would continue the line before. */
export function terminated(doc: Doc, style: CodeStyle): Doc {
  const first = firstCharacter(doc);
  const safe = first === "{" ? ["(", doc, ")"] : doc;
  if (style.semicolons) return [safe, ";"];
  return /[([{`+\-/]/.test(first) ? [";", safe] : safe;
}

function firstCharacter(doc: Doc): string {
  if (typeof doc === "string") return doc.charAt(0);
  if (!Array.isArray(doc)) return "contents" in doc ? firstCharacter(doc.contents) : "";
  for (const part of doc) {
    const first = firstCharacter(part);
    if (first) return first;
  }
  return "";
}

/**
 * Lays out a doc that starts `depth` levels in. The first line comes without its indentation, and
 * lines end in `\n` whatever the style.
 */
export function toText(doc: Doc, style: CodeStyle, depth = 0): string {
  const useTabs = style.indent.includes("\t");
  const margin = style.indent.repeat(depth);
  let placed: Doc = [hardline, doc];
  for (let level = 0; level < depth; level++) placed = indent(placed);
  const { formatted } = printer.printDocToString(placed, {
    printWidth: style.lineWidth,
    tabWidth: useTabs ? 4 : style.indent.length,
    useTabs,
  });
  return formatted.slice(1 + margin.length);
}
