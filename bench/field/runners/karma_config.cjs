// Runs inside Karma: the project's own config, if it has one, in a headless browser, with the
// results written to a file. Suites arrive titled `<spec>::<title>`.
const { writeFileSync } = require("node:fs");
const process = require("node:process");

const { FIELD_RESULTS, FIELD_KARMA_CONFIG, FIELD_KARMA_PLUGIN } = process.env;

function ResultsReporter() {
  const tests = [];
  const errors = [];
  let running;
  const save = () => writeFileSync(FIELD_RESULTS, JSON.stringify({ tests, errors }));

  this.onBrowserLog = (_browser, log) => {
    running = /@@spec (.+)@@/.exec(log)?.[1] ?? running;
    if (log.includes("@@line ")) process.stdout.write(`${log}\n`);
  };
  this.onSpecComplete = (_browser, result) => {
    const [file, suite = ""] = (result.suite[0] ?? "").split("::");
    const status = result.skipped ? "todo" : result.success ? "passed" : "failed";
    tests.push({ file, suite, title: result.description, status, message: result.log.join("\n") });
  };
  this.onBrowserError = (_browser, error) => {
    const message = error.message ?? String(error);
    // Jasmine holds errors between tests back until the end, when only their stack says whose they are.
    const named = /([\w./-]+?)(\.spec)?\.ts:\d+/g;
    const inStack = [...message.matchAll(named)].map((match) => `${match[1]}.spec.ts`)
      .map((path) => tests.find((test) => path.endsWith(test.file))?.file).find(Boolean);
    const file = inStack ?? (message.includes("thrown in afterAll") ? undefined : running);
    errors.push({ file, message: `unhandled ${message}` });
    save();
  };
  this.onRunComplete = save;
}

module.exports = (config) => {
  if (FIELD_KARMA_CONFIG) require(FIELD_KARMA_CONFIG)(config);
  else {
    config.set({
      frameworks: ["jasmine", ...(FIELD_KARMA_PLUGIN ? [FIELD_KARMA_PLUGIN] : [])],
      plugins: [
        require("karma-jasmine"),
        ...(FIELD_KARMA_PLUGIN ? [require(`${FIELD_KARMA_PLUGIN}/plugins/karma`)] : []),
      ],
    });
  }
  config.set({
    plugins: [
      ...config.plugins,
      require("karma-chrome-launcher"),
      { "reporter:results": ["type", ResultsReporter] },
    ],
    reporters: ["results"],
    client: { captureConsole: true, jasmine: { random: false } },
    listenAddress: "127.0.0.1",
    hostname: "127.0.0.1",
    browsers: ["Offline"],
    customLaunchers: {
      Offline: {
        base: "ChromeHeadless",
        flags: [
          ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
          "--disable-background-networking",
          "--disable-component-update",
          "--no-proxy-server",
          "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
        ],
      },
    },
    captureTimeout: 180_000,
    browserNoActivityTimeout: 120_000,
    browserDisconnectTimeout: 20_000,
    pingTimeout: 60_000,
    restartOnFileChange: false,
  });
};
