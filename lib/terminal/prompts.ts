import process from "node:process";
import type { Options } from "../commands/command.ts";
import type { CommandSchema } from "../schema/schema.ts";
import { InterruptedError } from "../tree/tree_errors.ts";
import type { Terminal } from "./terminal.ts";

/** Puts one question to the user: a choice, or yes or no. Undefined leaves the default. */
export type Ask = (
  message: string,
  choices?: readonly string[],
) => Promise<string | boolean | undefined>;

/** Asks for each option with an `x-prompt` that no flag has set. With no `ask`, defaults stand. */
export async function withAnswers(
  schema: CommandSchema,
  options: Options,
  ask?: Ask,
): Promise<Options> {
  const answered = { ...options };
  for (const [key, option] of Object.entries(schema.properties)) {
    if (ask === undefined || options.json || !("x-prompt" in option) || key in options) continue;
    answered[key] = await ask(String(option["x-prompt"]), option.enum);
  }
  return answered;
}

/** The way to ask, if a person is there to answer. */
export function askerOf({ out, err }: Terminal): Ask | undefined {
  return out.interactive && err.interactive && process.stdin.isTTY && !process.env.CI
    ? ask
    : undefined;
}

async function ask(message: string, choices?: readonly string[]): ReturnType<Ask> {
  const { confirm, isCancel, select } = await import("@clack/prompts");
  const output = process.stderr;
  const answer = choices === undefined
    ? await confirm({ message, output, initialValue: false })
    : await select({
      message,
      output,
      options: [{ value: "", label: "Detect it" }, ...choices.map((value) => ({ value }))],
    });
  if (isCancel(answer)) throw new InterruptedError("SIGINT");
  return answer === "" ? undefined : answer;
}
