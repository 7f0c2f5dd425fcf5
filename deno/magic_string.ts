/** `magic-string`, imported late enough for `relaunch.ts` to run where it is missing. */
import type Original from "magic-string";
import { fromNpm } from "./relaunch.ts";

const MagicString: typeof Original = (await fromNpm(() => import("magic-string"))).default;
type MagicString = Original;

export default MagicString;
