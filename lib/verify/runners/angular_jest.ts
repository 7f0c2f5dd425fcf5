import { findAngularProject } from "./angular_target.ts";
import { emptyJestSpec, jestOptions } from "./jest_runner.ts";
import type { SpecPlace, Target } from "./target.ts";
import { findTestScript } from "./test_script.ts";

/** The community's Jest builder, which adds a config and set-up files of its own. */
export function findAngularJest(place: SpecPlace): Target | undefined {
  if (place.project.runner.name !== "jest" || findTestScript(place, "jest")) return undefined;
  const project = findAngularProject(place, /^@angular-builders\/jest:/);
  return project && {
    key: project.key,
    sharesModules: false,
    emptySpec: emptyJestSpec(place),
    launch(request) {
      const { reporters, ...options } = jestOptions(place, request);
      return project.launch(request.stage, { ...options, reporters: [reporters], bail: undefined });
    },
  };
}
