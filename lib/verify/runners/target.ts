import { existsSync, readFileSync } from "node:fs";
import { ScuriError } from "../../errors.ts";
import { join } from "../../tree/path.ts";
import { foldersUp } from "../../workspace/folders_up.ts";
import type { Project } from "../../workspace/project.ts";
import type { ProjectFiles } from "../../workspace/project_files.ts";
import type { Layout } from "../../workspace/project_layout.ts";
import type { Variation } from "../variation.ts";
import type { Launch, Stage } from "../stage/stage.ts";

/** A spec, and what its workspace says around it. */
export interface SpecPlace {
  readonly spec: string;
  readonly files: ProjectFiles;
  readonly layout: Layout;
  readonly project: Project;
}

export interface LaunchRequest {
  readonly stage: Stage;
  readonly specs: readonly string[];
  readonly variation: Variation | undefined;
}

/** A runner with one set-up. */
export interface Target {
  /** Equal for the targets whose specs one start can run. */
  readonly key: string;
  /** Whether a module that several specs import is run only once. */
  readonly sharesModules: boolean;
  /** A spec with one test that does nothing. */
  readonly emptySpec: string;
  launch(request: LaunchRequest): Launch;
}

/** The target of one kind that runs a spec, if there is one. */
export type TargetFinder = (place: SpecPlace) => Target | undefined;

/** The script behind an installed package's command, as the mirror reaches it from a folder. */
export function commandOf({ mirror }: Stage, folder: string, name: string): string {
  const installed = foldersUp(mirror.place(folder)).map((above) =>
    join(above, "node_modules", name)
  )
    .find((path) => existsSync(join(path, "package.json")));
  if (installed === undefined) {
    throw new ScuriError(`${name} is not installed. Install the project's packages.`, {
      path: folder,
    });
  }
  const { bin } = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
  return join(installed, typeof bin === "string" ? bin : Object.values<string>(bin)[0]);
}
