import type { Domain } from "../differential/domain.ts";
import { any, code, lines, mostly, names, numbered, perhaps } from "./pieces.ts";

const value = mostly(any("0", "1", "2", "3"), any("(yes ? 1 : 2)"), 25);
const params = any("id()", "id() || undefined", "({ n: id() })", "id() % 2");
const fallback = any("", "", "defaultValue: 9");

const promised = code`resource({ params: () => ${params}, loader: ${
  any(
    "async ({ params }) => (log(#, params), params)",
    "({ params }) => params === 2 ? Promise.reject(new Error('no')) : Promise.resolve([params])",
    "async ({ params }) => { await 0; if (id() === 3) throw 'no'; return params; }",
    "() => new Promise(() => {})",
  )
}, ${fallback} })`;

const streamed = code`rxResource({ params: () => ${params}, stream: ${
  any(
    "({ params }) => (log(#, params), of(params))",
    "({ params }) => params === 2 ? throwError(() => new Error('no')) : of(5, params)",
    "() => feed",
    "({ params }) => from(Promise.resolve(params))",
    "() => EMPTY",
  )
}, ${fallback} })`;

const requested = code`httpResource${any("", ".text")}(() => ${
  any(
    "`/items/${id()}`",
    "id() ? '/items' : undefined",
    "({ url: '/items', method: 'POST', body: {}, params: { n: id() % 2 } })",
  )
}, { ${
  any(fallback, "parse: (text) => [text, id()]", "parse: () => { throw new Error('no'); }")
} })`;

const which = any("first", "first", "second");
const read = any(
  code`log(#, ${which}.${
    any("status", "status", "isLoading", "hasValue", "error", "statusCode?.")
  }());`,
  code`try { log(#, ${which}.value()); } catch (error) { log(#, error); }`,
  "log(#, shown());",
);

// A test always lets promises settle once effects have run, and so does a program.
const load = code`angular.tick();
${mostly(code`log(#, angular.answer(${any("false", "false", "true")}));`, any(""), 5)}
await angular.settle();`;

const change = any(
  code`id.set(${value});`,
  code`id.set(${value});`,
  code`${which}.${any(code`set(${value})`, code`value.set(${value})`)};`,
  code`log(#, ${which}.reload());`,
);

export const RESOURCES: Domain = {
  name: "resources",
  injects: true,
  imports: {
    "@angular/core": names("computed resource signal"),
    "@angular/core/rxjs-interop": ["rxResource"],
    "@angular/common/http": ["httpResource"],
    rxjs: names("EMPTY Subject from of throwError"),
  },
  programs: numbered(code`const id = signal(${value}), feed = new Subject();
const first = ${any(promised, streamed, requested)};
const second = resource({ params: () => first.hasValue() ? first.value() : undefined, loader: async ({ params }) => [params] });
const shown = computed(() => second.isLoading() ? 'wait' : first.status());
(async () => {
${
    lines(
      any(
        load,
        load,
        read,
        read,
        perhaps(change, 30),
        code`feed.next(${value}); await angular.settle();`,
      ),
      3,
      12,
    )
  }
${read}
})();`),
  floor: 0.7,
};
