import { findLayout } from "../../workspace/project_layout.ts";
import type { Workspace } from "../../workspace/workspace.ts";
import { grouped } from "../../grouped.ts";
import { findAngularJest } from "./angular_jest.ts";
import { findAngularVitest } from "./angular_vitest.ts";
import { findJest, jestTarget } from "./jest_runner.ts";
import { findKarma } from "./karma_runner.ts";
import type { Target, TargetFinder } from "./target.ts";
import { findVitest } from "./vitest_runner.ts";

/** The first to find a target for a spec runs it. */
const RUNNERS: readonly TargetFinder[] = [
  findAngularVitest,
  findAngularJest,
  findKarma,
  findVitest,
  findJest,
];

export interface SpecGroup {
  readonly target: Target;
  readonly specs: readonly string[];
}

/** The specs that each start of a runner takes. One that no runner takes is in no group. */
export function groupByTarget(
  workspace: Workspace,
  specs: readonly string[],
  jestConfig?: string,
): SpecGroup[] {
  const { files } = workspace;
  const placed = [...new Set(specs)].flatMap((spec) => {
    const place = {
      spec,
      files,
      layout: findLayout(files, spec),
      project: workspace.project(spec),
    };
    const target = jestConfig === undefined
      ? RUNNERS.reduce<Target | undefined>((found, find) => found ?? find(place), undefined)
      : jestTarget(place, jestConfig);
    return target === undefined ? [] : [{ spec, target }];
  });
  return grouped(placed, ({ target }) => target.key)
    .map(([, members]) => ({ target: members[0].target, specs: members.map(({ spec }) => spec) }));
}
