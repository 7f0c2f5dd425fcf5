// Stops a test from reaching out through Node's modules, and the runner from writing in the user's
// project. It guards against accidents: native code, for one, goes past it.
const childProcess = require("node:child_process");
const dgram = require("node:dgram");
const dns = require("node:dns");
const fs = require("node:fs");
const net = require("node:net");
const path = require("node:path");
const process = require("node:process");
const { fileURLToPath } = require("node:url");
const { promisify } = require("node:util");
const threads = require("node:worker_threads");

/** Functions of `fs`, and which of their arguments they change. */
const WRITERS = {
  ...Object.fromEntries(
    ("writeFile appendFile truncate mkdir mkdtemp rm rmdir unlink chmod lchmod chown lchown utimes lutimes " +
      "createWriteStream open").split(" ").map((name) => [name, [0]]),
  ),
  ...{ copyFile: [1], cp: [1], symlink: [1], link: [1], rename: [0, 1] },
};
/** They change a link, and not what it leads to. */
const ON_LINKS = /^(rm|unlink|rename|symlink|l[cu])/;
const WRITING = fs.constants.O_WRONLY | fs.constants.O_RDWR | fs.constants.O_CREAT;
const DEVICE = /^\/dev\/(null|stdout|stderr|tty)$/;
/** Jest compiles a module in the test's own process, at the moment that it is imported. */
const COMPILER = /node_modules[\\/](@jest[\\/]transform|jest-haste-map|jest-resolve)[\\/]/;

const { realpathSync } = fs;

function isCompiling() {
  const { stackTraceLimit, prepareStackTrace } = Error;
  Error.stackTraceLimit = 200;
  Error.prepareStackTrace = (_error, frames) =>
    frames.map((frame) => frame.getFileName()).join("\n");
  const { stack } = new Error();
  Object.assign(Error, { stackTraceLimit, prepareStackTrace });
  return COMPILER.test(stack);
}

/** Replaces a method with one that first asks `check`, which returns an error to refuse. */
function guard(object, name, check, rejects = false) {
  const original = object[name];
  if (typeof original !== "function") return;
  const wrap = (inner, isAsync) =>
    function (...args) {
      const error = check(...args);
      if (!error) return inner.apply(this, args);
      if (isAsync) return Promise.reject(error);
      throw error;
    };
  const properties = Object.getOwnPropertyDescriptors(original);
  const promised = properties[promisify.custom];
  if (promised?.value) promised.value = wrap(promised.value, true);
  delete properties.prototype;
  object[name] = Object.defineProperties(wrap(original, rejects), properties);
}

function realPath(file) {
  try {
    return realpathSync.native(file);
  } catch {
    const parent = path.dirname(file);
    return parent === file ? file : path.join(realPath(parent), path.basename(file));
  }
}

function isInside(folder, file) {
  return (file + path.sep).startsWith(path.normalize(folder + path.sep));
}

function guardFiles(job, refuse) {
  const check = (name, target) => {
    // A descriptor was checked when it was opened.
    if (typeof target === "number" || target?.fd !== undefined || !target) return undefined;
    const file = path.resolve(target.href ? fileURLToPath(target.href) : String(target));
    if (DEVICE.test(file) || isInside(job.cache, file)) return undefined;
    const escape = refuse(`writes the file ${file}`);
    if (escape) return escape;
    const real = ON_LINKS.test(name)
      ? path.join(realPath(path.dirname(file)), path.basename(file))
      : realPath(file);
    if (isInside(job.scratch, real) || !job.fenced.some((folder) => isInside(folder, real))) {
      return undefined;
    }
    return Object.assign(new Error(`EROFS: SCuri keeps the project read-only, ${name} '${real}'`), {
      code: "EROFS",
    });
  };
  for (const [name, places] of Object.entries(WRITERS)) {
    const checkAll = (...args) => {
      const [, flags] = args;
      const reads = typeof flags === "number"
        ? (flags & WRITING) === 0
        : typeof flags !== "string" || !/[wa+]/.test(flags);
      if (name === "open" && reads) return undefined;
      return places.reduce((error, at) => error ?? check(name, args[at]), undefined);
    };
    guard(fs, name, checkAll);
    guard(fs, `${name}Sync`, checkAll);
    guard(fs.promises, name, checkAll, true);
  }
}

function addressOf(first, second) {
  const options = Array.isArray(first) ? first[0] : first;
  if (typeof options === "object" && options) {
    return options.path ?? `${options.host ?? "localhost"}:${options.port}`;
  }
  return Number.isNaN(Number(options))
    ? options
    : `${typeof second === "string" ? second : "localhost"}:${options}`;
}

function guardNetwork(refuse) {
  guard(
    net.Socket.prototype,
    "connect",
    (...args) => refuse(`opens a connection to ${addressOf(...args)}`),
  );
  guard(net.Server.prototype, "listen", () => refuse("listens for connections"));
  for (const name of ["bind", "connect", "send"]) {
    guard(dgram.Socket.prototype, name, () => refuse("opens a UDP socket"));
  }
  const resolvers = [dns, dns.Resolver.prototype, dns.promises, dns.promises.Resolver.prototype];
  resolvers.forEach((object, at) => {
    for (
      const name of Object.getOwnPropertyNames(object).filter((each) =>
        /^(lookup|resolve|reverse)/.test(each)
      )
    ) {
      guard(object, name, (host) => refuse(`looks up the host ${host}`), at >= 2);
    }
  });
}

function guardProcesses(lane, refuse) {
  for (
    const name of ["spawn", "spawnSync", "exec", "execSync", "execFile", "execFileSync", "fork"]
  ) {
    guard(
      childProcess,
      name,
      (command) => refuse(`starts the process ${String(command).split(" ")[0]}`),
    );
  }
  // A new thread would run with its guard asleep.
  threads.Worker = new Proxy(threads.Worker, {
    construct(...args) {
      const error = refuse("starts a thread");
      if (error) throw error;
      return Reflect.construct(...args);
    },
  });
  guard(
    process,
    "kill",
    (pid, signal) => signal !== 0 && pid !== process.pid && refuse("signals a process"),
  );
  guard(process, "abort", () => lane.isGuarding() && lane.crash("process.abort"));
}

module.exports = function guardNode(job, lane) {
  const refuse = (what) => lane.isGuarding() && !isCompiling() ? lane.escape(what) : undefined;
  guardFiles(job, refuse);
  guardNetwork(refuse);
  guardProcesses(lane, refuse);
};
