/** An error that a build printed, and the files that it points at, as they were printed. */
export interface BuildError {
  readonly message: string;
  readonly files: readonly string[];
}

const BLOCK = /^(?=.*\[(?:ERROR|WARNING)\]|(?:Error|Warning): |\.\/\S+ - (?:Error|Warning))/m;
const ERROR = /^(.*\[ERROR\]|Error: \S+:\d+:\d+ - error|\.\/\S+ - Error)/;
const FILE =
  /(?:^\.\/|^Error: |^\s+)([^\s:][^\n:]*?\.(?:[cm]?[jt]sx?|html|s[ac]ss|css|less))(?::\d+|\S* - Error)/m;

/** The errors in the output of Angular's builders, on esbuild or webpack. */
export function buildErrors(output: string): BuildError[] {
  return output.split(BLOCK).filter((block) => ERROR.test(block)).map((block) => {
    const file = FILE.exec(block)?.[1];
    // An error in a view or a style is one of the component beside it, or of the one that it names.
    const component = /^\s*(\S+\.ts):\d+:\d+:?\n[^]*?(?=$)/m.exec(block)?.[1];
    const files = file === undefined
      ? []
      : /\.[cm]?[jt]sx?$/.test(file)
      ? [file]
      : [component ?? file.replace(/\.\w+$/, ".ts")];
    const [first] = block.replace(/^.*\[ERROR\] |^Error: /, "").trim().split("\n");
    const text = first.replace(/ \[plugin [\w-]+\]$/, "");
    return {
      message: file === undefined || text.includes(file) ? text : `${file}: ${text}`,
      files,
    };
  });
}

/** The first thing in a runner's output that reads as an error. */
export function firstError(output: string): string {
  const lines = output.split("\n").map((line) => line.trim()).filter((line) => line !== "");
  const at = [
    /^(\W*\w*Error\b|FATAL ERROR|An unhandled exception)/,
    /error|cannot|not found|no tests/i,
  ]
    .map((pattern) => lines.findIndex((line) => pattern.test(line))).find((index) => index >= 0);
  const shown = at === undefined ? lines.slice(-3) : lines.slice(at, at + 3);
  return buildErrors(output)[0]?.message ??
    (shown.filter((line) => !line.startsWith("at ")).join("\n") || "It printed nothing.");
}
