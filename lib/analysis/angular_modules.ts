import { loadsAngular, type Module } from "../workspace/loads_angular.ts";
import type { Project } from "../workspace/project.ts";
import type { ProjectFiles } from "../workspace/project_files.ts";
import { moduleKey, type Reference } from "./reference.ts";
import type { Subject } from "./subject.ts";

/**
 * Which of a source and the modules that its subjects refer to would load Angular. It is worked out
 * only where that matters: Angular is installed, and the runner does not set it up.
 */
export function angularModules(
  files: ProjectFiles,
  project: Project,
  path: string,
  subjects: readonly Subject[],
): string[] {
  if (project.packageVersion("@angular/core") === undefined || project.setsUpAngular) return [];
  const modules = new Map<string, Module>([[path, { path }]]);
  const parts = new Set<object>(subjects);
  for (const part of parts) {
    if (isReference(part)) modules.set(moduleKey(part), part.module);
    for (const value of part instanceof Map ? part.values() : Object.values(part)) {
      if (typeof value === "object" && value !== null) parts.add(value);
    }
  }
  return [...modules].filter(([, module]) => loadsAngular(files, project, path, module))
    .map(([key]) => key);
}

function isReference(part: object): part is Reference {
  return "exported" in part && typeof part.exported === "string" && "module" in part;
}
