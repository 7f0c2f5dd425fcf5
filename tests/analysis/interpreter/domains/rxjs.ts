import type { Domain } from "../differential/domain.ts";
import { any, code, lines, mostly, names, numbered, perhaps, type Text } from "./pieces.ts";

const value = mostly(any("0", "1", "2", "3", "2"), any("(yes ? 1 : 2)", "undefined"), 30);
const count = any("0", "1", "1", "2", "3");
const time = any("10", "20", "35", "50");
const subject = any("a", "b", "c");
const predicate = mostly(
  any("(v) => v > 1", "(v) => v !== 2", "(v, i) => i !== 1", "(v) => (log(#, v), v < 3)"),
  any("(v) => yes", "(v) => no || v > 1", "(v) => { if (v === 2) throw 'p'; return true; }"),
);

const simple = mostly(
  any(
    code`of(${value})`,
    code`of(${value}, ${value}, ${value})`,
    code`from([${value}, ${value}])`,
    subject,
    subject,
    code`${subject}.asObservable()`,
    any("EMPTY", "NEVER", "throwError(() => 'e')", "concat(of(1), throwError(() => 'late'))"),
    any(code`timer(${time})`, code`timer(${time}, ${time})`, code`interval(${time})`),
    any(
      code`defer(() => (log(#, 0), of(${value})))`,
      code`from(Promise.resolve(${value}))`,
      "new Observable((s) => { s.next(1); log(#, s.closed); s.next(2); return () => log(#, 0); })",
      code`new Observable((s) => ${subject}.subscribe(s))`,
      code`new Observable((s) => { s.next(${value}); s.complete(); s.next(9); })`,
    ),
  ),
  any(
    "range(1, 2)",
    "hide(of(1, 2))",
    "race(a, of(4))",
    "(yes ? a : of(5))",
    "of(1, asapScheduler)",
  ),
  25,
);

const source = mostly(
  simple,
  any(
    code`${any("merge", "concat", "zip")}(${simple}, ${simple})`,
    code`${any("combineLatest", "forkJoin")}([${simple}, ${simple}])`,
    code`${any("combineLatest", "forkJoin")}([${simple}, ${simple}], (x, y) => x + y)`,
    code`forkJoin({ x: ${simple}, y: ${simple} })`,
    code`merge(${simple}, ${simple}, ${simple}, ${any("1", "2")})`,
    code`iif(() => ${any("true", "false", "no")}, ${simple}, ${simple})`,
  ),
  3,
);

const spying = any(
  "tap((v) => log(#, v))",
  "tap({ next: (v) => log(#, v), error: (e) => log(#, e), complete: () => log(#, 0) })",
  "finalize(() => log(#, 0))",
  "finalize(() => log(#, total++))",
);

const transforming = any(
  any("map((v) => v + 1)", "map((v, i) => i)", "map((v) => { if (v === 2) throw 'm'; return v; })"),
  code`${any("filter", "takeWhile", "skipWhile", "first", "last")}(${predicate})`,
  any(code`takeWhile(${predicate}, true)`, code`${any("first", "last")}(${predicate}, 7)`),
  any("first()", "last()", "first(null, 7)", "defaultIfEmpty(8)", "throwIfEmpty(() => 'none')"),
  code`${any("take", "take", "skip", "takeLast")}(${count})`,
  code`${any("scan", "reduce")}(${any("(t, v) => t + v", "(t, v, i) => t + i")}${any("", ", 10")})`,
  any(
    "distinctUntilChanged()",
    "distinctUntilChanged((x, y) => x <= y)",
    "distinctUntilChanged(undefined, (v) => v > 1)",
    "map((v) => ({ k: v })), distinctUntilKeyChanged('k'), pluck('k')",
  ),
  any("toArray()", "pairwise()", "ignoreElements()", "mapTo(6)"),
  code`${any("startWith", "endWith")}(${value}${any("", ", 5")})`,
  code`${any("takeUntil", "takeUntil", "withLatestFrom")}(${simple})`,
  code`${any("mergeWith", "concatWith", "zipWith", "combineLatestWith")}(${simple})`,
);

const inner = any(simple, code`${simple}.pipe(${any(spying, transforming)})`, "[v, i]");
const flattening = any(
  code`${any("switchMap", "mergeMap", "concatMap", "exhaustMap")}((v, i) => ${inner})`,
  code`${any("switchMap", "concatMap", "exhaustMap")}((v, i) => (log(#, i), ${inner}))`,
  any(
    code`mergeMap((v, i) => ${inner}, 2)`,
    code`switchMapTo(${simple})`,
    code`map((v, i) => ${inner}), ${any("mergeAll", "concatAll", "switchAll")}()`,
  ),
);

const recovering = any(
  code`catchError((e) => (log(#, e), ${simple}))`,
  any("catchError((e) => { throw 'again'; })", code`retry(${count})`),
  any(
    code`retry({ count: 2, delay: ${time} })`,
    code`retry({ count: 1, delay: (e, n) => (log(#, n), ${simple}) })`,
    code`catchError((e, caught) => total++ < 1 ? caught : EMPTY)`,
  ),
);

const timing = any(
  code`${any("delay", "debounceTime", "debounceTime", "throttleTime", "timeout")}(${time})`,
  code`timeout({ ${any("first", "each")}: ${time}, with: () => ${simple} })`,
);

const sharing = any(
  "share()",
  "shareReplay(1)",
  "shareReplay()",
  code`shareReplay({ bufferSize: ${any("1", "2")}, refCount: ${any("true", "false")} })`,
);

const unmodelled = any(
  "repeat(2)",
  "bufferCount(2)",
  "auditTime(10)",
  "skipUntil(b)",
  "every((v) => (log(#, v), v < 3))",
  "observeOn(asapScheduler)",
  "switchMap((v) => of(v), (x, y) => x + y)",
  "shareReplay(1, 15)",
  "take(yes ? 1 : 2)",
  "hide(map((v) => (log(#, v), v)))",
);

const operator = mostly(
  any(spying, spying, transforming, transforming, flattening, recovering, timing, sharing),
  unmodelled,
  30,
);

const pipe: Text = code`${source}.pipe(\n${lines(code`${operator},`, 0, 4)}\n)`;

const observer = any(
  "{ next: (v) => log(#, v), error: (e) => log(#, e), complete: () => log(#, 0) }",
  "{ next: (v) => log(#, v), error: (e) => log(#, e), complete: () => log(#, 0) }",
  "(v) => (latest = v), (e) => log(#, e)",
  code`(v) => { log(#, v); if (v === 1 && total++ < 2) ${subject}.next(2); }, () => {}`,
);

const action = any(
  code`${subject}.next(${value});`,
  code`${subject}.next(${value});`,
  code`${subject}.next(${value});`,
  any(code`${subject}.complete();`, code`${subject}.error('s');`, "log(#, b.value);"),
  any("one.unsubscribe();", "all.unsubscribe();", "log(#, one.closed);", "log(#, latest);"),
  code`all.add(${any("x", "x", "y", "b", "c")}.subscribe(${observer}));`,
);

const statement = mostly(
  perhaps(action),
  any(
    code`setTimeout(() => { ${action} }, ${any("5", "15", "20", "40", "90")});`,
    code`setTimeout(() => { ${action} }, ${any("5", "15", "20", "40", "90")});`,
    code`${any("firstValueFrom", "lastValueFrom")}(x${any("", ", { defaultValue: 7 }")})
      .then((v) => log(#, v), (e) => log(#, e));`,
  ),
  5,
);

export const RXJS: Domain = {
  name: "RxJS",
  imports: {
    rxjs: names(`
      BehaviorSubject EMPTY NEVER Observable ReplaySubject Subject Subscription asapScheduler
      combineLatest concat defer firstValueFrom forkJoin from iif interval lastValueFrom merge of
      race range throwError timer zip`),
    "rxjs/operators": names(`
      auditTime bufferCount catchError combineLatestWith concatAll concatMap concatWith debounceTime
      defaultIfEmpty delay distinctUntilChanged distinctUntilKeyChanged endWith every exhaustMap
      filter finalize first ignoreElements last map mapTo mergeAll mergeMap mergeWith observeOn
      pairwise pluck reduce repeat retry scan share shareReplay skip skipUntil skipWhile startWith
      switchAll switchMap switchMapTo take takeLast takeUntil takeWhile tap throttleTime
      throwIfEmpty timeout toArray withLatestFrom zipWith`),
  },
  programs: numbered(code`let total = 0, latest = 0, a = new Subject(),
b = new BehaviorSubject(1), c = new ReplaySubject(${any("", "1", "2")}), all = new Subscription();
const x = ${pipe};
const y = ${any(code`x.pipe(${operator})`, pipe)};
const one = ${any("x", "y")}.subscribe(${observer});
${lines(statement, 1, 7)}
return latest;`),
  floor: 0.75,
  cameWith: { firstValueFrom: ["retry({", "timeout({"] },
};
