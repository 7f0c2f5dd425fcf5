import { mkdirSync } from "node:fs";
import { delimiter, dirname } from "node:path";
import process from "node:process";
import { join } from "../../tree/path.ts";
import type { Variation } from "../variation.ts";

/** What programs need in order to start, and what makes a plain run like the user's own. */
const PASSED_ON = [
  ...["SystemRoot", "SystemDrive", "ComSpec", "PATHEXT", "LD_LIBRARY_PATH", "FONTCONFIG_FILE"],
  ...["TZ", "LANG", "LC_ALL", "NODE_COMPILE_CACHE"],
];
const NODE_FLAG =
  /--(max[-_]old[-_]space[-_]size=\d+|openssl-legacy-provider|experimental-vm-modules)/g;

/** The flags in a text that a runner may need from Node. None of them loads code. */
export function nodeFlagsIn(text: string | undefined): string[] {
  return text?.match(NODE_FLAG) ?? [];
}

/** All the variables that a runner gets. `own` are those that the project's set-up gives it. */
export function runnerEnvironment(
  scratch: string,
  node: string,
  own: Readonly<Record<string, string>>,
  variation: Variation | undefined,
): Record<string, string> {
  const user = variation === undefined ? "scuri" : `other${variation.seed}`;
  const [home, temporary] = [join(scratch, "home", user), join(scratch, "tmp", user)];
  for (const folder of [home, temporary]) mkdirSync(folder, { recursive: true });
  const locale = `${variation?.locale.replace("-", "_")}.UTF-8`;
  return {
    ...Object.fromEntries(PASSED_ON.flatMap((name) => {
      const value = process.env[name];
      return value === undefined ? [] : [[name, value]];
    })),
    ...own,
    PATH: [dirname(node), process.env.PATH ?? "", home].join(delimiter),
    ...{ HOME: home, USERPROFILE: home, APPDATA: home, LOCALAPPDATA: home },
    ...{ TMPDIR: temporary, TEMP: temporary, TMP: temporary },
    ...{ USER: user, LOGNAME: user, USERNAME: user },
    ...{ NO_COLOR: "1", NG_CLI_ANALYTICS: "false", NX_DAEMON: "false" },
    ...variation && { TZ: variation.timeZone, LANG: locale, LC_ALL: locale },
  };
}
