/** As much of an Angular application as resources, stores and signal forms need. It has no page. */
import type { Domain } from "./domain.ts";

const PARTS: NonNullable<Domain["imports"]> = {
  "@angular/core": [
    "createEnvironmentInjector",
    "Injector",
    "NgZone",
    "QueryList",
    "runInInjectionContext",
    "ɵChangeDetectionScheduler",
    "ɵEffectScheduler",
    "ɵINJECTOR_SCOPE",
    "ɵNoopNgZone",
  ],
  "@angular/common/http": ["provideHttpClient", "withNoXsrfProtection"],
  "@angular/common/http/testing": ["HttpTestingController", "provideHttpClientTesting"],
};

/** The imports of a domain, with those that its injection context is made of. */
export function withInjector({ imports = {}, injects }: Domain) {
  const added = Object.entries(injects ? PARTS : {})
    .map(([from, names]) => [from, [...imports[from] ?? [], ...names]] as const);
  return { ...imports, ...Object.fromEntries(added) };
}

// deno-lint-ignore no-explicit-any
export function injectionContext(parts: any, work: (angular?: object) => unknown) {
  if (!parts.createEnvironmentInjector) return work();
  const injector = parts.createEnvironmentInjector([
    { provide: parts.ɵINJECTOR_SCOPE, useValue: "root" },
    { provide: parts.ɵChangeDetectionScheduler, useValue: { notify() {} } },
    { provide: parts.NgZone, useValue: new parts.ɵNoopNgZone() },
    parts.provideHttpClient(parts.withNoXsrfProtection()),
    parts.provideHttpClientTesting(),
  ], parts.Injector.NULL);
  const angular = {
    tick: () => injector.get(parts.ɵEffectScheduler).flush(),
    query(items: unknown[]) {
      const list = new parts.QueryList();
      list.reset(items);
      return list;
    },
    async settle() {
      for (let turn = 0; turn < 100; turn++) await Promise.resolve();
    },
    answer(fails: boolean) {
      const urls = [];
      for (const open of injector.get(parts.HttpTestingController).match(() => true)) {
        if (open.cancelled) continue;
        urls.push(`${open.request.method} ${open.request.urlWithParams}`);
        if (fails) open.flush(null, { status: 500, statusText: "Server Error" });
        else open.flush("response");
      }
      return urls;
    },
  };
  return parts.runInInjectionContext(injector, () => work(angular));
}
