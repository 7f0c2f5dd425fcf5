import { ScuriError } from "../errors.ts";
import { basename, dirname, join, resolve } from "../tree/path.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { buildErrors, firstError } from "./build_errors.ts";
import { importedFiles } from "./imported_files.ts";
import { readOutcome, type Stopper } from "./read_outcome.ts";
import type { Target } from "./runners/target.ts";
import { failedSpec, type SpecOutcome } from "./spec_outcome.ts";
import type { Culprit } from "./stage/events.ts";
import { isSpec } from "./stage/mirror.ts";
import type { Launch, Stage, Started } from "./stage/stage.ts";
import type { Variation } from "./variation.ts";

export interface RunSetup {
  readonly workspace: Workspace;
  readonly stage: Stage;
  readonly target: Target;
  readonly variation: Variation | undefined;
  readonly timeZone?: string;
}

const OUT_OF_MEMORY = /heap out of memory|ERR_WORKER_OUT_OF_MEMORY/;

/**
 * Gets every spec of one target an outcome. That takes one start, unless something stops the build
 * or the runner: it is then blamed, and the specs that have no outcome yet are run without it.
 */
export async function runToTheEnd(
  setup: RunSetup,
  specs: readonly string[],
): Promise<Map<string, SpecOutcome>> {
  const run = new TargetRun(setup, specs);
  await run.settle(specs);
  if ([...run.outcomes.values()].every(({ failure }) => failure && failure.kind !== "no-runner")) {
    await run.tryEmptySpec();
  }
  return run.outcomes;
}

class TargetRun {
  readonly outcomes = new Map<string, SpecOutcome>();
  readonly #stoppers: Stopper[] = [];
  readonly #imports: (path: string) => ReadonlySet<string>;
  readonly #tidy = (message: string): string => this.setup.stage.mirror.tidy(message);
  #serial = false;
  #isKnownToWork = false;

  constructor(private readonly setup: RunSetup, private readonly all: readonly string[]) {
    const { compilerOptions } = setup.workspace.project(all[0]);
    this.#imports = importedFiles(setup.stage.mirror, compilerOptions);
  }

  async settle(specs: readonly string[]): Promise<void> {
    let left = specs;
    while (left.length > 0) {
      const before = this.#progress();
      const started = await this.#start(this.#texts(left));
      const reported = this.#takeResults(left, started);
      this.#blameHalt(started, reported);
      if (started.events.every(({ type }) => type === "finished")) this.#blameBuild(left, started);
      left = left.filter((spec) => !this.outcomes.has(spec));
      if (left.length > 0 && this.#progress() === before) return await this.#divide(left, started);
    }
  }

  /** Throws if the fault is not in the specs at all. */
  async tryEmptySpec(): Promise<void> {
    if (this.#isKnownToWork) return;
    const [first] = this.all;
    const path = join(
      dirname(first),
      basename(first).replace(/^.*?(?=(\.\w+)?\.\w+$)/, "scuri-empty"),
    );
    const started = await this.#start(new Map([[path, this.setup.target.emptySpec]]));
    const result = started.events.find((event) => event.type === "result");
    const outcome = result && readOutcome(result, started.events, [], this.#tidy);
    this.#isKnownToWork = outcome?.tests[0]?.status === "passed";
    if (this.#isKnownToWork) return;
    const cause = outcome?.failure?.message ?? outcome?.tests[0]?.error?.message ??
      (started.halt.kind === "hang"
        ? "It did not finish."
        : this.#tidy(firstError(started.output)));
    throw new ScuriError(
      `The project's runner cannot run even an empty spec. Fix that, or leave out --verify.\n` +
        `$ ${started.launch.command}\n${cause}`,
      { path: started.launch.cwd },
    );
  }

  #progress(): number {
    return this.outcomes.size + this.#stoppers.length + Number(this.#serial);
  }

  #texts(specs: readonly string[]): Map<string, string> {
    const { mirror } = this.setup.stage;
    return new Map(specs.map((path) => {
      const text = mirror.read(path);
      if (text === undefined) throw new ScuriError("There is no such spec to run.", { path });
      return [path, text];
    }));
  }

  async #start(specs: ReadonlyMap<string, string>): Promise<Started & { launch: Launch }> {
    const { stage, target, variation, timeZone } = this.setup;
    stage.mirror.moveFor(variation?.seed);
    const launch = target.launch({ stage, specs: [...specs.keys()], variation });
    // One spec may hold what another needs.
    const imported = [...specs].filter(([, text]) => /\.(spec|test)(\.js)?["']/.test(text))
      .flatMap(([path]) => [...this.#imports(path)].filter(isSpec))
      .map((path) => [path, stage.mirror.read(path) ?? ""] as const);
    const files = new Map([...imported, ...specs, ...launch.files ?? []]);
    const orders = { variation, timeZone, skip: this.#stoppers, serial: this.#serial };
    return { ...await stage.start({ ...launch, files }, orders), launch };
  }

  /** Returns how many specs got an outcome. */
  #takeResults(specs: readonly string[], { events, halt }: Started): number {
    const { stage, target } = this.setup;
    const found = new Map(
      events.flatMap((event) =>
        event.type === "result" && specs.includes(event.spec) &&
          !halt.suspects.some(({ spec }) => spec === event.spec)
          ? [[event.spec, readOutcome(event, events, this.#stoppers, this.#tidy)] as const]
          : []
      ),
    );
    // A module that specs share is run for the first of them only, so the others are tried again.
    const tainted = new Set(
      [...found].filter(([, { escapes, unhandled, failure }]) =>
        target.sharesModules &&
        (escapes.length > 0 || unhandled.length > 0 || failure !== undefined)
      ).map(([spec]) => spec),
    );
    const suspect = new Set([...tainted].flatMap((spec) => [...this.#imports(spec)]));
    const sharesOne = (spec: string): boolean =>
      [...this.#imports(spec)].some((path) => suspect.has(path) && !stage.mirror.written.has(path));
    for (const [spec, outcome] of found) {
      if (outcome.tests.length > 0) this.#isKnownToWork = true;
      if (tainted.size === 0 || tainted.has(spec) || !sharesOne(spec)) {
        this.outcomes.set(spec, outcome);
      }
    }
    if (
      halt.suspects.length === 0 && events.some((event) => event.type === "finished" && event.whole)
    ) {
      for (
        const spec of specs.filter((each) =>
          !events.some((event) => "spec" in event && event.spec === each)
        )
      ) {
        this.outcomes.set(spec, failedSpec("no-runner", "The runner's config leaves it out."));
      }
    }
    return found.size;
  }

  #blameHalt({ halt: { kind, suspects }, events, output }: Started, reported: number): void {
    const isMemory = kind === "crash" && OUT_OF_MEMORY.test(output);
    // Specs that ran before it may have used the memory up, so it gets a fresh start first.
    if (suspects.length === 0 || (isMemory && reported > 0)) return;
    if (suspects.length > 1 && !this.#serial) {
      this.#serial = true;
      return;
    }
    for (const culprit of suspects) {
      const { spec, test } = culprit;
      const message = kind === "hang"
        ? `It did not end within ${
          this.setup.stage.limits[test === undefined ? "load" : "test"] / 1000
        } s.`
        : isMemory
        ? "It ran out of memory."
        : "It ended the runner's process.";
      const own = events.filter((event) => "text" in event && isSame(event, culprit));
      if (test === undefined || this.#stoppers.some((each) => isSame(each, culprit))) {
        const escapes = own.flatMap((event) =>
          event.type === "escape" ? [this.#tidy(event.text)] : []
        );
        if (this.all.includes(spec)) {
          this.outcomes.set(spec, { ...failedSpec(kind, message), escapes });
        }
      } else {
        this.#stoppers.push({
          spec,
          test,
          status: kind === "hang" ? "hung" : "crashed",
          message,
          events: own,
        });
      }
    }
  }

  #blameBuild(specs: readonly string[], { output, launch }: Started & { launch: Launch }): void {
    const { mirror } = this.setup.stage;
    for (const { message, files } of buildErrors(output)) {
      const paths = files.map((file) => mirror.original(resolve(mirror.place(launch.cwd), file)));
      for (const spec of specs) {
        if (this.outcomes.has(spec) || !paths.some((path) => this.#imports(spec).has(path))) {
          continue;
        }
        this.outcomes.set(spec, failedSpec("compile", this.#tidy(message)));
      }
    }
  }

  /** Nothing says which spec stops the runner, so each half is tried alone. */
  async #divide(specs: readonly string[], { halt, output }: Started): Promise<void> {
    await this.tryEmptySpec();
    if (specs.length === 1) {
      const kind = buildErrors(output).length > 0 ? "compile" : halt.kind;
      const message = kind === "hang" ? "The runner did not finish." : firstError(output);
      this.outcomes.set(specs[0], failedSpec(kind, this.#tidy(message)));
      return;
    }
    const half = Math.ceil(specs.length / 2);
    await this.settle(specs.slice(0, half));
    await this.settle(specs.slice(half));
  }
}

function isSame(a: Culprit, b: Culprit): boolean {
  return a.spec === b.spec && a.test === b.test;
}
