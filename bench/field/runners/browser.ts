import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const APPLICATIONS = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
];

/** The Chrome or Chromium that Karma can start: `CHROME_BIN` if it is set, else an installed one. */
export function findBrowser(): string | undefined {
  const chosen = Deno.env.get("CHROME_BIN");
  const onPath = (Deno.env.get("PATH") ?? "").split(delimiter)
    .flatMap((folder) => COMMANDS.map((command) => join(folder, command)));
  return (chosen ? [chosen] : [...onPath, ...APPLICATIONS]).find((path) => existsSync(path));
}
