/** The samples of a text that make a difference to what a string's methods give. */
import type { Flip } from "../../interpreter/choice.ts";
import { flipTo, truthOf } from "../../interpreter/conditions.ts";
import { expectWording, sourceOf } from "../../interpreter/discriminating.ts";
import { expectFormat } from "../../interpreter/hints.ts";
import { matchingText } from "../../interpreter/matching_text.ts";
import type { Run } from "../../interpreter/run.ts";
import { numberOf, type PrimitiveValue, stringOf, type Value } from "../../interpreter/value.ts";
import { plainString } from "../../plain_string.ts";

/** Makes a sample that is looked for in a text of the code's own a piece of it, and offers one that is not. */
export function soughtFlips(
  run: Run,
  target: PrimitiveValue,
  method: string,
  sought: Value | undefined,
  result: Value,
): Flip[] {
  const [text, part] = [stringOf(target), stringOf(sought)];
  const sample = sought && sourceOf(sought);
  const origin = sample && run.choosable(sample);
  const isOwn = !sourceOf(target) && !target.start?.origin && run.acting;
  if (!/^(startsWith|endsWith|includes|indexOf)$/.test(method) || !isOwn) return [];
  if (!text || !part || !origin || !/^(arg|field):/.test(origin.key)) return [];
  if (method === "indexOf" ? numberOf(result) !== -1 : truthOf(result)) {
    return flipTo(run, origin, "nothing", "matches nothing");
  }
  const piece = (method === "endsWith" ? text.slice(-3) : text.slice(0, 3)).trim();
  const given = stringOf(sample)!.trim();
  const isRecased = given !== part.trim();
  const unchanged = piece === piece.toLowerCase()
    ? piece.replace(/^./, (first) => first.toUpperCase())
    : piece.toLowerCase();
  const padding = given === stringOf(sample) ? "" : " ";
  if (piece) expectFormat(run, sample, padding + (isRecased ? unchanged : piece) + padding);
  return [];
}

/** Words a sample so that a method, which would leave it as it is, has something to do. */
export function giveWork(run: Run, target: Value, method: string, operand?: RegExp | string): void {
  const text = stringOf(target)!;
  if (/^trim/.test(method)) return expectWording(run, target, { padded: true });
  if (/^to\w*LowerCase$/.test(method) && text === text.toLowerCase()) {
    return expectWording(run, target, { capital: true });
  }
  if (!/^(replace(All)?|split|matchAll)$/.test(method)) return;
  const pattern = typeof operand === "object" ? operand : undefined;
  const part = typeof operand === "object" ? matchingText(operand, "") : operand;
  const isFound = pattern ? new RegExp(pattern).test(text) : text.includes(part!);
  if (part && !isFound) expectWording(run, target, { inner: [part] });
}

/** Samples of a string that would make a test of its contents come out the other way. */
export function textFlips(
  run: Run,
  target: Value,
  method: string,
  part: string | undefined,
  result: Value,
): Flip[] {
  const origin = run.choosable(sourceOf(target) ?? target);
  if (!origin) return [];
  const { name } = origin;
  if (method === "trim") {
    return stringOf(result) ? flipTo(run, origin, " ", "is blank") : flipTo(run, origin, name);
  }
  if (!part) return [];
  const is = (text: string, words: string): Flip[] => flipTo(run, origin, text, `${words} ${part}`);
  if (method === "split") {
    const flips = is([name, "second", "third"].join(part), "contains");
    return flips.map((each) => ({ ...each, repair: true, label: "" }));
  }
  if (method === "startsWith") return is(part + name, "starts with");
  const start = plainString(name);
  const joint = /^\w/.test(part) ? start.startsWith("/") ? "/" : " " : "";
  if (method === "endsWith") return is(start + joint + part, "ends with");
  return method === "includes" || method === "indexOf" ? is(start + joint + part, "contains") : [];
}
