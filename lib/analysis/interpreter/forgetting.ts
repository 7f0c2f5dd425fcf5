import { Attached } from "./attached.ts";
import { nothingSeen, type Run, type Seen } from "./run.ts";
import { maybeOneOf, type ObjectValue, partsOf, type Value } from "./value.ts";

/** The samples whose parts, read or not, are no longer what the test gave. */
const blurred = new WeakSet<ObjectValue>();

/** What `blur` made, with the strays that it allows for. Blurring it again would add nothing. */
const madeVague = new Attached<Value, readonly Value[]>();
const NO_STRAYS: readonly Value[] = [];

/** Gives up what a list or an object holds itself. */
export function blur(run: Run, value: Value): void {
  if (value.kind !== "array" && value.kind !== "object") return;
  run.changes(value);
  if (!value.open) run.loses(value.epoch);
  value.open = true;
  if (value.kind === "array") return;
  value.vagueKeys = true;
  // A method or a double is not what such code replaces.
  const vague = (old: Value): Value => {
    if ((old.kind === "function" && (value.class || value.model)) || run.slotOf(old)?.spied) {
      return old;
    }
    const { strays = NO_STRAYS } = value;
    if (madeVague.get(old) === strays) return old;
    const made = maybeOneOf([old, ...strays]);
    madeVague.set(made, strays);
    return made;
  };
  for (const [name, old] of value.props) {
    if (old.kind === "primitive") run.loses(value.epoch);
    value.props.set(name, vague(old));
  }
  const { model } = value;
  if (!model || !run.slotOf(value) || blurred.has(value)) return;
  blurred.add(value);
  value.model = (name, site) => {
    const part = model(name, site);
    return part && vague(part);
  };
}

/**
 * Gives up all that lies within a value, because code that cannot be followed may change it, now
 * or later. With `plain`, only the lists, objects and collections that the code itself has made.
 */
export function forget(
  run: Run,
  value: Value,
  what: "all" | "plain" = "all",
  seen: Seen = nothingSeen(),
): void {
  if (value.kind === "primitive") return;
  const visit = (each: Value, done: Set<Value>): void => {
    if (each.kind === "primitive" || done.has(each) || (each === run.subject && each !== value)) {
      return;
    }
    done.add(each);
    if (what === "plain" ? !isPlain(run, each) : run.slotOf(each)?.spied) return;
    const parts = each.kind === "unknown"
      ? [...each.candidates ?? [], ...what === "all" ? each.reach ?? [] : []]
      : partsOf(each);
    each.forget?.();
    blur(run, each.kind === "function" && each.props.has("set") ? each.cell ?? each : each);
    for (const part of parts) visit(part, done);
  };
  visit(value, seen[what]);
  const empty = value.kind === "unknown" && !value.candidates?.length && !value.forget &&
    (what === "plain" || !value.reach?.length);
  if (!empty) run.loose.set(value, (later) => visit(value, later[what]));
}

export function forgetEach(run: Run, values: readonly Value[]): void {
  const seen = nothingSeen();
  for (const value of values) forget(run, value, "all", seen);
}

function isPlain(run: Run, value: Value): boolean {
  if (value.kind !== "object" && value.kind !== "array") return value.kind === "unknown";
  if (run.isShared(value) || run.slotOf(value)) return false;
  return value.kind === "array" || !!value.iterate || !(value.class || value.model);
}
