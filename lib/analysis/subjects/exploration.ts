import { mocksModules } from "../../workspace/module_mocks.ts";
import { hasGlobalMocker } from "../../workspace/project.ts";
import { connectionOnLoad } from "../connecting_on_load.ts";
import { Dependencies } from "../dependencies.ts";
import { Player } from "../explore/attempt.ts";
import type { Chosen } from "../explore/chooser.ts";
import { Explorer, type Start } from "../explore/explore.ts";
import type { Stage } from "../explore/scenario.ts";
import { snapshot } from "../explore/snapshot.ts";
import type { Flip } from "../interpreter/choice.ts";
import { INJECTS } from "../models/libraries/angular.ts";
import type { Outline } from "../outline.ts";
import type { Behaviour, Making, Subject, Trigger } from "../subject.ts";
import type { Candidate, Surroundings } from "./kind.ts";

const DOM_PLATFORMS = { jasmine: "browser", vitest: "jsdom", jest: "bare-jsdom" } as const;

const USUAL_MAKING: Omit<Making, "by" | "injects"> = {
  providable: false,
  typeArguments: [],
  emptied: [],
  compiles: false,
};

/** Gathers what is learnt of one subject, of any kind, as its triggers are followed. */
export class Exploration {
  readonly dependencies: Dependencies;
  readonly explorer: Explorer;
  readonly libraryCalls = new Set<string>();
  readonly behaviours: Behaviour[] = [];

  constructor(
    readonly candidate: Candidate,
    readonly surroundings: Surroundings,
    stage: Pick<Stage, "signature"> & Partial<Stage>,
    behaviours = 1,
  ) {
    const { symbol } = candidate;
    const { naming, standIns, strictNulls, changedState, project: { runner } } = surroundings;
    const dependencies = this.dependencies = new Dependencies(naming, standIns, stage.facts);
    const declarations = [...stage.facts?.chain ?? [], ...symbol.declarations!];
    const connection = connectionOnLoad(naming.checker, candidate.value.getSourceFile());
    const player = new Player({
      naming,
      strictNulls,
      angular: parseInt(surroundings.project.packageVersion("@angular/core") ?? "") || undefined,
      changedState,
      platform: runner.dom ? DOM_PLATFORMS[runner.name] : "node",
      mocksModules: mocksModules(surroundings.project),
      typesSpies: runner.name === "jest" && !hasGlobalMocker(runner),
      refusal: connection && `importing it calls ${connection}, which would reach outside the test`,
      ownFiles: new Set(declarations.map((node) => node.getSourceFile())),
      inject: (invocation) => dependencies.inject(invocation),
      uses: (library) => this.libraryCalls.add(library),
    }, { symbol, dependencies, writers: new Map(), readers: new Map(), ...stage });
    this.explorer = new Explorer(player, behaviours);
  }

  /** Whether the code followed so far needs Angular's injection context. */
  get injects(): boolean {
    return this.libraryCalls.has(INJECTS);
  }

  follow(
    trigger: Trigger,
    start: Start = { flips: [], hints: new Map() },
    optional = false,
  ): Chosen[] {
    const paths = this.explorer.paths(trigger, start);
    this.behaviours.push({ trigger, traces: paths.map(snapshot), optional });
    return paths;
  }

  /** Follows a member that other tests reach, for the paths that do more than those. */
  followRest(trigger: Trigger, start: Start): void {
    const traces = this.explorer.paths(trigger, start).filter(({ adds }) => adds).map(snapshot);
    this.behaviours.push({ trigger, traces });
  }

  /** Follows the paths that all begin with one choice, which each of their titles names. */
  followCase(trigger: Trigger, choice: Flip): void {
    const paths = this.explorer.paths(trigger, { flips: [choice], hints: new Map() });
    const traces = paths.map(snapshot).map((trace) => {
      const others = trace.conditions.filter((words) => words !== choice.label);
      return { ...trace, conditions: [...others.slice(-1), choice.label] };
    });
    this.behaviours.push({ trigger, traces });
  }

  /** The subject, from what was gathered and what only its kind knows. */
  subject(
    { kind, role, ...declared }: Omit<Outline, "name" | "reference" | "dependencies" | "members">,
    { making, ...own }:
      & Pick<Subject, "callable">
      & Partial<Pick<Subject, "behaviours" | "fields">>
      & {
        readonly making: Pick<Making, "by" | "injects"> & Partial<Making>;
      },
  ): Subject {
    const { reference } = this.candidate;
    const dependencies = this.dependencies.list();
    const members = this.behaviours.flatMap(({ trigger }) =>
      "member" in trigger ? [trigger.member] : []
    );
    return {
      outline: {
        kind,
        role,
        name: reference.name,
        reference,
        dependencies: dependencies.map(({ outline }) => outline),
        members: [...new Set(members)],
        ...declared,
      },
      making: { ...USUAL_MAKING, ...making },
      dependencies,
      libraryCalls: [...this.libraryCalls],
      ambientTypes: this.surroundings.naming.ambient,
      behaviours: this.behaviours,
      fields: [],
      ...own,
    };
  }
}
