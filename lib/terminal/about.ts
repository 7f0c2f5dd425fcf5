import { COMMANDS } from "../commands/command_list.ts";
import { VERSION } from "../version.ts";
import { commandHelp, overviewHelp } from "./help.ts";
import type { Question } from "./invocation.ts";

/** The version or a help page, without its last line end. */
export function about(question: Question): string {
  if (question.kind === "version") return VERSION;
  return question.command ? commandHelp(question.command) : overviewHelp(COMMANDS);
}
