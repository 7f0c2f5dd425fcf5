import type ts from "typescript";
import type { Reference } from "../../../analysis/reference.ts";
import type { Double, SubjectPlan, Test } from "../../../plan/spec_plan.ts";
import { innerTitle } from "../../../plan/titles.ts";
import { Coverage } from "./coverage.ts";
import { type Builder, buildersIn } from "./find_builders.ts";
import { type Site, sitesIn } from "./sites.ts";
import type { SpecFile } from "./spec_file.ts";
import { SubjectSource } from "./subject_source.ts";
import { callsTo, contains, nodesOf } from "./syntax.ts";

/** Why an update stops, and at which offset of the version that it had reached. */
export class Refusal extends Error {
  constructor(message: string, readonly at: number) {
    super(message);
  }
}

/** What an update is limited to. */
export interface UpdateScope {
  /** Whether the code at an offset is looked at. */
  concerns?(at: number): boolean;
  /** The tests that are still to be added, where that is not for the spec's text to tell. */
  readonly chosen?: readonly Test[];
}

/** What one version of a spec does with one subject. */
export class SubjectInSpec {
  readonly sites: readonly Site[];
  readonly builders: readonly Builder[];

  /** Whether SCuri 2 wrote the subject's tests and their `setup()`. */
  readonly isOurs: boolean;
  #coverage?: Coverage;
  #source?: SubjectSource;

  /** `autoSpy` is that of our helper, and `neighbours` are the names of the source's subjects. */
  constructor(
    readonly spec: SpecFile,
    readonly plan: SubjectPlan,
    readonly autoSpy: Reference,
    readonly neighbours: readonly string[],
    readonly scope: UpdateScope = {},
  ) {
    this.sites = sitesIn(spec, plan).filter(({ node }) =>
      scope.concerns?.(node.getStart()) ?? true
    );

    this.builders = buildersIn(spec.nodes)
      .filter(({ build }) => this.sites.some(({ node }) => contains(build, node)));
    const titles = plan.tests.map(innerTitle);
    const isOurTitle = (title = ""): boolean =>
      titles.includes(title) ||
      (plan.callable
        ? /^when .* it should ./.test(title)
        : /^(should construct$|when it is constructed it should )/.test(title));
    this.isOurs = this.builders.some((builder) =>
      this.#usesOurHelper(builder) &&
      spec.suites.tests.some((test) =>
        isOurTitle(test.title) && spec.suites.reach(test).has(builder.literal)
      )
    );
  }

  get name(): string {
    return this.plan.outline.name;
  }

  get source(): SubjectSource {
    return this.#source ??= new SubjectSource(
      this.spec.origins,
      this.spec.origin(this.plan.outline.reference),
    );
  }

  get coverage(): Coverage {
    return this.#coverage ??= new Coverage(this);
  }

  builderAround(node: ts.Node): Builder | undefined {
    return this.builders.find(({ body }) => contains(body, node));
  }

  /** Whether a node is in a `setup()` that SCuri 2 wrote, where every dependency has a double. */
  isInOurSetup(node: ts.Node): boolean {
    const builder = this.builderAround(node);
    return builder !== undefined && this.#usesOurHelper(builder) &&
      (this.isOurs || builder.setup.name.text.startsWith(this.addedSetupName));
  }

  /** The name of a `setup()` that is added beside a set-up of another kind. */
  get addedSetupName(): string {
    return `setup${this.name.replace(/^./, (first) => first.toUpperCase())}`;
  }

  /** The doubles that reach the subject through the injector at a site. */
  injectedAt({ kind }: Site): Double[] {
    return this.plan.doubles.filter(({ dependency }) =>
      kind !== "new" || dependency.position === undefined
    );
  }

  /** Gives up on the spec. `task` says what a person has to do. */
  refusal(node: ts.Node, cause: string, task: string): Refusal {
    return new Refusal(
      `${cause}, so the spec is left as it is. By hand, ${task}.`,
      node.getStart(),
    );
  }

  #usesOurHelper({ body }: Builder): boolean {
    return callsTo(nodesOf(body), /^autoSpy$/)
      .every(({ expression }) => this.spec.names(expression, this.autoSpy));
  }
}
