import ts from "typescript";
import type { Run } from "../interpreter/run.ts";
import { isHidden } from "../interpreter/slot.ts";
import type { ObjectValue, UnknownValue, Value } from "../interpreter/value.ts";
import { collected } from "../models/language/collections.ts";
import { momentIn } from "../models/language/dates.ts";
import { textOf } from "../models/language/moments.ts";
import { realSlots } from "../models/language/value_classes.ts";
import type { Reference } from "../reference.ts";
import { shapeOf } from "../shape.ts";
import type { Observed, Sample } from "../test_values.ts";
import { resolveAlias, symbolAt } from "../symbol_origins.ts";
import { enumMember, isRearranged, sampleOf } from "./sample.ts";

const MAX_DEPTH = 6;

/** What a test can expect of a value. Without `final`, it is only good for spotting a change. */
export function observe(run: Run, value: Value, final = true, depth = 0): Observed {
  if (value.kind === "primitive") {
    const member = final ? enumMember(run, value.member) : undefined;
    return { kind: "primitive", value: value.value, member };
  }
  if (value === run.subject) return { kind: "subject" };
  const slot = run.slotOf(value) ?? realSlots.get(value);
  const changed = value.kind === "array" && slot && isRearranged(value, slot);
  if (slot && !changed) return { kind: "sample", key: slot.origin.key };
  const reference = final && value.name && run.premises.naming.ofName(value.name);
  if (reference) return { kind: "reference", reference };
  const moment = momentIn(value);
  if (moment) return { kind: "date", text: textOf(moment)! };
  const part = (inner: Value): Observed => observe(run, inner, final, depth + 1);
  const collection = depth < MAX_DEPTH && collected(run, value);
  if (collection) return { kind: "collection", ...collection, items: collection.items.map(part) };
  if (value.kind === "array") {
    if (value.open || value.named || depth > MAX_DEPTH) {
      return { kind: "unknown", present: true, instanceOf: "Array" };
    }
    return { kind: "array", items: value.items.map(part) };
  }
  if (value.kind === "object" && depth <= MAX_DEPTH) return observeObject(run, value, final, part);
  if (value.kind === "unknown") {
    return final ? observeUnknown(run, value) : { kind: "unknown", present: false };
  }
  const instanceOf = value.kind === "function" ? "Function" : undefined;
  return { kind: "unknown", present: true, instanceOf };
}

function observeObject(
  run: Run,
  value: ObjectValue,
  final: boolean,
  part: (inner: Value) => Observed,
): Observed {
  const entries = new Map<string, Observed>();
  let exact = !value.open && !value.vagueKeys && !value.class && !value.model && !value.tagged;
  for (const spread of final && !value.open ? value.spreads ?? [] : []) {
    const sample = sampleOf(run, run.slotOf(spread)!);
    // A double's sample may gain entries from other tests.
    exact &&= sample.key.startsWith("arg:") && sample.kind === "object" && !sample.instanceOf;
    for (const [name, entry] of sample.kind === "object" ? sample.entries : []) {
      entries.set(name, ofSample(entry));
    }
  }
  for (const [name, inner] of value.props) {
    if (!final || !isPrivate(run, value.class, name)) entries.set(name, part(inner));
  }
  const instanceOf = final ? className(run, value.class) : undefined;
  return { kind: "object", entries: [...entries], exact, instanceOf };
}

/** Whether a class of the project's keeps a field to itself. */
function isPrivate({ checker }: Run, type: Value | undefined, name: string): boolean {
  const node = type?.kind === "function" && type.node;
  if (!node || !ts.isClassDeclaration(node)) return false;
  const field = checker.getTypeAtLocation(node).getProperty(name);
  return name.startsWith("#") || (!!field && isHidden(field));
}

function ofSample(sample: Sample): Observed {
  return sample.kind === "primitive"
    ? { kind: "primitive", value: sample.value, member: sample.member, copyOf: sample.key }
    : { kind: "sample", key: sample.key };
}

function className(run: Run, type: Value | undefined): Reference | string | undefined {
  if (type?.kind === "unknown" && /^#\w+$/.test(type.library ?? "")) return type.library!.slice(1);
  return type?.name && run.premises.naming.ofName(type.name);
}

/** The class that a name in the code stands for: an import, or a global. */
export function classNamed(run: Run, name: ts.Node): Reference | string | undefined {
  const symbol = symbolAt(run.checker, name);
  const { naming } = run.premises;
  return naming.ofClass(name) ?? (symbol && naming.globalName(resolveAlias(run.checker, symbol)));
}

function observeUnknown(run: Run, value: UnknownValue): Observed {
  if (value.spelling) return { kind: "unknown", present: false, spelling: value.spelling };
  if (value.of) {
    const portable = /^(String|Number|Boolean|Date|Function)$/.test(value.of);
    return { kind: "unknown", present: true, instanceOf: portable ? value.of : undefined };
  }
  if (
    !value.node || !run.premises.strictNulls || (value.node as ts.CallExpression).questionDotToken
  ) {
    return { kind: "unknown", present: value.present ?? false };
  }
  // A library may not keep to its types when it is given samples, so only objects are trusted.
  const { variants, nullish } = shapeOf(run.checker, run.checker.getTypeAtLocation(value.node));
  const present = nullish.length === 0 &&
    variants.every(({ kind }) => kind !== "any" && kind !== "number");
  return { kind: "unknown", present };
}
