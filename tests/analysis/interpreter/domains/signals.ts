import type { Domain } from "../differential/domain.ts";
import { any, code, lines, mostly, names, numbered, perhaps, type Text } from "./pieces.ts";

const value = mostly(any("0", "1", "2", "3"), any("(yes ? 1 : 2)", "NaN"), 25);
const equal = mostly(
  any(""),
  any(
    "equal: (x, y) => x % 2 === y % 2",
    "equal: () => false",
    "equal: (x, y) => (log(#, [x, y]), x === y)",
    "debugName: 'name'",
  ),
  4,
);

/** An expression over some signals. */
function over(signal: Text): Text {
  const read = code`${signal}()`;
  return mostly(
    any(
      code`${read} + ${read}`,
      code`${read} > 1 ? ${read} : plain`,
      code`${read} % 2`,
      code`${read} * plain`,
      code`untracked(${signal}) + ${read}`,
      code`list().length + ${read}`,
      code`(log(#, ${read}), ${read})`,
      code`(log(#, 0), box().n)`,
    ),
    any(code`no ? ${read} : ${read}`, code`${read} === 2 ? fail() : 1`),
  );
}

const computed = (signal: Text) => code`computed(() => ${over(signal)}, { ${equal} })`;
const linked = (signal: Text) =>
  any(
    code`linkedSignal(() => ${over(signal)}, { ${equal} })`,
    code`linkedSignal({ source: ${signal}, computation: (s, p) => ${
      any("s + (p?.value ?? 0)", "p ? p.source : s", "s + plain", "(log(#, s), b())")
    }, ${equal} })`,
  );

const writable = any("a", "a", "b", "link");
const readable = any("a", "view", "c", "c", "link", "link", "d", "d", "d", "fed");

const statement = any(
  code`${writable}.set(${value});`,
  any(code`${writable}.update((v) => v + 1);`, code`plain = ${value};`, code`feed.next(${value});`),
  any(
    code`list.update((all) => [...all, ${value}]);`,
    code`list.update((all) => (all.push(${value}), all));`,
    code`box.set({ n: ${value} });`,
    code`box().n = ${value};`,
  ),
  code`log(#, ${readable}());`,
  code`log(#, ${readable}());`,
  code`try { log(#, ${readable}()); } catch (error) { log(#, error); }`,
);

export const SIGNALS: Domain = {
  name: "signals",
  imports: {
    "@angular/core": names("computed linkedSignal signal untracked"),
    "@angular/core/rxjs-interop": ["toSignal"],
    rxjs: names("BehaviorSubject Subject"),
  },
  programs: numbered(code`let plain = 1;
const fail = () => { throw 'failed'; };
const a = signal(${value}, { ${equal} }), b = signal(${value}), view = b.asReadonly();
const list = signal([]), box = signal({ n: 1 }${any("", ", { equal: (x, y) => x.n === y.n }")});
const feed = ${any("new Subject()", "new BehaviorSubject(2)")};
const fed = toSignal(feed, { initialValue: 0, manualCleanup: true, ${equal} });
const c = ${computed(any("a", "view", "fed"))};
const link = ${linked(any("a", "b", "c"))};
const d = ${computed(any("a", "c", "link"))};
${
    lines(
      mostly(perhaps(statement), code`try { hide(${writable}).set(${value}); } catch {}`, 60),
      4,
      14,
    )
  }`),
  floor: 0.75,
};
