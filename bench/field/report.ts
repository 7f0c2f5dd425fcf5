import { type Cause, filesOf, groupByCause } from "./causes.ts";
import type { Measure } from "./measures.ts";

const FILES_SHOWN = 4;

/** The measures as a Markdown table. */
export function formatTable(measures: readonly Measure[]): string {
  const rows = measures.map(({ name, count, total, target, average }) => [
    name,
    `${count}/${total}`,
    // Rounded down, so that a figure never looks to meet a target that it misses.
    total === 0
      ? "-"
      : average
      ? `${Math.round(count / total)}`
      : `${Math.floor(count * 100 / total)}%`,
    target === undefined ? "" : `${target}%${count * 100 < target * total ? " missed" : ""}`,
  ]);
  const head = ["measure", "count", "result", "target"];
  const widths = head.map((_, at) => Math.max(...[head, ...rows].map((row) => row[at].length)));
  return [head, widths.map((width) => "-".repeat(width)), ...rows]
    .map((row) => `| ${row.map((cell, at) => cell.padEnd(widths[at])).join(" | ")} |`).join("\n");
}

/** Each measure's misses by cause: in brief, the first message and files; in full, every one. */
export function formatCauses(measures: readonly Measure[], detail: "brief" | "full"): string {
  return measures.filter(({ misses }) => misses.length > 0).map(({ name, misses }) => {
    const causes = groupByCause(misses).map((cause) =>
      [
        `- ${cause.cause} (${cause.misses.length} in ${filesOf(cause).length} files)`,
        ...(detail === "brief" ? briefly(cause) : fully(cause)).map((line) => `    ${line}`),
      ].join("\n")
    );
    return `## Misses: ${name}\n${causes.join("\n")}\n`;
  }).join("\n");
}

function briefly(cause: Cause): string[] {
  const [{ where, message }] = cause.misses;
  const files = filesOf(cause);
  return [
    `first: ${where}: ${message.trim().split("\n")[0]}`.slice(0, 240),
    ...files.slice(0, FILES_SHOWN),
    ...(files.length > FILES_SHOWN ? [`and ${files.length - FILES_SHOWN} more`] : []),
  ];
}

function fully({ cause, misses }: Cause): string[] {
  return misses.flatMap(({ file, where, message }) => [
    `${file}: ${where}`,
    ...(message === cause ? [] : message.trim().split("\n").filter((line) => line.trim() !== ""))
      .slice(0, 14).map((line) => `    ${line.slice(0, 300)}`),
  ]);
}
