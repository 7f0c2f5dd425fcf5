import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { posix } from "node:path";
import type TypeScript from "typescript";

// An import would first scan all of the compiler's text for its exports.
const ts: typeof TypeScript = createRequire(import.meta.url)("typescript");

/**
 * The type declarations of a module and of all that its types import, by path. Each file is read
 * alone, which JSR's rule of explicit types allows, and which takes no type check.
 */
export function declarations(entry: string): Record<string, string> {
  const files: Record<string, string> = {};
  const waiting = new Set([entry]);
  for (const path of waiting) {
    let text = declare(path);
    const { importedFiles } = ts.preProcessFile(text);
    for (const { fileName, pos } of importedFiles.toSorted((a, b) => b.pos - a.pos)) {
      if (!fileName.startsWith(".")) {
        throw new Error(`${path}: a public type imports ${fileName}, which users may not have.`);
      }
      waiting.add(posix.join(posix.dirname(path), fileName));
      const start = text.indexOf(fileName, pos);
      text = text.slice(0, start) + fileName.replace(/\.ts$/, ".js") +
        text.slice(start + fileName.length);
    }
    files[path.replace(/\.ts$/, ".d.ts")] = text;
  }
  return files;
}

function declare(path: string): string {
  const { outputText, diagnostics = [] } = ts.transpileDeclaration(readFileSync(path, "utf8"), {
    fileName: path,
    reportDiagnostics: true,
    compilerOptions: { target: ts.ScriptTarget.ES2022, strict: true },
  });
  if (diagnostics.length === 0) return outputText;
  throw new Error(`${path}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, " ")}`);
}
