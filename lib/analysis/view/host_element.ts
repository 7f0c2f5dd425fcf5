/** The element that holds a directive, as the directive reaches it through what it injects. */
import * as ng from "@angular/compiler";
import { libraryValue } from "../interpreter/access.ts";
import { takes } from "../interpreter/declared.ts";
import type { Run } from "../interpreter/run.ts";
import {
  lookUp,
  native,
  primitive,
  stringOf,
  UNDEFINED,
  UNKNOWN,
  type Value,
} from "../interpreter/value.ts";
import type { HostElement } from "../page_facts.ts";
import { plainString } from "../plain_string.ts";
import type { PageBinding } from "./page.ts";
import { namesOn } from "./survey.ts";

/** What a browser keeps as it is given, for the styles that take it. */
const KEPT_STYLE =
  /^((background-?)?color:(red|green|blue|yellow|black|white|orange|gray)|display:(none|block|flex)|visibility:(hidden|visible)|cursor:pointer|(width|height):\d+px)$/i;

/** An element that the first of a directive's selectors matches, with the attributes `asked` for. */
export function hostFor(
  selector: string,
  isStructural: boolean,
  asked: readonly string[],
): HostElement | undefined {
  const [{ element, attrs, classNames }] = ng.CssSelector.parse(selector);
  const pairs = attrs.flatMap((name, at) => at % 2 === 0 ? [[name, attrs[at + 1]] as const] : []);
  const attributes = [
    ...pairs.filter(([name]) => !asked.includes(name)),
    ...asked.map((name) => [name, plainString(name)] as const),
    ...classNames.length > 0 ? [["class", classNames.join(" ")] as const] : [],
  ];
  const tag = element && element !== "*" && element !== "ng-template" ? element : "div";
  if (!attributes.flat().every((text) => /^[\w @./-]*$/.test(text))) return undefined;
  return {
    tag,
    attributes,
    isStructural,
    content: /^(input|img|textarea|hr|br)$/.test(tag) ? "" : "Content",
  };
}

/** Whether a selector asks for nothing but the tag and the attributes that an element has. */
export function isSelected(selector: string | undefined, node: ng.TmplAstElement): boolean {
  const names = namesOn(node);
  return !!selector &&
    ng.CssSelector.parse(selector).some(({ element, attrs, classNames }) =>
      (element ?? node.name) === node.name && classNames.length === 0 &&
      attrs.every((name, at) => at % 2 === 1 || names.includes(name))
    );
}

/** What a directive has done to its element, and to the content that it may show. */
export class Host {
  /** How often the content is shown. Absent once that is not known. */
  views?: number = 0;
  readonly #set = new Map<string, Omit<PageBinding, "site">>();
  readonly #parts: Readonly<Record<string, Value>>;
  readonly #style: Value & { kind: "object" };

  constructor(readonly run: Run) {
    const template: Value = { kind: "unknown", present: true };
    const method = (count: number, work: (args: readonly Value[]) => void): Value =>
      native(takes(count, ({ args }) => (work(args), UNDEFINED)));
    const toggling = (on: boolean, at: number): Value =>
      method(at + 1, (args) => this.#note("class", args[at], primitive(on)));
    this.#style = run.object();
    this.#style.model = () => UNKNOWN;
    const nativeElement = this.#open("#HTMLElement", {
      style: this.#style,
      classList: this.#open("#DOMTokenList", {
        add: toggling(true, 0),
        remove: toggling(false, 0),
      }),
      setAttribute: method(2, ([name, value]) => this.#note("attribute", name, value)),
    });
    const onHost = (count: number, work: (args: readonly Value[]) => void): Value =>
      method(count, ([element, ...args]) => element === nativeElement ? work(args) : undefined);
    this.#parts = {
      TemplateRef: template,
      ElementRef: run.object({ nativeElement }),
      Renderer2: this.#open("@angular/core#Renderer2", {
        addClass: onHost(2, ([name]) => this.#note("class", name, primitive(true))),
        removeClass: onHost(2, ([name]) => this.#note("class", name, primitive(false))),
        setAttribute: onHost(3, ([name, value]) => this.#note("attribute", name, value)),
        setStyle: onHost(3, ([name, value]) => this.#note("style", name, value)),
      }),
      ViewContainerRef: this.#open("@angular/core#ViewContainerRef", {
        clear: method(0, () => this.views = run.certain ? 0 : undefined),
        createEmbeddedView: native(takes(2, ({ args }) => {
          this.views = run.certain && args[0] === template && this.views !== undefined
            ? this.views + 1
            : undefined;
          return { kind: "unknown", present: true };
        })),
      }),
    };
  }

  /** What the directive gets for a class that Angular takes from the element. */
  part(name: string): Value | undefined {
    return lookUp(this.#parts, name);
  }

  bindings(): PageBinding[] {
    const styles = [...this.#style.open ? [] : this.#style.props].map(([name, value]) => ({
      kind: "style" as const,
      name,
      value,
    }));
    return [...this.#set.values(), ...styles]
      .filter(({ kind, name, value }) =>
        kind === "style"
          ? KEPT_STYLE.test(`${name}:${stringOf(value)}`)
          : kind === "class"
          ? value.kind === "primitive"
          : stringOf(value) !== undefined
      ).map((each) => ({ ...each, site: `host ${each.name} ${stringOf(each.value) ?? ""}` }));
  }

  #note(kind: PageBinding["kind"], given: Value | undefined, value: Value = UNKNOWN): void {
    const name = stringOf(given);
    if (name === undefined) return this.#set.clear();
    this.#set.set(`${kind} ${name}`, { kind, name, value: this.run.certain ? value : UNKNOWN });
  }

  /** An object whose other members may undo what is known. */
  #open(path: string, members: Record<string, Value>): Value {
    return {
      ...this.run.object(),
      model: (name) => {
        if (Object.hasOwn(members, name)) return members[name];
        if (/^(remove|toggle|replace|detach|insert|move|set)/.test(name)) {
          this.#set.clear();
          if (path.endsWith("ContainerRef")) this.views = undefined;
        }
        return libraryValue(this.run, `${path}.${name}`);
      },
    };
  }
}
