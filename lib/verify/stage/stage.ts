import { Buffer } from "node:buffer";
import { type ChildProcess, spawn } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import * as fs from "node:fs";
import process from "node:process";
import { ScuriError } from "../../errors.ts";
import { join } from "../../tree/path.ts";
import { SCRIPTS } from "../embedded_scripts.ts";
import type { Variation } from "../variation.ts";
import { type Culprit, eventReader, type RunEvent } from "./events.ts";
import { Mirror } from "./mirror.ts";
import { findNode, type NodeProgram } from "./programs_on_path.ts";
import { nodeFlagsIn, runnerEnvironment } from "./runner_environment.ts";
import { makeScratchFolder } from "./scratch_folder.ts";
import { type Halt, type TimeLimits, Watchdog } from "./watchdog.ts";

const POLL_MS = 50;
/** A test that prints in an endless loop leaves more than a string can hold. */
const LONGEST_OUTPUT = 8 * 1024 * 1024;

/** One start of a runner. `cwd` and the keys of `files` are the user's paths. */
export interface Launch {
  /** The command that the user would type, for messages. */
  readonly command: string;
  readonly script: string;
  readonly args: readonly string[];
  readonly cwd: string;
  readonly env?: Readonly<Record<string, string>>;
  readonly nodeFlags?: readonly string[];
  /** Files that the mirror holds for this start alone. */
  readonly files?: ReadonlyMap<string, string>;
}

/** What the injected scripts are told. */
export interface Orders {
  readonly variation: Variation | undefined;
  readonly timeZone?: string;
  /** Tests that stopped an earlier start. */
  readonly skip: readonly Culprit[];
  /** Whether to run one spec at a time, so that a crash has one suspect. */
  readonly serial: boolean;
}

export interface Started {
  readonly events: readonly RunEvent[];
  readonly halt: Halt;
  readonly output: string;
}

interface Attendant {
  /** Closes its input, which is also what it sees when this process is killed. */
  dismiss(): Promise<void>;
  readonly isGone: boolean;
}

/** The scratch folder of a trial, and the processes that run in it. */
export class Stage {
  starts = 0;
  #running: Attendant | undefined;
  #isClosed = false;

  #hangs = 0;

  private constructor(
    readonly mirror: Mirror,
    readonly node: NodeProgram,
    readonly limits: TimeLimits,
    private readonly scratch: string,
    private readonly janitor: Attendant,
  ) {}

  static async open(root: string, chosen: string | undefined, limits: TimeLimits): Promise<Stage> {
    const node = await findNode(root, chosen);
    const scratch = makeScratchFolder(root);
    const janitor = attend(node, ["-e", SCRIPTS["janitor.cjs"], scratch], "unref");
    try {
      fs.mkdirSync(scriptsIn(scratch), { recursive: true });
      for (const [name, text] of Object.entries(SCRIPTS)) {
        fs.writeFileSync(join(scriptsIn(scratch), name), text);
      }
      return new Stage(new Mirror(root, scratch), node, limits, scratch, janitor);
    } catch (cause) {
      await janitor.dismiss();
      if (!(cause instanceof Error && "code" in cause)) throw cause;
      throw new ScuriError(`It could not be copied to ${scratch}: ${cause.message}`, {
        path: root,
      });
    }
  }

  script(name: keyof typeof SCRIPTS): string {
    return join(scriptsIn(this.scratch), name);
  }

  /** A folder that runners may write in at any time, and that lasts from run to run. */
  get cache(): string {
    return join(this.scratch, "cache");
  }

  /** Starts a runner, and returns once it and all that it started have ended. */
  start(launch: Launch, orders: Orders): Promise<Started> {
    if (this.#isClosed) throw new Error("The trial is closed.");
    return this.mirror.holding(launch.files ?? new Map(), () => this.#supervise(launch, orders));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#running?.dismiss();
    await this.janitor.dismiss();
  }

  async #supervise(launch: Launch, orders: Orders): Promise<Started> {
    const { mirror, scratch, node } = this;
    const [job, log, output] = ["json", "events", "output"]
      .map((kind) => join(scratch, `start-${this.starts}.${kind}`));
    this.starts++;
    const flags = [
      ...nodeFlagsIn(process.env.NODE_OPTIONS),
      ...launch.nodeFlags ?? [],
      `--require=${JSON.stringify(this.script("preload.cjs"))}`,
    ];
    const cwd = mirror.place(launch.cwd);
    const own = { ...launch.env, NODE_OPTIONS: flags.join(" "), PWD: cwd, SCURI_JOB: job };
    fs.writeFileSync(log, "");
    fs.writeFileSync(output, "");
    fs.writeFileSync(
      job,
      JSON.stringify({
        ...{ log, output, cwd, scratch, cache: this.cache, root: mirror.place(mirror.root) },
        args: [launch.script, ...launch.args],
        env: runnerEnvironment(scratch, node.path, {
          ...own,
          ...orders.timeZone && { TZ: orders.timeZone },
        }, orders.variation),
        fenced: [...mirror.fenced],
        ...orders,
        skip: orders.skip.map(({ spec, test }) => ({ spec: mirror.place(spec), test })),
      }),
    );

    const supervisor = this.#running = attend(node, [this.script("supervisor.cjs"), job]);
    // On a busy machine a slow one-off, such as reading source maps, would stop every start.
    const test = this.limits.test * Math.min(2 ** this.#hangs, 4);
    const watchdog = new Watchdog({ ...this.limits, test }, performance.now());
    const read = eventReader(log);
    const events: RunEvent[] = [];
    const listen = (): void => {
      for (const each of read()) {
        const event = "spec" in each ? { ...each, spec: mirror.original(each.spec) } : each;
        events.push(event);
        watchdog.hear(event, performance.now());
      }
    };
    let halt: Halt | undefined;
    try {
      while (!supervisor.isGone && halt === undefined) {
        await new Promise((done) => setTimeout(done, POLL_MS));
        if (this.#isClosed) throw new Error("The trial was closed during a run.");
        listen();
        halt = watchdog.overdue(performance.now());
      }
    } finally {
      await supervisor.dismiss();
    }
    listen();
    const printed = stripVTControlCharacters(readEnd(output));
    if (halt?.kind === "hang") this.#hangs++;
    return { events, halt: halt ?? watchdog.atExit(), output: printed };
  }
}

function readEnd(path: string): string {
  const { size } = fs.statSync(path);
  const bytes = Buffer.alloc(Math.min(size, LONGEST_OUTPUT));
  const file = fs.openSync(path, "r");
  try {
    return bytes.toString(
      "utf8",
      0,
      size && fs.readSync(file, bytes, 0, bytes.length, size - bytes.length),
    );
  } finally {
    fs.closeSync(file);
  }
}

/** Runners leave a file under `node_modules` untransformed. */
function scriptsIn(scratch: string): string {
  return join(scratch, "scripts", "node_modules");
}

/** Starts a script out of reach of the signals that end this process, so it can clean up after it. */
function attend(node: NodeProgram, args: readonly string[], mode?: "unref"): Attendant {
  const child: ChildProcess = spawn(node.path, args, {
    detached: true,
    windowsHide: true,
    stdio: ["pipe", "ignore", "ignore"],
    env: { SystemRoot: process.env.SystemRoot ?? "" },
  });
  let isGone = false;
  const gone = new Promise((done) => child.once("exit", done).once("error", done))
    .then(() => void (isGone = true));
  child.stdin?.on("error", () => {});
  if (mode === "unref") child.unref();
  return {
    dismiss(): Promise<void> {
      child.ref();
      child.stdin?.destroy();
      return gone;
    },
    get isGone(): boolean {
      return isGone;
    },
  };
}
