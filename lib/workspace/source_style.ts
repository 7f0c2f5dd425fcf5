import type { CodeStyle } from "./project.ts";

/** The habits of a source file, with the Angular CLI's where it shows none. */
export function styleOfSource(text: string): CodeStyle {
  const code = text.replace(/^[ \t]*(\/\/.*|\/\*[^]*?(?:\*\/|$(?![^])))/gm, "");
  const count = (pattern: RegExp, within = code): number => within.match(pattern)?.length ?? 0;
  const specifiers = code.match(/\bfrom ['"].*/g)?.join("\n");
  const quoted = (specifiers ?? code).match(/'[^'\n]*'|"[^"\n]*"/g) ?? [];
  const doubled = quoted.filter((literal) => literal.startsWith('"')).length;
  const statements = specifiers ??
    code.match(/^[ \t]*(?:return|throw|(?:export )?(?:const|let)) .*[^{([,>\s]/gm)?.join("\n");
  return {
    quote: doubled * 2 > quoted.length ? '"' : "'",
    indent: indentOf(code),
    semicolons: statements === undefined || statements.includes(";") || count(/;\s*$/gm) > 0,
    lineEnd: count(/\r\n/g, text) * 2 > count(/\n/g, text) ? "\r\n" : "\n",
    lineWidth: 100,
  };
}

/** The most frequent step by which a line is indented further than the line that opens it. */
function indentOf(code: string): string {
  const steps = new Map<string, number>();
  const lines = code.split(/\r?\n/).filter((line) => line.trim() !== "");
  const margin = (line: string): string => line.slice(0, line.length - line.trimStart().length);
  lines.slice(1).forEach((line, index) => {
    if (!lines[index].trimEnd().endsWith("{")) return;
    const step = margin(line).slice(margin(lines[index]).length);
    if (/^(\t| {2,8})$/.test(step)) steps.set(step, (steps.get(step) ?? 0) + 1);
  });
  return [...steps].sort((a, b) => b[1] - a[1])[0]?.[0] ?? "  ";
}
