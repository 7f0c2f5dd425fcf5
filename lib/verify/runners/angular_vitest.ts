import { findAngularProject } from "./angular_target.ts";
import type { SpecPlace, Target } from "./target.ts";
import { EMPTY_VITEST_SPEC, vitestScripts } from "./vitest_runner.ts";

/** Angular's `unit-test` builder on Vitest. */
export function findAngularVitest(place: SpecPlace): Target | undefined {
  if (place.project.runner.name !== "vitest") {
    return undefined;
  }
  const project = findAngularProject(place, /:unit-test$/);
  if (!project?.findsSpec || project.options.runner === "karma") return undefined;
  return {
    key: project.key,
    sharesModules: true,
    emptySpec: EMPTY_VITEST_SPEC,
    launch({ stage }) {
      const { reporter, files } = vitestScripts(project.base);
      return project.launch(stage, { reporters: [stage.mirror.place(reporter)] }, files);
    },
  };
}
