// Runs in Karma's page: imports the specs one by one, follows Jasmine, and guards the page. The
// function is sent as text, so it stands alone.
module.exports = function runPage(page, { skip, variation, root }, guardWeb, varyRealm) {
  const LONGEST_WAIT_MS = 500;
  const MARK = Symbol();
  const lane = "page";
  const { XMLHttpRequest, Promise, JSON: { stringify } } = page;
  const native = (object, name) => object[`__zone_symbol__${name}`] ?? object[name];
  const [open, send] = ["open", "send"].map((name) => native(XMLHttpRequest.prototype, name));
  const realTimeout = native(page, "setTimeout").bind(page);
  const listen = native(page, "addEventListener").bind(page);
  const pause = (ms) => new Promise((done) => realTimeout(done, ms));

  let queued = [];
  /** The test that Jasmine runs, the one whose timer runs, and the one whose timer has just run. */
  let current, running, recent;
  const unfired = new Map();

  /** It waits for the answer, since the code that follows may never yield. */
  function post(event) {
    const request = new XMLHttpRequest();
    open.call(request, "POST", "/__scuri__", false);
    send.call(request, stringify([...queued, event]));
    queued = [];
  }
  function become(doing) {
    current = doing;
    running = recent = undefined;
    post({ type: "busy", lane, ...doing });
    reseed(doing.spec.slice(root.length) + (doing.test ?? ""));
  }
  const note = (type, text, by = running ?? current) => by && post({ type, ...by, text });
  const describe = (error) =>
    typeof error?.message === "string"
      ? `${error.name ?? "Error"}: ${error.message}`
      : String(error);
  function escape(text) {
    note("escape", text);
    return new Error(`SCuri stopped the test: it ${text}`);
  }

  /** Unhandled rejections are announced in a later task, in order, so one of ours marks their end. */
  function rejectionsHeard() {
    return new Promise((done) => {
      realTimeout(done, 200);
      // Zone cannot replace the promise of an async function.
      void (async () => {
        await pause(0);
        throw { [MARK]: done };
      })();
    });
  }

  function ownTimers(setName, clearName) {
    const [set, clear] = [page[setName], page[clearName]];
    page[setName] = function (callback, delay, ...args) {
      const by = running ?? current;
      if (typeof callback !== "function" || !by) return set.call(page, callback, delay, ...args);
      const id = set.call(
        page,
        function (...given) {
          const isLate = unfired.delete(id) && by !== current;
          if (isLate) post({ type: "late", lane, ...by });
          running = recent = by;
          realTimeout(() => recent = undefined);
          try {
            return callback.apply(this, given);
          } finally {
            running = undefined;
            if (isLate) post({ type: "back", lane });
          }
        },
        delay,
        ...args,
      );
      if (by.test !== undefined) unfired.set(id, delay ?? 0);
      return id;
    };
    page[clearName] = (id) => {
      unfired.delete(id);
      clear.call(page, id);
    };
  }

  function guardPage() {
    // Source maps and lazy chunks come from Karma too.
    guardWeb(page, escape, (address) => {
      const { origin, pathname } = new URL(address, page.location.href);
      return origin === page.location.origin &&
        /^\/(base\/|absolute|_karma_webpack_\/)|\.(js|map)$/.test(pathname);
    });
    page.open = (url) => {
      throw escape(`opens a window on ${url}`);
    };
    // Karma's own handler would end the run.
    page.onerror = null;
    for (const type of ["error", "unhandledrejection"]) {
      listen(type, (event) => {
        if (!current || event.target !== page) return;
        // Jasmine would blame the test that happens to be running.
        event.stopImmediatePropagation();
        event.preventDefault();
        if (event.reason?.[MARK]) return event.reason[MARK]();
        note(
          "unhandled",
          describe(event.reason ?? event.error ?? event.message),
          recent ?? current,
        );
      }, true);
    }
    // The policy blocks images, styles and fonts too, but a view that names one does no harm.
    listen("securitypolicyviolation", ({ effectiveDirective, blockedURI }) => {
      if (/^(script|connect|frame|form|worker)/.test(effectiveDirective)) {
        escape(`opens a connection to ${blockedURI.replace(/[?#].*/, "")}`);
      }
    });
    page.navigation?.addEventListener("navigate", (event) => {
      if (!current || event.destination.sameDocument) return;
      event.preventDefault();
      if (typeof event.downloadRequest === "string") escape("downloads a file");
      else note("crash", "It reloads or leaves the page.");
    });
    ownTimers("setTimeout", "clearTimeout");
    ownTimers("setInterval", "clearInterval");
  }

  /** Imports each spec, and returns Jasmine's suites and tests by their ids. */
  async function loadSpecs(env) {
    const nodes = new Map();
    const specs = [...page.__scuriSpecs];
    if (variation) specs.reverse();
    for (const [spec, load] of specs) {
      const known = env.topSuite().children.length;
      const result = { type: "result", spec, tests: [], errors: [] };
      become({ spec });
      const isLoaded = await load().then(
        () => true,
        (error) => void result.errors.push(describe(error)),
      );
      await rejectionsHeard();
      const tops = isLoaded ? env.topSuite().children.slice(known) : [];
      const file = { result, open: new Set(tops.map(({ id }) => id)) };
      const visit = ({ id, description, children }, above) => {
        const titles = [...above, description];
        nodes.set(id, { file, titles, spec, test: children ? undefined : titles.join(" ") });
        children?.forEach((child) => visit(child, titles));
      };
      tops.forEach((top) => visit(top, []));
      if (tops.length === 0) post(result);
    }
    return nodes;
  }

  function stackOf({ matcherName, message, stack }) {
    const frames = (stack ?? "").split("\n").filter((line) => /^\s+at /.test(line));
    return [
      matcherName ? `AssertionError: ${message}` : message.replace(/^Failed: /, ""),
      ...frames,
    ].join("\n");
  }

  function reporter(nodes) {
    const close = ({ file }, id) =>
      file.open.delete(id) && file.open.size === 0 && post(file.result);
    const started = ({ id }) => {
      const node = nodes.get(id);
      if (node) become({ spec: node.spec, test: node.test });
    };
    return {
      suiteStarted: started,
      specStarted: started,
      async specDone({ id, status, failedExpectations: [failure] }) {
        const node = nodes.get(id);
        if (!node) return;
        await rejectionsHeard();
        node.file.result.tests.push({
          titles: node.titles,
          status: status === "passed" || status === "failed" ? status : "skipped",
          error: failure && stackOf(failure),
        });
        current = { spec: node.spec };
        queued.push({ type: "busy", lane, ...current });
        close(node, id);
      },
      suiteDone({ id, failedExpectations }) {
        const node = nodes.get(id);
        node?.file.result.errors.push(...failedExpectations.map(stackOf));
        if (node) close(node, id);
      },
      async jasmineDone() {
        post({ type: "idle", lane });
        const delays = [...unfired.values()].filter((delay) => delay <= LONGEST_WAIT_MS);
        await pause(Math.max(0, ...delays) + 10);
        post({ type: "idle", lane });
        // Karma leaves the page now.
        current = undefined;
      },
    };
  }

  async function prepareJasmine() {
    const env = page.jasmine.getEnv();
    // A focus in one spec would keep the others from running.
    Object.assign(page, { fit: page.it, fdescribe: page.describe });
    const nodes = await loadSpecs(env);
    const specFilter = ({ id }) => {
      const node = nodes.get(id);
      return node !== undefined &&
        !skip.some(({ spec, test }) => spec === node.spec && test === node.test);
    };
    const { execute } = env;
    env.addReporter(reporter(nodes));
    // Karma's adapter configures Jasmine just before this.
    env.execute = (...args) => {
      const stopKey = "stopOnSpecFailure" in env.configuration() ? "stopOnSpecFailure" : "failFast";
      env.configure({
        specFilter,
        random: Boolean(variation && variation.shuffles),
        seed: variation?.seed,
        [stopKey]: false,
      });
      return execute.apply(env, args);
    };
  }

  const RealDate = page.Date;
  const reseed = varyRealm(page, variation);
  if (variation) {
    // Zone's fakeAsync puts back the Date that it saw when it loaded.
    const shifted = page.Date;
    let date = shifted;
    const set = (value) => date = value === RealDate ? shifted : value;
    Object.defineProperty(page, "Date", { get: () => date, set, configurable: true });
  }
  guardPage();
  page.__scuriRecord = (text) =>
    void queued.push({ type: "record", ...running ?? current, text: String(text) });
  const branches = new Set();
  page.__scuriBranch = (text) => {
    const event = { type: "branch", ...running ?? current, text };
    const key = [event.spec, event.test, text].join("\0");
    if (!branches.has(key)) queued.push(event);
    branches.add(key);
  };

  const karma = page.__karma__;
  const { loaded } = karma;
  karma.loaded = () =>
    prepareJasmine().then(() => loaded.call(karma), (error) => karma.error(describe(error)));
};
