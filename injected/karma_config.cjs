// The project's own Karma config, if it has one, in a headless browser that can reach nothing but
// Karma. The page posts its events to a middleware.
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const process = require("node:process");
const { emit, job } = require("./journal.cjs");
const runPage = require("./karma_page.cjs");
const varying = require("./vary_realm.cjs");
const guardWeb = require("./web_guard.cjs");

const POLICY = "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'; form-action 'self'";
// SCuri's own limits come first.
const NEVER_MS = 60 * 60_000;
let mapStack = (stack) => stack;

function framework(files) {
  const pattern = join(job.scratch, "karma_page.js");
  const { skip, variation, root } = job;
  const call = `(${runPage})(window, ${
    JSON.stringify({ skip, variation, root })
  }, ${guardWeb}, varyRealm);`;
  writeFileSync(pattern, ["(() => {", ...Object.values(varying), call, "})();"].join("\n"));
  files.unshift({ pattern, included: true, served: true, watched: false });
}
framework.$inject = ["config.files"];

function middleware() {
  return (request, response, next) => {
    if (request.url !== "/__scuri__") {
      if (request.url.includes("context.html")) {
        response.setHeader("Content-Security-Policy", POLICY);
      }
      return next();
    }
    let body = "";
    request.setEncoding("utf8").on("data", (text) => body += text).on("end", () => {
      for (const event of JSON.parse(body)) {
        for (const test of event.tests ?? []) test.error = test.error && mapStack(test.error);
        emit(event);
      }
      response.end();
    });
  };
}

function Reporter(formatError, emitter) {
  mapStack = (stack) => {
    const [message, ...frames] = stack.split(/\n(?=\s+at )/);
    return [message, formatError(frames.join("\n"))].join("\n");
  };
  const finish = () => emit({ type: "finished", whole: false });
  this.onBrowserError = (_browser, error) => console.error(`Error: ${error.message ?? error}`);
  this.onRunComplete = finish;
  // Some of the webpack builders would wait for the error to be fixed.
  emitter.on("compile_error", finish);
}
Reporter.$inject = ["formatError", "emitter"];

function takeOver(config, projectRequire) {
  config.set({
    // The last framework puts its file first, so the page hears of an error before Jasmine does.
    frameworks: [...config.frameworks, "scuri"],
    plugins: [...config.plugins, projectRequire("karma-chrome-launcher"), {
      "framework:scuri": ["factory", framework],
      "middleware:scuri": ["factory", middleware],
      "reporter:scuri": ["type", Reporter],
    }],
    beforeMiddleware: ["scuri", ...config.beforeMiddleware ?? []],
    reporters: ["scuri"],
    client: { captureConsole: false, useIframe: true, clearContext: false },
    listenAddress: "127.0.0.1",
    hostname: "127.0.0.1",
    browsers: ["Scuri"],
    customLaunchers: {
      Scuri: {
        base: "ChromeHeadless",
        flags: [
          ...process.getuid?.() === 0 ? ["--no-sandbox"] : [],
          ...[
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-breakpad",
          ],
          ...["--no-proxy-server", "--use-mock-keychain", "--password-store=basic"],
          "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ],
      },
    },
    captureTimeout: 180_000,
    browserNoActivityTimeout: NEVER_MS,
    pingTimeout: NEVER_MS,
    browserDisconnectTolerance: 0,
    singleRun: true,
    restartOnFileChange: false,
  });
  // A proxy to another server would be a way out.
  config.proxies = Object.fromEntries(
    Object.entries(config.proxies ?? {}).filter(([, to]) => String(to).startsWith("/")),
  );
}

module.exports = (projectRequire, { own, plugin }) => (config) => {
  if (own) {
    const loaded = projectRequire(own);
    const pending = (loaded.default ?? loaded)(config);
    if (pending?.then) return pending.then(() => takeOver(config, projectRequire));
  } else {
    config.set({
      frameworks: ["jasmine", ...plugin ? [plugin] : []],
      plugins: ["karma-jasmine", ...plugin ? [`${plugin}/plugins/karma`] : []].map((name) =>
        projectRequire(name)
      ),
    });
  }
  takeOver(config, projectRequire);
};
