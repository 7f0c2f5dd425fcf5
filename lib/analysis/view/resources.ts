import type * as ng from "@angular/compiler";
import { Dead, type Run } from "../interpreter/run.ts";
import { isNullish, stringOf, type Value } from "../interpreter/value.ts";

const TRUSTED = /^(iframe|embed|object|script|link|frame) (src|data|href)$/;
const MEDIA = /^(img|video|audio|source|track|input) (src|srcset|poster)$/;
const REMOTE = /(^|[\s,'"(])(https?:)?\/\/\w/;

/** Angular refuses a sample where it needs a trusted resource. */
export function checkBinding(run: Run, tag: string, name: string, value: Value): void {
  if (isNullish(value)) return;
  if (TRUSTED.test(`${tag} ${name}`)) throw new Dead("it binds a resource URL", true);
  checkLoad(run, tag, name, stringOf(value));
}

/** A real browser fetches what an attribute names. `text` is absent where it is not known. */
export function checkLoad(run: Run, tag: string, name: string, text: string | undefined): void {
  if (run.premises.platform !== "browser") return;
  const isAddress = TRUSTED.test(`${tag} ${name}`) || MEDIA.test(`${tag} ${name}`);
  const isStyle = /^(style|background)/.test(name) && text?.includes("url(");
  if ((isAddress || isStyle) && (text === undefined || REMOTE.test(text))) {
    throw new Dead("its view would load something from another host", true);
  }
}

/** Whether an element is an image whose address may be on another host. */
export function mayLoadImage({ name, attributes, inputs }: ng.TmplAstElement): boolean {
  return name === "img" &&
    (inputs.some((each) => each.name === "src") ||
      attributes.some((each) => each.name === "src" && REMOTE.test(each.value)));
}
