import { deepStrictEqual, ok, rejects, strictEqual } from "node:assert";
import * as fs from "node:fs";
import process from "node:process";
import { commit, commitThrough } from "../../lib/tree/commit.ts";
import { diskTree } from "../../lib/tree/disk_host.ts";
import {
  FileAlreadyExistsError,
  FileChangedError,
  InterruptedError,
} from "../../lib/tree/tree_errors.ts";
import { AFTER, BEFORE, everyKindOfAction, systemError, watchedDisk } from "./faulty_disk.ts";
import { onDisk, scratchFolder } from "./scratch_folder.ts";

const posixOnly = { ignore: Deno.build.os === "windows" };

function run(root: string, before: Parameters<typeof watchedDisk>[0]) {
  return commitThrough(watchedDisk(before), everyKindOfAction(root), { root });
}

/** The changes that a commit makes before it starts to tidy up. */
async function stepsOfCommit() {
  using project = scratchFolder(BEFORE);
  const names: string[] = [];
  await run(project.root, (_, name) => names.push(name));
  ok(names.indexOf("unlinkSync") > 10);
  return names.slice(0, names.indexOf("unlinkSync"));
}

async function inProcess(...args: string[]) {
  const script = new URL("./commit_process.ts", import.meta.url).href;
  const command = new Deno.Command(Deno.execPath(), { args: ["run", "-A", script, ...args] });
  const { stdout, stderr, signal } = await command.output();
  return {
    signal,
    said: [stdout, stderr].map((out) => new TextDecoder().decode(out)).join("").trim(),
  };
}

const usersFiles = (root: string) =>
  Object.entries(onDisk(root)).filter(([path, text]) => text !== null && !path.includes(".scuri-"));

Deno.test("a disk that fills up at any step leaves every file as it was", async () => {
  for (const fullAt of (await stepsOfCommit()).keys()) {
    using project = scratchFolder(BEFORE);
    let previous = "";
    const failing = run(project.root, (step, name, [path]) => {
      const fallback = step === fullAt + 1 && ["copyFileSync", "renameSync"].includes(name) &&
        previous === "linkSync";
      previous = name;
      if (step !== fullAt && !fallback) return;
      if (name === "writeFileSync") fs.writeFileSync(path as string, "");
      throw systemError("ENOSPC");
    });
    await rejects(failing, { name: "DiskError", message: /the disk is full. No file was changed/ });
    deepStrictEqual(onDisk(project.root), BEFORE, `step ${fullAt}`);
  }
});

Deno.test("a disk without hard links is written all the same", async () => {
  using project = scratchFolder(BEFORE);
  await run(project.root, (_, name) => {
    if (name === "linkSync") throw systemError("EPERM");
  });
  deepStrictEqual(onDisk(project.root), AFTER);
});

Deno.test("when undoing fails too, the error says where the old content is", async () => {
  using project = scratchFolder(BEFORE);
  let renames = 0;
  const error = await run(project.root, (_, name) => {
    if (name === "renameSync" && ++renames > 1) throw systemError("EIO");
  }).catch((error) => error);
  const [, path, backup] = /put back: (.*) \(the old one is (.*)\)/.exec(error.message)!;
  deepStrictEqual([path, fs.readFileSync(backup, "utf8")], [`${project.root}/gone`, "gone"]);
});

Deno.test("an editor's save while the commit prepares is kept", async () => {
  using project = scratchFolder(BEFORE);
  const save = () => fs.writeFileSync(`${project.root}/edited`, "own");
  await rejects(run(project.root, (step) => step === 2 && save()), FileChangedError);
  deepStrictEqual(onDisk(project.root), { ...BEFORE, edited: "own" });
});

Deno.test("a file that another program makes at the last moment is kept", async () => {
  using project = scratchFolder();
  const tree = diskTree(project.root);
  tree.create("a", "ours");
  const disk = watchedDisk((_, name) => {
    if (name === "linkSync") fs.writeFileSync(`${project.root}/a`, "theirs");
  });
  await rejects(commitThrough(disk, tree, project), FileAlreadyExistsError);
  deepStrictEqual(onDisk(project.root), { a: "theirs" });
});

Deno.test("SIGINT at any step leaves every file as it was", posixOnly, async () => {
  for (const step of (await stepsOfCommit()).keys()) {
    using project = scratchFolder(BEFORE);
    const interrupted = run(project.root, (at) => at === step && process.emit("SIGINT", "SIGINT"));
    await rejects(interrupted, InterruptedError);
    deepStrictEqual(onDisk(project.root), BEFORE, `step ${step}`);
  }
});

Deno.test("real signals undo a commit, and end the process again after it", posixOnly, async () => {
  for (const signal of ["SIGINT", "SIGTERM"]) {
    using project = scratchFolder(BEFORE);
    const { said } = await inProcess(project.root, signal, "1");
    strictEqual(said, `Stopped by ${signal}. No file was changed.`);
    deepStrictEqual(onDisk(project.root), BEFORE);
  }
  using project = scratchFolder(BEFORE);
  strictEqual((await inProcess(project.root, "signal-afterwards")).signal, "SIGINT");
});

Deno.test(
  "after SIGKILL at any step each file is whole, and the next run tidies up",
  posixOnly,
  async () => {
    const whole = new Set([...Object.entries(BEFORE), ...Object.entries(AFTER)].map(String));
    for (let step = 0; step <= (await stepsOfCommit()).length; step++) {
      using project = scratchFolder(BEFORE);
      const { root } = project;
      strictEqual((await inProcess(root, "SIGKILL", String(step))).signal, "SIGKILL");
      const left = usersFiles(root);
      deepStrictEqual(left.filter((file) => !whole.has(String(file))), []);
      ok(left.some(([path]) => path === "edited") && left.some(([, text]) => text === "moved"));

      for (const path of Object.keys(onDisk(root))) {
        if (path.endsWith(".scuri-lock")) fs.utimesSync(`${root}/${path}`, 0, 0);
      }
      const next = diskTree(root);
      next.overwrite("edited", "next");
      next.overwrite("src/other", "next");
      await commit(next, project);
      deepStrictEqual(Object.keys(onDisk(root)).filter((path) => path.includes(".scuri-")), []);
    }
  },
);

Deno.test(
  "a read-only folder leaves every file as it was, and a dry run says so",
  posixOnly,
  async () => {
    using project = scratchFolder(BEFORE);
    fs.chmodSync(project.root, 0o777);
    fs.chmodSync(`${project.root}/src`, 0o555);
    try {
      for (const kind of ["dry", "real"]) {
        const { said } = await inProcess(project.root, "unprivileged", kind);
        strictEqual(said, "Cannot be written: permission is denied. No file was changed.");
        deepStrictEqual(onDisk(project.root), BEFORE);
      }
    } finally {
      fs.chmodSync(`${project.root}/src`, 0o755);
    }
  },
);

Deno.test("processes that edit one file at once lose no edit", async () => {
  using project = scratchFolder({ log: "" });
  const results = await Promise.all(
    ["a", "b", "c"].map((id) => inProcess(project.root, "append", id)),
  );
  deepStrictEqual(results.map(({ said }) => said), ["", "", ""]);
  const { log, ...others } = onDisk(project.root);
  deepStrictEqual([new Set(log!.trim().split("\n")).size, others], [45, {}]);
});
