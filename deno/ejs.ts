/** `ejs`, imported late enough for `relaunch.ts` to run where it is missing. */
// @ts-types="@types/ejs"
import type types from "ejs";
import { fromNpm } from "./relaunch.ts";

const ejs: typeof types = (await fromNpm(() => import("ejs"))).default;

export default ejs;
