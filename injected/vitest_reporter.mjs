// Reports each spec as Vitest finishes it, and adds the set-up file to whatever config it has read.
import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { join } from "node:path";
import process from "node:process";

const { emit, job } = createRequire(process.env.SCURI_JOB)("./scripts/node_modules/journal.cjs");
const SETUP = join(job.cwd, ".scuri", "vitest_setup.mjs").replace(/\\/g, "/");
const STATUS = { pass: "passed", fail: "failed" };

function stackOf(error) {
  const frames = error.stacks?.map(({ file, line }) => `    at ${file}:${line}`) ??
    String(error.stack).split("\n").filter((line) => /^\s+at /.test(line));
  return [`${error.name ?? "Error"}: ${error.message}`, ...frames].join("\n");
}

function resultOf(file) {
  const tests = [];
  const errors = [];
  const visit = (task, titles) => {
    const stacks = (task.result?.errors ?? []).map(stackOf);
    if (!task.tasks) {
      const status = STATUS[task.result?.state] ?? "skipped";
      tests.push({ titles, status, error: status === "failed" ? stacks[0] : undefined });
      return;
    }
    errors.push(...stacks);
    for (const child of task.tasks) visit(child, [...titles, child.name]);
  };
  visit(file, []);
  return { type: "result", spec: file.filepath, tests, errors };
}

/** Vitest's own order depends on how long each file took the last time. */
class Sequencer {
  shard(specs) {
    return specs;
  }

  sort(specs) {
    const rank = (spec) => {
      const path = (spec.moduleId ?? spec[1]).slice(job.root.length);
      return job.variation
        ? createHash("sha256").update(job.variation.seed + path).digest("hex")
        : path;
    };
    return [...specs].sort((a, b) => rank(a) < rank(b) ? -1 : 1);
  }
}

export default class {
  #reported = new Set();

  onInit(vitest) {
    for (
      const config of new Set([
        vitest.config,
        ...vitest.projects.map((project) => project.config),
      ])
    ) {
      if (config.browser?.enabled) {
        throw new Error("SCuri cannot guard tests in Vitest's browser mode.");
      }
      config.setupFiles = [SETUP, ...config.setupFiles.filter((path) => path !== SETUP)];
      Object.assign(config, { bail: 0, retry: 0, maxConcurrency: 1 });
      Object.assign(config.sequence, { sequencer: Sequencer, setupFiles: "list" });
      Object.assign(config.sequence, {
        shuffle: Boolean(job.variation?.shuffles),
        seed: job.variation?.seed ?? 0,
      });
      if (job.serial) {
        Object.assign(config, { fileParallelism: false, maxWorkers: 1, minWorkers: 1 });
      }
    }
  }

  onTestModuleEnd({ task }) {
    // A file whose worker died is not finished.
    if (
      this.#reported.has(task.filepath) || /^(run|queued)$/.test(task.result?.state ?? task.mode)
    ) return;
    this.#reported.add(task.filepath);
    emit(resultOf(task));
  }

  onTestRunEnd(modules, errors) {
    this.onFinished(modules.map(({ task }) => task), errors);
  }

  // Vitest 2 and older call only this.
  onFinished(files = [], errors = []) {
    for (const task of files) this.onTestModuleEnd({ task });
    for (const error of errors) console.error(stackOf(error), error.cause ?? "");
    emit({ type: "finished", whole: errors.length === 0 });
  }
}
