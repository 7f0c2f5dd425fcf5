import type { Domain } from "../differential/domain.ts";
import { any, code, lines, mostly, names, numbered, perhaps } from "./pieces.ts";

const value = mostly(any("0", "1", "2", "3"), any("(yes ? 1 : 2)"), 25);
const config = mostly(any(""), any(", { equal: (x, y) => x <= y }", ", { debounce: true }"), 5);

const selector = any(
  code`store.select((s) => s.n${config})`,
  code`store.select((s) => (log(#, s.m), s.m > 1))`,
  code`store.select(n$, store.select((s) => s.m), (n, m) => n + m${config})`,
  any("store.select({ n: n$ })", "store.state$", "n$"),
);

const write = any(
  code`store.patchState({ ${any("n", "m")}: ${value} });`,
  any("store.patchState((s) => ({ n: s.n + 1 }));", "store.setState((s) => ({ ...s, m: s.n }));"),
  code`store.setState({ n: ${value}, m: ${value} });`,
  code`${any("add", "load")}(${any(value, code`of(${value}, ${value})`, "feed")});`,
  code`feed.next(${value});`,
);

const action = any(
  code`opened({ id: ${value} })`,
  "closed()",
  code`page.itemAdded(${value})`,
  any("page.left()", "{ type: 'open' }", "{ type: yes ? 'open' : 'other' }"),
);
const creator = any("opened", "closed", "page.itemAdded", "page.left", "'open'", "hide(closed)");

const statement = any(
  perhaps(write),
  perhaps(write),
  code`${selector}.subscribe((v) => log(#, v));`,
  any("log(#, store.get());", "log(#, store.state());", "log(#, sum());", "log(#, twice());"),
  mostly(
    code`of(${action}, ${action}).pipe(ofType(${creator}, ${creator})).subscribe((a) => log(#, a));`,
    any(
      code`n$.subscribe((n) => { if (n === 1) { store.patchState({ m: 7 }); log(#, store.get()); } });`,
      "store.ngOnDestroy();",
    ),
    3,
  ),
);

export const NGRX: Domain = {
  name: "NgRx",
  imports: {
    "@ngrx/component-store": ["ComponentStore"],
    "@ngrx/effects": ["ofType"],
    "@ngrx/store": names("createAction createActionGroup emptyProps props"),
    rxjs: names("Subject of tap"),
  },
  programs: numbered(code`class Store extends ComponentStore {}
const store = new Store({ n: 0, m: 0 }), n$ = store.select((s) => s.n), feed = new Subject();
const add = store.updater((s, v) => ({ ...s, n: s.n + v }));
const load = store.effect((ids) => ids.pipe(tap((id) => (log(#, id), store.patchState({ m: id })))));
const sum = store.selectSignal((s) => s.n + s.m), twice = store.selectSignal(sum, (v) => v * 2);
const opened = createAction('open', props()), closed = createAction('close');
const page = createActionGroup({ source: 'Page', events: { 'Item Added': (id) => ({ id }), left: emptyProps() } });
${lines(statement, 3, 9)}`),
  floor: 0.75,
};
