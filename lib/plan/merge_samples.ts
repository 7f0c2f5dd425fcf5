import type { Sample } from "../analysis/test_values.ts";
import { fingerprint } from "../fingerprint.ts";

/**
 * One sample that serves two tests, holding what each of them reads; or nothing, if they clash.
 * `quoted` holds the keys of the samples that an expectation spells out.
 */
export function mergeSamples(
  a: Sample,
  b: Sample,
  quoted: ReadonlySet<string>,
): Sample | undefined {
  if (a.kind === "primitive" && b.kind === "primitive" && Object.is(a.value, b.value)) {
    return a.filler ? b : a;
  }
  if (a.key !== b.key) return undefined;
  // What was there only to complete a type gives way to what is read.
  if ((a.filler || b.filler) && !quoted.has(a.key)) {
    return a.filler ? (b.picked ? undefined : b) : a;
  }
  if (a.kind === "object" && b.kind === "object") return mergeObjects(a, b, quoted);
  if (a.kind === "built" && b.kind === "built") {
    if (fingerprint(a.entry) !== fingerprint(b.entry)) return undefined;
    return a.text === b.text || !(a.timed && b.timed) ? b.timed ? b : a : undefined;
  }
  if (a.kind === "array" && b.kind === "array") {
    const items = mergeLists(a.items, b.items, quoted);
    return items && { ...a, items };
  }
  if (a.kind === "function" && b.kind === "function") {
    if (a.runs || b.runs) {
      const args = a.runs && a.runs.at === b.runs?.at &&
        mergeLists(a.runs.args, b.runs.args, quoted);
      return args ? { ...a, runs: { ...a.runs!, args } } : undefined;
    }
    const returnsThis = a.returnsThis || b.returnsThis;
    if (a.results.length === 0 || b.results.length === 0) {
      return { ...(a.results.length ? a : b), returnsThis };
    }
    const results = mergeLists(a.results, b.results, quoted);
    return results && { ...a, results, returnsThis };
  }
  if (a.kind === "stream" && b.kind === "stream") {
    if (a.form !== b.form || fingerprint(a.next) !== fingerprint(b.next)) return undefined;
    if (a.outcome !== b.outcome) return b.outcome === "emits" && !b.value ? a : undefined;
    if (!a.value || !b.value) return a.value ? a : b;
  }
  if (
    a.kind === "promise" && b.kind === "promise" &&
    (a.rejects !== b.rejects || a.pending !== b.pending)
  ) return undefined;
  if (a.kind !== b.kind || a.kind === "primitive") return undefined;
  if (
    !("value" in a && "value" in b) || a.kind === "unnamed" || b.kind === "unnamed" ||
    b.kind === "primitive"
  ) return a;
  const value = mergeSamples(a.value!, b.value!, quoted);
  return value && { ...a, value, ...b.kind === "signal" && b.deep && { deep: true } };
}

function mergeLists(
  a: readonly Sample[],
  b: readonly Sample[],
  quoted: ReadonlySet<string>,
): Sample[] | undefined {
  const merged = a.length === b.length
    ? a.map((item, index) => mergeSamples(item, b[index], quoted))
    : [undefined];
  return merged.includes(undefined) ? undefined : merged as Sample[];
}

type ObjectSample = Sample & { readonly kind: "object" };

function mergeObjects(
  a: ObjectSample,
  b: ObjectSample,
  quoted: ReadonlySet<string>,
): Sample | undefined {
  if (JSON.stringify([a.type, a.instanceOf]) !== JSON.stringify([b.type, b.instanceOf])) {
    return undefined;
  }
  if (a.instance || b.instance) return fingerprint(a) === fingerprint(b) ? a : undefined;
  // The code counts on the keys of a dictionary that it lists.
  const keys = ({ entries }: ObjectSample): string => entries.map(([name]) => name).join();
  if ((a.listed || b.listed) && keys(a) !== keys(b)) return undefined;
  const entries = new Map(a.entries);
  for (const [name, part] of b.entries) {
    const merged = entries.has(name) ? mergeSamples(entries.get(name)!, part, quoted) : part;
    if (!merged) return undefined;
    entries.set(name, merged);
  }
  // A test that found a property missing must still find it missing.
  if ([...a.absent ?? [], ...b.absent ?? []].some((name) => entries.has(name))) return undefined;
  const extras = [...new Set([...a.extras, ...b.extras])];
  const fit = a.fit === "complete" ? b.fit : a.fit;
  return {
    ...a,
    entries: [...entries],
    extras,
    fit,
    absent: [...a.absent ?? [], ...b.absent ?? []],
  };
}
