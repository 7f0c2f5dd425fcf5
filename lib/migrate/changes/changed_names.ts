import { sassKey, type Tables, withoutBrackets } from "./tables.ts";

/** Cheap tests of whether a text can hold anything to change. One that cannot is never parsed. */
export interface Mentions {
  classes(text: string): boolean;
  templates(text: string): boolean;
  themeProps(text: string): boolean;
}

const IDENTIFIER = /[\p{L}\p{N}_$]+/gu;
// In an inline template a name may follow an escape such as `\n`, which is no part of it.
const DASHED_NAME = /\\[nrt]|[\p{L}\p{N}_$-]+/gu;
const PREFIX = /^(?:bind|on|bindon)-/;

export function mentionsOf({ classes, selectors, inputs, outputs, themeProps }: Tables): Mentions {
  // A binding changes only on its owner, so a common input name alone is no reason to parse.
  const inTemplates = new Set(
    [...selectors.keys(), ...inputs.keys(), ...outputs.keys()].map(withoutBrackets),
  );
  const some = (text: string, words: RegExp, test: (word: string) => boolean): boolean =>
    text.match(words)?.some(test) ?? false;
  return {
    classes: (text) => classes.size > 0 && some(text, IDENTIFIER, (word) => classes.has(word)),
    templates: (text) =>
      inTemplates.size > 0 &&
      some(text, DASHED_NAME, (w) => inTemplates.has(w) || inTemplates.has(w.replace(PREFIX, ""))),
    themeProps: (text) =>
      themeProps.size > 0 && some(text, DASHED_NAME, (word) => themeProps.has(sassKey(word))),
  };
}
