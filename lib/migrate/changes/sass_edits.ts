import { CssSyntaxError, type Root } from "postcss";
import { parse } from "postcss-scss";
import type { Findings, Span } from "../findings.ts";
import { removeItems } from "../removal.ts";
import { unparsable, type UserFile } from "../unparsable.ts";
import { callsIn } from "./sass_calls.ts";
import { sassKey, type Tables } from "./tables.ts";

/** What the tables change in an SCSS file: the named arguments in calls of their owners. */
export function sassEdits(file: UserFile, { themeProps }: Tables): Findings {
  const findings: Findings = { edits: [], notes: [] };
  for (const { callee, args } of statementsOf(file).flatMap((span) => callsIn(file.text, span))) {
    const renames = themeProps.get(sassKey(callee));
    if (renames === undefined) continue;
    const named = args.flatMap(({ name, start }) => name === undefined ? [] : [{ name, start }]);
    const taken = new Set(named.map(({ name }) => sassKey(name)).filter((k) => !renames.has(k)));
    for (const { name, start } of named) {
      const to = renames.get(sassKey(name));
      if (typeof to !== "string") continue;
      if (taken.has(sassKey(to))) {
        const message = `${name} is left: the call already has $${to}. Merge the two by hand.`;
        findings.notes.push({ offset: start, message });
      } else {
        findings.edits.push({ start, end: start + name.length, text: `$${to}` });
        taken.add(sassKey(to));
      }
    }
    findings.edits.push(
      ...removeItems(file.text, args, ({ name }) => renames.get(sassKey(name ?? "")) === null),
    );
  }
  return findings;
}

/** The text of each declaration, at-rule and selector, up to the first statement inside it. */
function statementsOf(file: UserFile): Span[] {
  const spans: Span[] = [];
  parseScss(file).walk((node) => {
    const start = node.source?.start?.offset;
    if (node.type === "comment" || start === undefined) return;
    const inner = "nodes" in node ? node.nodes?.[0]?.source?.start : undefined;
    const end = inner ?? node.source?.end ?? node.parent?.source?.end;
    spans.push({ start, end: end?.offset ?? file.text.length });
  });
  return spans;
}

function parseScss(file: UserFile): Root {
  try {
    return parse(file.text, { map: false });
  } catch (error) {
    if (!(error instanceof CssSyntaxError)) throw error;
    throw unparsable(file, error.input?.offset ?? 0, error.reason);
  }
}
