// Removes a scratch folder once its input closes, which it does however SCuri ends.
const { rmSync } = require("node:fs");
const process = require("node:process");

for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => {});

// A runner that is being killed at the same moment may still add a file.
function remove(tries) {
  try {
    rmSync(process.argv[1], { recursive: true, force: true });
  } catch {
    if (tries > 0) setTimeout(remove, 200, tries - 1);
  }
}

process.stdin.on("close", () => remove(25)).resume();
