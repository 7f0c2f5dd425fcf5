import type { Firing } from "../analysis/page_facts.ts";

const EVENTS: Readonly<Record<string, string | undefined>> = {
  click: "is clicked",
  dblclick: "is double-clicked",
  submit: "is submitted",
  ngSubmit: "is submitted",
  change: "changes",
  ngModelChange: "changes",
  input: "is typed into",
  focus: "gets the focus",
  blur: "loses the focus",
};

/** Such as `"Renew" is clicked`. */
export function firingInWords({ on, event, how }: Firing): string {
  const what = how === "window" || how === "document" ? `the ${how}` : on.words;
  const key = /^key\w+\.(.+)/.exec(event)?.[1];
  if (key) return `${key.replaceAll(".", "+")} is pressed in ${what}`;
  const verb = Object.hasOwn(EVENTS, event) ? EVENTS[event] : undefined;
  return `${what} ${verb ?? `${what.startsWith("<") ? "emits" : "gets"} ${event}`}`;
}
