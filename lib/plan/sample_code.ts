import { PLAIN_DATE, PLAIN_URL } from "../analysis/plain_string.ts";
import type { Sample } from "../analysis/test_values.ts";
import type { Behaviour, Code } from "./code.ts";
import {
  array,
  arrow,
  call,
  construct,
  fromPackage,
  global,
  helper,
  imported,
  literal,
  local,
  member,
  object,
  testBed,
} from "./make_code.ts";
import { modelled } from "./sample_factories.ts";

/**
 * What the place of a sample accepts: only a whole value of its type, or a deep partial. The result
 * of a generic method has the `erased` type of its constraint, which a literal may not exceed.
 */
export type Place = "whole" | "partial" | "erased";

type Of<Kind> = Sample & { readonly kind: Kind };

const PENDING: Code = {
  kind: "new",
  callee: global("Promise"),
  typeArguments: [["never"]],
  args: [arrow(literal(undefined))],
};

const BUILT: Readonly<Record<string, (text?: string) => Code>> = {
  Date: (text = PLAIN_DATE) => construct(global("Date"), literal(text)),
  RegExp: () => construct(global("RegExp"), literal("pattern")),
  URL: () => construct(global("URL"), literal(PLAIN_URL)),
  Blob: () => construct(global("Blob"), array([literal("content")])),
  File: () => construct(global("File"), array([literal("content")]), literal("file.txt")),
  Buffer: () => call(member(global("Buffer"), "from"), literal("content")),
  Uint8Array: () => construct(global("Uint8Array"), literal(1)),
  ArrayBuffer: () => construct(global("ArrayBuffer"), literal(1)),
  Symbol: () => helper("stub", [call(global("Symbol"))]),
};

/** Writes samples. Those in `locals` are written as their variable, and those in `spied` as spies. */
export class SampleWriter {
  constructor(
    readonly spied: ReadonlySet<string>,
    /** RxJS 6 takes the error itself, where later versions take a function that makes it. */
    readonly oldRxjs: boolean,
    readonly locals: ReadonlyMap<string, string> = new Map(),
  ) {}

  /** A writer for one test, which has these variables. */
  with(locals: ReadonlyMap<string, string>): SampleWriter {
    return new SampleWriter(this.spied, this.oldRxjs, locals);
  }

  code(sample: Sample, place: Place = "whole"): Code {
    const name = this.locals.get(sample.key);
    return name ? local(name) : this.value(sample, place);
  }

  /** The sample itself, even if a variable holds it. */
  value(sample: Sample, place: Place = "whole"): Code {
    switch (sample.kind) {
      case "primitive":
        return passedOff(sample, place, literal(sample.value, sample.member));
      case "unnamed":
        return call(member(global("JSON"), "parse"), literal(JSON.stringify(sample.value)));
      case "array": {
        const items = sample.items.map((item) => this.code(item, sample.tuple ? "whole" : place));
        return passedOff(sample, place, array(items));
      }
      case "built":
        return built(sample, place, sample.entry?.map((part) => this.code(part)));
      case "real": {
        const args = sample.args.map((arg) => this.code(arg));
        const owner = imported(sample.class);
        if (sample.called) return call(owner, ...args);
        return sample.factory
          ? call(member(owner, sample.factory), ...args)
          : construct(owner, ...args);
      }
      case "json":
        return call(member(global("JSON"), "stringify"), this.code(sample.value, "partial"));
      case "promise":
        if (sample.pending) return passedOff(sample, place, PENDING);
        return passedOff(
          sample,
          place,
          sample.rejects
            ? call(member(global("Promise"), "reject"), this.code(sample.value))
            : this.#holding(member(global("Promise"), "resolve"), sample, sample.value, place),
        );
      case "live":
        return this.#live(sample);
      case "signal":
        if (sample.deep) {
          const whole = arrow(this.code(sample.value));
          return call(fromPackage("@ngrx/signals", "deepComputed"), whole);
        }
        return this.#holding(fromPackage("@angular/core", "signal"), sample, sample.value, place);
      case "stream":
        return this.#stream(sample, place);
      case "function":
        return this.#function(sample, place);
      case "object":
        return this.#object(sample, place);
    }
  }

  /** What a double's own method must do to give these results, if anything. */
  behaviour(sample: Of<"function">, self: Code): Behaviour | undefined {
    const { results, returnsThis, runs, simple } = sample;
    if (runs) return { kind: "implementation", value: this.#running(runs) };
    const [result] = results;
    const place = simple ? "whole" : "erased";
    if (returnsThis) return { kind: "returns", value: self };
    if (results.length > 1) return { kind: "implementation", value: this.#inTurn(results) };
    const nothing = result?.kind === "primitive" && result.value === undefined && !result.picked;
    if (!result || nothing) return undefined;
    if (result.kind !== "promise" || result.pending) {
      return { kind: "returns", value: this.code(result, place) };
    }
    return { kind: result.rejects ? "rejects" : "resolves", value: this.code(result.value, place) };
  }

  #running({ at, args }: NonNullable<Of<"function">["runs"]>): Code {
    const unused = Array.from({ length: at }, (_, index) => `_${index ? "options" : "level"}`);
    return arrow(call(local("work"), ...args.map((arg) => this.code(arg))), ...unused, "work");
  }

  #live(sample: Of<"live">): Code {
    const inContext = (made: Code): Code => call({ kind: "contextRunner" }, arrow(made));
    if (sample.by === "form") {
      const model = this.#holding(
        fromPackage("@angular/core", "signal"),
        sample,
        sample.value,
        "erased",
      );
      return inContext(call(fromPackage("@angular/forms/signals", "form"), model));
    }
    return sample.by === "component"
      ? member(testBed("createComponent", imported(sample.class)), "componentInstance")
      : inContext(construct(imported(sample.class)));
  }

  #inTurn(results: readonly Sample[]): Code {
    return helper("inTurn", results.map((result) => this.code(result)));
  }

  /** `of(value)` and the like. A partial place gives the compiler nothing to keep a literal type by. */
  #holding(callee: Code, { valueType }: Sample, value: Sample, place: Place): Code {
    const code = this.code(value);
    const inferred = code.kind === "literal" || code.kind === "object" || code.kind === "array";
    const widens = inferred && place !== "whole" &&
      someSample(value, ({ literal }) => literal === true);
    if (!widens) return call(callee, code);
    if (valueType) return { kind: "call", callee, typeArguments: [valueType], args: [code] };
    return call(callee, isNothing(value) ? code : helper("stub", [code]));
  }

  #stream(sample: Of<"stream">, place: Place): Code {
    const { form, outcome, value } = sample;
    const rxjs = (name: string): Code => fromPackage("rxjs", name);
    if (form === "subject") {
      const typeArguments = sample.valueType ? [sample.valueType] : [];
      return value
        ? { kind: "new", callee: rxjs("BehaviorSubject"), typeArguments, args: [this.code(value)] }
        : helper("stub", [construct(rxjs("Subject"))]);
    }
    if (form === "subclass") {
      // In RxJS 6 a plain Observable is not even a part of a Subject.
      const base = this.oldRxjs && outcome === "emits" && value ? "subject" : "observable";
      const plain = this.#stream({ ...sample, form: base }, "erased");
      return place === "partial" ? plain : helper("stub", [plain], sample.type);
    }
    if (outcome === "silent" || !value) return rxjs(outcome === "silent" ? "NEVER" : "EMPTY");
    if (sample.next) {
      // The two values need not have the same type of their own.
      const both = array([value, sample.next].map((each) => this.code(each)));
      if (!sample.valueType) return helper("stub", [call(rxjs("from"), both)]);
      const isCompound = sample.valueType.some((part) => /[|&]|=>|^readonly /.test(`${part}`));
      const typeArguments = [[
        ...isCompound ? ["(", ...sample.valueType, ")"] : sample.valueType,
        "[]",
      ]];
      return { kind: "call", callee: rxjs("from"), typeArguments, args: [both] };
    }
    return outcome === "fails"
      ? call(rxjs("throwError"), this.oldRxjs ? this.code(value) : arrow(this.code(value)))
      : this.#holding(rxjs("of"), sample, value, place);
  }

  #function({ key, results, returnsThis, runs }: Of<"function">, place: Place): Code {
    if (runs) return { kind: "spy", implementation: this.#running(runs) };
    if (returnsThis) return { kind: "spy", returns: "this" };
    if (results.length > 1) return { kind: "spy", implementation: this.#inTurn(results) };
    const [result] = results;
    if (!result || (result.kind === "primitive" && result.value === undefined)) {
      return { kind: "spy" };
    }
    const rejects = result.kind === "promise" && result.rejects;
    // Without null checks, `() => null` returns an implicit `any`.
    if (place === "partial" && !this.spied.has(key) && !isNothing(result)) {
      return arrow(this.code(result, "partial"));
    }
    // A promise that is rejected before it is asked for would count as unhandled.
    return rejects
      ? { kind: "spy", implementation: arrow(this.code(result)) }
      : { kind: "spy", returns: this.code(result, "partial") };
  }

  #object(sample: Of<"object">, place: Place): Code {
    const { fit, type, instanceOf } = sample;
    const entries = (
      wanted: (name: string) => boolean,
      inner: Place,
    ): (readonly [string, Code])[] =>
      sample.entries.filter(([name]) => wanted(name)).map((
        [name, part],
      ) => [name, this.code(part, inner)]);
    const extend = (base: Code, more: (readonly [string, Code])[]): Code =>
      more.length ? call(member(global("Object"), "assign"), base, object(more)) : base;
    if (sample.instance) {
      const statics = entries(() => true, "partial");
      const made = helper("stubClass", [
        this.code(sample.instance, "partial"),
        ...statics.length ? [object(statics)] : [],
      ]);
      const isWatched = sample.key.startsWith("global:") && this.locals.has(sample.key);
      return isWatched ? { kind: "spy", implementation: made } : made;
    }
    if (fit === "error") {
      const message = sample.entries.find(([name, part]) =>
        name === "message" && part.kind === "primitive"
      )?.[1];
      const error = construct(global("Error"), message ? this.code(message) : literal("failure"));
      return extend(error, entries((name) => name !== "message" || !message, "partial"));
    }
    if (fit === "complete" && place !== "erased") {
      return modelled(
        sample,
        object(entries(() => true, "whole")),
      );
    }
    if (fit === "untyped" && !instanceOf) {
      return passedOff(sample, place, object(entries(() => true, "partial")));
    }
    const declared = entries((name) => !sample.extras.includes(name), "partial");
    const extras = entries((name) => sample.extras.includes(name), "partial");
    const args = declared.length ? [object(declared)] : [];
    if (instanceOf) {
      return extend(
        helper("autoSpy", [imported(instanceOf), ...args], type?.length === 1 ? undefined : type),
        extras,
      );
    }
    if (place === "partial" && fit === "partial" && extras.length === 0) return object(declared);
    // Without a name for its type, a narrowed sample cannot be checked.
    const unchecked = !type && (fit === "narrowed" || extras.length > 0);
    if (unchecked) return extend(helper("stub", []), [...declared, ...extras]);
    return extend(helper("stub", args, type), extras);
  }
}

export function isNothing(sample: Sample): boolean {
  return sample.kind === "primitive" && (sample.value ?? null) === null;
}

/** A literal, through the helper where its place would refuse it. */
function passedOff(sample: Sample, place: Place, code: Code): Code {
  return sample.opaque && place !== "partial" && !isNothing(sample) ? helper("stub", [code]) : code;
}

function built({ class: name, type, text }: Of<"built">, place: Place, entry?: Code[]): Code {
  if (Object.hasOwn(BUILT, name)) return BUILT[name](text);
  const tag = /^<(\w+)>$/.exec(name)?.[1];
  if (tag) return call(member(global("document"), "createElement"), literal(tag));
  const callee = global(name);
  if (name.endsWith("Event")) return construct(callee, literal("event"));
  const args = entry ? [array(name === "Map" ? [array(entry)] : entry)] : [];
  if ((place === "whole" && !entry) || (name !== "Map" && name !== "Set")) return construct(callee);
  // A partial place does not tell the compiler what a collection is for.
  const spelled = /^(Readonly)?(Map|Set)$/.test(String(type?.[0])) && type?.at(-1) === ">";
  if (!spelled) return helper("stub", [construct(callee, ...args)]);
  return { kind: "new", callee, typeArguments: [type.slice(2, -1)], args };
}

/** The samples directly within a sample. */
export function partsOf(sample: Sample): readonly Sample[] {
  switch (sample.kind) {
    case "object":
      return [
        ...sample.entries.map(([, part]) => part),
        ...sample.instance ? [sample.instance] : [],
      ];
    case "array":
      return sample.items;
    case "built":
      return sample.entry ?? [];
    case "real":
      return sample.args;
    case "function":
      return sample.runs?.args ?? sample.results;
    case "live":
      return sample.by === "form" ? [sample.value] : [];
    case "promise":
    case "signal":
    case "json":
      return [sample.value];
    case "stream":
      return [sample.value, sample.next].filter((part) => part !== undefined);
    default:
      return [];
  }
}

export function someSample(sample: Sample, test: (sample: Sample) => boolean): boolean {
  return test(sample) || partsOf(sample).some((part) => someSample(part, test));
}
