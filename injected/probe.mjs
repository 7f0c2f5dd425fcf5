// Watches one test and reports what it saw, in the form that lib/verify/probing/sighting.ts reads.
// The project compiles this file as TypeScript, so its syntax is that of TypeScript 3.9.

const MAX_DEPTH = 5;
const MAX_ITEMS = 24;
/** Code that waits for the clock to move, or for another random number, gets the real one then. */
const MAX_READS = 10000;
const PATIENCE = 500;
const realm = globalThis;
const realTimeout = realm.setTimeout;

const tagOf = (value) => Object.prototype.toString.call(value).slice(8, -1);
const has = (value, method) => typeof value?.[method] === "function";
const symbolsOf = (value) => Object.getOwnPropertySymbols(value).map(String);
const vague = (of) => ({ kind: "vague", of, present: true });
const isDouble = (value) => symbolsOf(value).includes("Symbol(double)");
const isSignal = (value) =>
  typeof value === "function" && symbolsOf(value).includes("Symbol(SIGNAL)");
const isSpy = (value) => typeof value === "function" && (value.mock || has(value.calls, "allArgs"));
const callsOf = (spy) => spy.mock ? spy.mock.calls : spy.calls.allArgs();

/** A value as plain data. `names` holds the objects that the test has a variable for. */
function describe(value, names, depth = 0) {
  if (typeof value === "symbol") return vague();
  if (Object(value) !== value) {
    const text = Object.is(value, -0) ? "-0" : String(value);
    return { kind: "primitive", type: value === null ? "null" : typeof value, text };
  }
  if (names.has(value)) return names.get(value);
  if (typeof value === "function") return vague("Function");
  if (depth > MAX_DEPTH || isDouble(value)) return vague();
  const part = (inner) => describe(inner, names, depth + 1);
  const tag = tagOf(value);
  if (tag === "Array") {
    return {
      kind: "array",
      length: value.length,
      items: Array.from(value.slice(0, MAX_ITEMS), part),
    };
  }
  if (tag === "Map" || tag === "Set") {
    return { kind: "built", class: tag, from: describe(Array.from(value), names, depth) };
  }
  if (tag === "Date") {
    return isNaN(value)
      ? vague(tag)
      : { kind: "built", class: tag, from: part(value.toISOString()) };
  }
  const isLive = ["then", "subscribe", "unsubscribe", "addEventListener"].some((m) =>
    has(value, m)
  );
  if (isLive || ArrayBuffer.isView(value)) return vague();
  const prototype = Object.getPrototypeOf(value);
  const isPlain = prototype !== null && Object.getPrototypeOf(prototype) === null;
  const keys = tag === "Error" ? ["message"] : Object.keys(value);
  const stored = keys.filter((key) =>
    "value" in (Object.getOwnPropertyDescriptor(value, key) ?? {})
  );
  return {
    kind: "object",
    class: isPlain ? undefined : String(prototype?.constructor?.name ?? ""),
    exact: isPlain && stored.length === keys.length && keys.length <= MAX_ITEMS &&
      symbolsOf(value).length === 0,
    entries: stored.slice(0, MAX_ITEMS).map((key) => [key, part(value[key])]),
    readings: isPlain || tag === "Error" ? [] : readingsOf(value, part),
  };
}

/** What an instance says of itself through a method, as `[method, argument, result]`. */
function readingsOf(value, part) {
  try {
    if (has(value, "toISOString")) return [["toISOString", null, part(value.toISOString())]];
    const text = String(value);
    if (!text.startsWith("[object ")) return [["toString", null, part(text)]];
    if (!has(value, "get") || !has(value, "keys") || !has(value, "append")) return [];
    return Array.from(new Set(value.keys())).map((key) => ["get", key, part(value.get(key))]);
  } catch {
    return [];
  }
}

/** What a field shows of itself, by the way in which a test would read it. */
function facetsOf(value) {
  if (isSignal(value)) return has(value, "set") ? { signal: value() } : {};
  if (Object(value) !== value || isDouble(value) || !has(value, "markAsTouched")) {
    return { field: value };
  }
  const { touched, dirty, disabled } = value;
  const raw = has(value, "getRawValue") ? { getRawValue: value.getRawValue() } : {};
  return { ...raw, touched, dirty, disabled };
}

let release = () => {};

/** Holds the clock and the random numbers still until `release`, and counts their reads. */
function holdStill({ time, random }, reads) {
  release();
  const Clock = realm.Date;
  const draw = Math.random;
  let holds = true;
  const isHeld = (source) => holds && ++reads[source] < MAX_READS;
  // A fake clock moves only when the test moves it.
  const start = Clock.now();
  const isFake = realm.setTimeout !== realTimeout;
  const now = () =>
    isHeld("clock") ? Clock.parse(time) + (isFake ? Clock.now() - start : 0) : Clock.now();
  const held = new Proxy(Clock, {
    construct: (target, args, subclass) =>
      Reflect.construct(
        target,
        args.length > 0 ? args : [now()],
        subclass === held ? target : subclass,
      ),
    get: (target, key) => key === "now" ? now : target[key],
  });
  const drawn = () => isHeld("random") ? random : draw();
  // A source that is not given is one that the test holds for itself.
  if (time !== undefined) realm.Date = held;
  if (random !== undefined) Math.random = drawn;
  release = () => {
    holds = false;
    if (realm.Date === held) realm.Date = Clock;
    if (Math.random === drawn) Math.random = draw;
  };
}

/** Texts that would tie a spec to this machine. */
function machineTexts() {
  const { process, navigator, location, __karma__: karma } = realm;
  const texts = [navigator?.userAgent, karma && location.host];
  try {
    texts.push(process.version, process.platform, process.arch, process.cwd(), process.execPath);
    const os = process.getBuiltinModule("os");
    texts.push(os.hostname(), os.release(), os.userInfo().username, os.userInfo().homedir);
  } catch {
    // A browser has none of these.
  }
  return texts.filter((text) => typeof text === "string" && text !== "");
}

function nextTimerId() {
  const id = realm.setTimeout(() => {});
  realm.clearTimeout(id);
  return Number(id);
}

/** The runner's own `toEqual`, as a question. Jasmine's never throws, so a matcher asks for it. */
function equality(expect) {
  return (actual, expected) => {
    let equal = true;
    const asking = {
      asymmetricMatch(_, util) {
        equal = (util?.equals ? util : realm.jasmine.matchersUtil).equals(actual, expected);
        return true;
      },
    };
    try {
      if (realm.jasmine?.createSpy && realm.expectAsync) expect(0).toEqual(asking);
      else expect(actual).toEqual(expected);
    } catch {
      return false;
    }
    return equal;
  };
}

export function startProbe(id, expect, still) {
  const reads = { clock: 0, random: 0 };
  const names = new Map();
  const equals = equality(expect);
  const seen = {};
  const see = (key, value, known = names) => seen[JSON.stringify(key)] = describe(value, known);
  const send = () => realm.__scuriRecord(JSON.stringify({ id, seen, machine: machineTexts() }));
  const callsBefore = new Map();
  const errors = [];
  const emitted = [];
  const atEnd = [];
  let result;
  holdStill(still, reads);

  const fail = (error, how) => {
    errors.push(error);
    see(["thrown"], error);
    see(["how"], how);
    see(["error"], tagOf(error) === "Error" ? `${error.name}: ${error.message}` : undefined);
    send();
  };

  /** Notes at the end each reading that is not what it is now. */
  function compare(read) {
    const print = ([, value, known]) => JSON.stringify(describe(value, known));
    const before = new Map(read().map((each) => [String(each[0]), print(each)]));
    const firstTimer = nextTimerId();
    atEnd.push(() => {
      const lastTimer = nextTimerId();
      for (const each of read()) {
        const isTimer = typeof each[1] === "number" && each[1] > firstTimer && each[1] < lastTimer;
        if (!isTimer && before.get(String(each[0])) !== print(each)) see(each[0], each[1], each[2]);
      }
    });
  }

  function listen(name, source) {
    const values = [];
    source.subscribe((value) => values.push(value), () => {});
    const replayed = values.length;
    atEnd.push(() => values.length > replayed && see(["emits", name], values));
  }

  const spiesOf = (double) =>
    Object.getOwnPropertyNames(double).map((name) => [name, double[name]])
      .filter(([, member]) => isSpy(member));

  return {
    /** Called just before the act. Where building is the act, every call so far counts. */
    watch({ subject, fields, doubles, locals, spies, acted }) {
      const name = (role, variables) =>
        Object.keys(variables).filter((key) => Object(variables[key]) === variables[key])
          .forEach((key) => names.set(variables[key], { kind: "named", role, name: key }));
      name("local", locals);
      name("double", doubles);
      name("subject", { subject });
      const spied = Object.keys(doubles).filter((key) => isDouble(Object(doubles[key])));
      const all = () =>
        spied.flatMap((key) => spiesOf(doubles[key]).map(([method, spy]) => [key, method, spy]));
      for (const spy of acted ? [] : all().map((each) => each[2]).concat(spies.filter(isSpy))) {
        callsBefore.set(spy, callsOf(spy).length);
      }
      atEnd.push(() => {
        for (const [double, method, spy] of all()) {
          const before = callsBefore.get(spy) ?? 0;
          if (callsOf(spy).length > before) see(["calls", double, method], [before, callsOf(spy)]);
        }
      });
      const held = (field) => Object.getOwnPropertyDescriptor(subject, field)?.value;
      const without = (value) => new Map(Array.from(names).filter(([key]) => key !== value));
      compare(() =>
        fields.flatMap((field) =>
          Object.entries(facetsOf(held(field))).map((
            [via, value],
          ) => [["state", field, via], value, names])
        ).concat(
          Object.keys(locals).map((key) => [["local", key], locals[key], without(locals[key])]),
        )
      );
      for (const field of fields) {
        const source = Object(held(field));
        const isHot = !isDouble(source) && (has(source, "next") || has(source, "emit"));
        if (isHot && has(source, "subscribe") && !isSignal(source)) listen(field, source);
      }
      const early = { ...reads };
      atEnd.push(() => {
        for (const source of Object.keys(reads)) {
          if (reads[source] > 0) {
            see(["reads", source], reads[source] > early[source] ? "act" : "set-up");
          }
        }
      });
    },

    /** A `patient` probe awaits a promise that may never settle, for a while. */
    act(work, waits) {
      try {
        result = work();
      } catch (error) {
        return fail(error, "at once");
      }
      if (!waits || !has(result, "then")) return;
      let isWanted = true;
      const settled = Promise.resolve(result).then((value) => {
        if (!isWanted) return;
        result = value;
        see(["settled"], true);
      }, (error) => isWanted && fail(error, "rejects"));
      if (waits !== "patient") return settled;
      const late = new Promise((resolve) => realTimeout.call(realm, resolve, PATIENCE));
      return Promise.race([settled, late]).then(() => isWanted = false);
    },

    subscribe() {
      if (errors.length > 0 || !has(result, "subscribe") || isDouble(result)) return;
      result.subscribe((value) => emitted.push(value), (error) => fail(error, "fails"));
      atEnd.push(() => see(["emitted"], emitted));
    },

    /** What the test's own variable for the outcome would hold. */
    outcome: (what) => ({ result, emitted, errors })[what],

    see: (key, read) => see([key], read()),

    /** Notes whether an expectation holds, and what it was about. */
    check(index, matcher, isNegated, readActual, readArgs) {
      let holds = false;
      try {
        const [actual, args] = [readActual(), readArgs()];
        const [wanted] = args;
        const calls = matcher.startsWith("toHaveBeenCalled") ? callsOf(actual) : undefined;
        const fits = (call) => call.length === args.length && equals(Array.from(call), args);
        const tests = {
          toBe: () => Object.is(actual, wanted),
          toEqual: () => equals(actual, wanted),
          toContain: () => actual.includes(wanted),
          toBeInstanceOf: () => actual instanceof wanted,
          toBeNull: () => actual === null,
          toBeUndefined: () => actual === undefined,
          toBeDefined: () => actual !== undefined,
          toHaveBeenCalled: () => calls.length > 0,
          toHaveBeenCalledTimes: () => calls.length === wanted,
          toHaveBeenCalledWith: () => calls.some(fits),
        };
        see(["actual", index], calls ? [callsBefore.get(actual) ?? 0, calls] : actual);
        if (matcher === "toHaveBeenCalledWith") see(["call", index], calls.findIndex(fits));
        holds = tests[matcher]() !== isNegated;
      } catch {
        // What cannot be read is not as it was expected to be.
      }
      see(["holds", index], holds);
    },

    end() {
      see(["result"], result);
      for (const work of atEnd) work();
      release();
      send();
      return true;
    },
  };
}
