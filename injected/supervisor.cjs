// Starts a runner, and kills it with all that it started once its own input closes. That happens
// however SCuri ends, and this process is never too busy to notice.
const { spawn, spawnSync } = require("node:child_process");
const { openSync, readFileSync, writeSync } = require("node:fs");
const process = require("node:process");

const { args, cwd, env, output } = JSON.parse(readFileSync(process.argv[2], "utf8"));
const isWindows = process.platform === "win32";
const log = openSync(output, "a");
const runner = spawn(process.execPath, args, {
  cwd,
  env,
  detached: !isWindows,
  windowsHide: true,
  stdio: ["ignore", log, log],
});

function killAll() {
  try {
    if (!isWindows) process.kill(-runner.pid, "SIGKILL");
    else if (runner.exitCode === null) {
      spawnSync(`${env.SystemRoot}\\System32\\taskkill`, ["/pid", `${runner.pid}`, "/T", "/F"]);
    }
  } catch {
    // None is left.
  }
}

runner.on("error", (error) => {
  writeSync(log, `${error.stack}\n`);
  process.exit(1);
});
runner.on("exit", () => {
  killAll();
  process.exit(0);
});
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, killAll);
process.stdin.on("close", killAll).resume();
